import { describe, expect, it } from 'vitest'
import { boom, loadedRead, outcomeOf, read, takeReports, write } from './harness'

const superseded = { cancelled: 'superseded' }
const dropped = { cancelled: 'dropped' }

describe('three calls at once', () => {
  it.each([
    [undefined, [1, 2, 3], [{ data: 1 }, { data: 2 }, { data: 3 }], { queuedCount: 2, args: [3] }],
    ['queue', [1, 2, 3], [{ data: 1 }, { data: 2 }, { data: 3 }], { queuedCount: 2, args: [3] }],
    ['restart', [1, 2, 3], [superseded, superseded, { data: 3 }], { queuedCount: 0, args: [3] }],
    ['queueLatest', [1, 3], [{ data: 1 }, superseded, { data: 3 }], { queuedCount: 1, args: [3] }],
    ['drop', [1], [{ data: 1 }, dropped, dropped], { queuedCount: 0, args: [1] }],
    ['once', [1, 2, 3], [{ data: 1 }, { data: 2 }, { data: 3 }], { queuedCount: 2, args: [3] }],
  ])('under %s send %j', async (concurrency, expectedSent, expectedOutcomes, during) => {
    const { request, calls, sent, state, log } = write({ concurrency, log: true })
    const statuses = new Set()
    const outcomes = [1, 2, 3].map((n) => outcomeOf(request.runAsync(n)))
    expect(state()).toMatchObject(during)
    for (const call of calls) {
      statuses.add(state().status)
      await call.resolve(call.args[0])
    }
    expect(sent()).toEqual(expectedSent)
    expect(await Promise.all(outcomes)).toEqual(expectedOutcomes)
    expect([...statuses]).toEqual(['pending'])
    expect(state()).toMatchObject({ status: 'success', data: expectedSent.at(-1), runCount: expectedSent.length })
    expect(log.filter(([name]) => name === 'onCancel').map(([, reason]) => reason)).toEqual(
      expectedOutcomes.flatMap((outcome: any) => outcome.cancelled ?? []),
    )
  })
})

describe('a call during a backoff', () => {
  it.each([
    ['restart', [1, 2]],
    ['queue', [1, 1, 2]],
    ['queueLatest', [1, 1, 2]],
    ['drop', [1, 1]],
  ])('under %s sends %j', async (concurrency, expected) => {
    const { request, calls, sent, advance } = write({ concurrency, retry: 1 })
    request.run(1)
    await calls[0].reject(boom)
    request.run(2)
    await advance(1000)
    await calls[1].resolve('a')
    expect(sent()).toEqual(expected)
  })
})

describe('restart', () => {
  it('aborts the old attempt before it starts the new', () => {
    const order = []
    const task = ({ signal }, n) => {
      order.push(`start ${n}`)
      return new Promise(() => signal.addEventListener('abort', () => order.push(`${signal.reason.reason} ${n}`)))
    }
    const { request } = write({ task, concurrency: 'restart' })
    request.run(1)
    request.run(2)
    expect(order).toEqual(['start 1', 'superseded 1', 'start 2'])
  })
})

describe('queue', () => {
  it('shows each result, and stays pending until no call waits', async () => {
    const { request, calls, state } = write()
    request.run(1)
    request.run(2)
    expect(calls).toHaveLength(1)
    await calls[0].resolve('one')
    expect(state()).toMatchObject({ status: 'pending', data: 'one', queuedCount: 0 })
  })

  it('goes on after a failure, which is reported because it never shows', async () => {
    const { request, calls, state } = write()
    request.run(1)
    request.run(2)
    await calls[0].reject(boom)
    expect(state()).toMatchObject({ status: 'pending', error: undefined, lastError: boom })
    expect(takeReports()).toEqual([boom])
    await calls[1].resolve('two')
    expect(state()).toMatchObject({ status: 'success', data: 'two' })
  })
})

describe('drop', () => {
  it('takes a call again once the run has ended', async () => {
    const { request, calls, sent } = write({ concurrency: 'drop' })
    request.run(1)
    await calls[0].reject(boom)
    request.run(2)
    expect(sent()).toEqual([1, 2])
  })

  it.each([
    ['a poll', ({ advance }) => advance(100)],
    ['reload', ({ request, advance }) => (request.reload(), advance(10))],
  ])('never lets %s send a debounced call that it refused', async (_, repeat) => {
    const rig = write({ concurrency: 'drop', debounce: 10, poll: 100 })
    rig.request.run('accepted')
    await rig.advance(10)
    const refused = outcomeOf(rig.request.runAsync('refused'))
    await rig.advance(10)
    expect(await refused).toEqual(dropped)
    await rig.calls[0].resolve('a')
    await repeat(rig)
    expect(rig.sent()).toEqual(['accepted', 'accepted'])
  })
})

