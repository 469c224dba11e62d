import { afterEach, describe, expect, test, vi } from 'vitest'
import { createRead, createRequest, extendMachine, requestMachine } from 'xstate-async-hooks/core'
import { createTestTask } from 'xstate-async-hooks/testing'
import { valuesOf } from '../../visualizer/devtools/recording/ActorRecord'
import { Recorder } from '../../visualizer/devtools/recording/Recorder'
import { watch } from './watch'

afterEach(() => void vi.useRealTimers())

const barsOf = ({ recorder, record }: ReturnType<typeof watch>) =>
  recorder.timeline.bars
    .of(record)
    .map(({ name, outcome, end }) => [name, outcome, !end && '…'].filter(Boolean).join(' '))

describe('the timeline', () => {
  test('has a bar for each attempt, backoff, pause and poll', async () => {
    const watched = watch('read', { retry: { delay: 100, jitter: false }, poll: 1000 })
    const { task, environment, request } = watched
    task.calls[0]!.reject(new Error('down'))
    await environment.advance(0)
    environment.setOnline(false)
    await environment.advance(100)
    environment.setOnline(true)
    task.calls[1]!.resolve(1)
    await environment.advance(1000)
    request.cancel()
    request.reload()
    expect(barsOf(watched)).toEqual([
      'attempt 1 failed',
      'backoff',
      'paused',
      'attempt 2 succeeded',
      'poll',
      'attempt 1 cancelled',
      'attempt 1 …',
    ])
  })

  test('has a bar for each layer, which says how it ended', async () => {
    const watched = watch('write', { optimistic: () => 1, onError: () => {} })
    const { task, environment, request } = watched
    request.run()
    request.run()
    task.calls[0]!.reject(new Error('down'))
    await environment.advance(0)
    task.calls[1]!.resolve(2)
    await environment.advance(0)
    expect(barsOf(watched).filter((bar) => bar.startsWith('layer'))).toEqual(['layer rolled back', 'layer confirmed'])
  })
})

test('each layer is followed through its chart, to the state in which it ended', async () => {
  const { record, request, task } = watch('read')
  const states = () => [...record.layers.values()].join(' ')
  const patch = () => {
    const save = createTestTask()
    createRequest(save, { patches: (patch) => patch<any>(request, (n) => n + 1), onError() {} }).run()
    return save.calls[0]!
  }
  await patch().resolve(null)
  const [first, second, third] = [patch(), patch(), patch()]
  expect(states()).toBe('rolledBack waiting waiting waiting')
  await task.calls[0]!.resolve(1)
  await second.resolve(null)
  expect(states()).toBe('rolledBack applied confirmed applied')
  await first.reject(new Error('down'))
  expect(states()).toBe('rolledBack rolledBack folded applied')
  await third.resolve(null)
  expect(states()).toBe('rolledBack rolledBack folded folded')

  for (let count = 0; count < 30; count++) await patch().resolve(null)
  expect(record.layers.size).toBe(20)
})

describe('memory', () => {
  test('1,000 actors and 10,000 runs leave 5,000 events, and old args go', () => {
    const recorder = new Recorder()
    const reads = Array.from({ length: 1000 }, () => createRead((_, n: number) => n, [0], { inspect: recorder }))
    for (let round = 1; round < 10; round++) for (const read of reads) read.setArgs([round])

    expect(reads.reduce((sum, read) => sum + read.getState().runCount, 0)).toBe(10_000)
    expect(recorder.records.size).toBe(1000)
    expect(recorder.log.moments.all()).toHaveLength(5000)
    const replays = recorder.log.moments.all().map((moment) => recorder.log.replayOf(moment.record, moment))
    expect(new Set(replays.filter(Boolean)).size).toBe(100)
  }, 120_000)

  test('a busy actor keeps 200 events and 200 bars, and crowds out no other', () => {
    const { recorder, record: quiet } = watch('read')
    const busy = watch('write', { concurrency: 'restart' }, recorder)
    for (let run = 0; run < 6000; run++) busy.request.run()
    expect(recorder.log.moments.of(busy.record)).toHaveLength(200)
    expect(recorder.timeline.bars.of(busy.record)).toHaveLength(200)
    expect(recorder.log.moments.of(quiet).map(({ event }) => event)).toContain('setArgs')
  }, 120_000)

  test('an actor that has gone stays for a minute, and then nothing of it does', () => {
    vi.useFakeTimers()
    const { recorder, record, request } = watch('read')
    request.dispose()
    vi.advanceTimersByTime(59_000)
    expect([...recorder.records.values()].map(({ isGone }) => isGone)).toEqual([true])
    expect(recorder.timeline.bars.of(record)).toMatchObject([{ outcome: 'cancelled' }])
    vi.advanceTimersByTime(1000)
    expect([recorder.records.size, recorder.log.moments.all(), recorder.timeline.bars.all()]).toEqual([0, [], []])
    expect(vi.getTimerCount()).toBe(0)
  })

  test('only the last 200 that have gone are kept', () => {
    const recorder = new Recorder()
    for (let count = 0; count < 300; count++) watch('read', { label: `#${count}` }, recorder).request.dispose()
    expect(recorder.records.size).toBe(200)
    expect([...recorder.records.values()][0]!.label).toBe('#100')
    recorder.release()
  })
})

test('the values hold the context that an extension adds, if it adds any', () => {
  const valuesWith = (extension) =>
    new Map(valuesOf(watch('write', { machine: extendMachine(requestMachine, extension) }).record))
  expect(valuesWith({ context: { tries: 3 } }).get('extension')).toEqual({ tries: 3 })
  expect(valuesWith({}).has('extension')).toBe(false)
})
