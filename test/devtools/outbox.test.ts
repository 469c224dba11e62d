import { expect, onTestFinished, test } from 'vitest'
import { valuesOf } from '../../visualizer/devtools/recording/ActorRecord'
import { Recorder } from '../../visualizer/devtools/recording/Recorder'
import { setUp } from '../sync/outbox/setUp'

async function record() {
  const recorder = new Recorder()
  onTestFinished(recorder.start())
  const world = setUp()
  const tab = await world.open()
  const find = (kind: string) => [...recorder.records.values()].find((each) => each.kind === kind)
  return { recorder, find, ...world, ...tab }
}

test('the devtools follow the chart of an outbox, its calls, and the run of each', async () => {
  const { find, run, accept, outbox } = await record()
  await run('a')
  expect([find('outbox').label, find('outbox').states[0].key]).toEqual(['test', 'sending'])
  expect(valuesOf(find('outbox'))[0]).toEqual(['calls', outbox.calls()])
  expect([find('write').label, find('write').status]).toEqual(['add', 'pending'])
  await accept()
  expect([find('outbox').states[0].key, find('write').isGone]).toEqual(['idle', true])
})

test('their offline switch holds an outbox, even when the real network comes back', async () => {
  const { recorder, find, run, sent, setOnline, advance } = await record()
  recorder.network.setOffline(true)
  await run('a')
  setOnline(false)
  recorder.network.setOffline(false)
  expect(find('outbox').states[0].key).toBe('offline')
  recorder.network.setOffline(true)
  setOnline(true)
  await advance()
  expect([find('outbox').states[0].key, sent]).toEqual(['offline', []])
  recorder.network.setOffline(false)
  await advance()
  expect(sent).toHaveLength(1)
})

test('an outbox that stops while StrictMode replays the panel is shown as gone', async () => {
  const recorder = new Recorder()
  const stop = recorder.start()
  const { outbox } = await setUp().open()
  stop()
  outbox.stop()
  onTestFinished(recorder.start())
  expect([...recorder.records.values()].find(({ outbox }) => outbox).isGone).toBe(true)
})