describe('once', () => {
  it('shares the running and the waiting run of equal args', async () => {
    const { request, calls, sent, log } = write({ concurrency: 'once', log: true })
    const results = [1, 2, 1, 2].map((id) => request.runAsync({ id }))
    await calls[0].resolve('one')
    await calls[1].resolve('two')
    expect(await Promise.all(results)).toEqual(['one', 'two', 'one', 'two'])
    expect(sent()).toEqual([{ id: 1 }, { id: 2 }])
    expect(log.filter(([name]) => name === 'onSuccess')).toHaveLength(2)
  })

  it('shares a success until reset, even after other args', async () => {
    const { request, calls, sent, state } = write({ concurrency: 'once' })
    request.run(1)
    await calls[0].resolve(undefined)
    request.run(2)
    expect(await outcomeOf(request.runAsync(1))).toEqual({ data: undefined })
    await calls[1].resolve('two')
    request.cancel()
    await request.runAsync(1)
    expect(state()).toMatchObject({ status: 'success', data: undefined, args: [1], runCount: 2 })
    request.reset()
    request.run(1)
    expect(sent()).toEqual([1, 2, 1])
  })

  it('shares a failure or a cancel, but remembers neither', async () => {
    const { request, calls } = write({ concurrency: 'once' })
    const twice = () => Promise.all([outcomeOf(request.runAsync(1)), outcomeOf(request.runAsync(1))])
    const failed = twice()
    await calls[0].reject(boom)
    const cancelled = twice()
    request.cancel()
    expect(await failed).toEqual([{ error: boom }, { error: boom }])
    expect(await cancelled).toEqual([{ cancelled: 'cancelled' }, { cancelled: 'cancelled' }])
    expect(calls).toHaveLength(2)
  })

  it('polls again when a call after a cancel shares a success', async () => {
    const { request, calls, state } = write({ concurrency: 'once', poll: 100 })
    request.run(1)
    await calls[0].resolve('a')
    request.cancel()
    request.run(1)
    expect(state().phase).toBe('scheduled')
  })
})

describe('new args on a read', () => {
  it('restart by default, so a slow answer for the old ones never lands', async () => {
    const { request, calls, state } = read()
    request.setArgs([2])
    expect(calls[0].signal.reason).toMatchObject({ reason: 'superseded' })
    await calls[1].resolve('two')
    await calls[0].resolve('one')
    expect(state()).toMatchObject({ args: [2], data: 'two' })
  })

  it('under queueLatest let the old attempt finish, out of sight', async () => {
    const { request, calls, sent, state } = read({ concurrency: 'queueLatest' })
    request.setArgs([2])
    request.setArgs([3])
    calls[0].progress(0.5)
    expect(state()).toMatchObject({ args: [3], queuedCount: 1, progress: undefined })
    await calls[0].resolve('one')
    expect(calls[0].signal.aborted).toBe(false)
    expect(state()).toMatchObject({ status: 'pending', data: undefined })
    expect(sent()).toEqual([1, 3])
  })

  it('under queueLatest show the old answer with keepPreviousData', async () => {
    const { request, calls, state } = read({ concurrency: 'queueLatest', keepPreviousData: true })
    request.setArgs([2])
    await calls[0].resolve('one')
    expect(state()).toMatchObject({ status: 'pending', data: 'one', isPreviousData: true })
  })

  it('under queueLatest neither retry the old attempt nor show its error', async () => {
    const { request, calls, sent, state } = read({ concurrency: 'queueLatest', retry: 3 })
    request.setArgs([2])
    await calls[0].reject(boom)
    expect(state()).toMatchObject({ status: 'pending', lastError: undefined })
    expect(sent()).toEqual([1, 2])
  })

  it('under queueLatest do not wait for the backoff of the old ones', async () => {
    const { request, calls, sent } = read({ concurrency: 'queueLatest', retry: 3 })
    await calls[0].reject(boom)
    request.setArgs([2])
    expect(sent()).toEqual([1, 2])
  })

  it('under queueLatest start no waiting call for the old ones', async () => {
    const { request, calls, sent } = read({ concurrency: 'queueLatest', retry: 3 })
    await calls[0].reject(boom)
    request.run(1)
    request.setArgs([2])
    expect(sent()).toEqual([1, 2])
  })

  it('show no state between the old run and the new', async () => {
    const { request } = await loadedRead()
    const seen = []
    request.subscribe(({ args, status, data }) => seen.push([args[0], status, data]))
    request.setArgs([2])
    expect(seen).toEqual([[2, 'pending', undefined]])
  })
})
