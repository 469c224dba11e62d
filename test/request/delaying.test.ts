import { describe, expect, it } from 'vitest'
import { boom, loadedRead, outcomeOf, read, write } from './harness'

/** Calls a write at each of these times, with the time as its argument. Gives `[argument, time sent]` pairs. */
async function sendsOf(options, times: number[]) {
  const sends = []
  const { request, environment, advance } = write({ ...options, task: (_, n) => sends.push([n, environment.now()]) })
  for (const time of times) {
    await advance(time - environment.now())
    request.run(time)
  }
  await advance(10_000)
  return sends
}

describe('a burst of calls', () => {
  // prettier-ignore
  it.each([
    [{ debounce: 100 }, [0], [[0, 100]]],
    [{ debounce: 100 }, [0, 99, 198], [[198, 298]]],
    [{ debounce: 100 }, [0, 100], [[0, 100], [100, 200]]],
    [{ debounce: 0 }, [0], [[0, 0]]],
    [{ debounce: { wait: 100 } }, [0, 90, 180], [[180, 280]]],
    [{ debounce: { wait: 100, maxWait: 200 } }, [0, 90, 180, 270, 360, 450], [[180, 200], [450, 470]]],
    [{ throttle: 100 }, [0], [[0, 0]]],
    [{ throttle: 100 }, [0, 10, 20], [[0, 0], [20, 100]]],
    [{ throttle: 100 }, [0, 50, 150, 301], [[0, 0], [50, 100], [150, 200], [301, 301]]],
    [{ throttle: 100 }, [0, 100], [[0, 0], [100, 100]]],
    [{ throttle: 0 }, [0, 0], [[0, 0], [0, 0]]],
  ])('with %j at %j is sent as %j', async (options, times, sends) => {
    expect(await sendsOf(options, times)).toEqual(sends)
  })
})

describe('a delayed call', () => {
  it('is pending, in phase delayed', () => {
    const { request, state } = write({ debounce: 100 })
    request.run(1)
    expect(state()).toMatchObject({ status: 'pending', phase: 'delayed', args: [1], isFetching: true, queuedCount: 0 })
  })

  it.each(['debounce', 'throttle'])('is superseded by a newer one under %s', async (name) => {
    const { request, log } = write({ [name]: 100, log: true })
    request.run(1)
    const replaced = outcomeOf(request.runAsync(2))
    request.run(3)
    expect(await replaced).toEqual({ cancelled: 'superseded' })
    expect(log).toContainEqual(['onCancel', 'superseded', [2]])
    expect(log.map(([name]) => name)).not.toContain('onError')
  })

  it('leaves the phase to a run under way, and keeps status pending after it', async () => {
    const { request, calls, state } = write({ throttle: 100 })
    request.run(1)
    request.run(2)
    expect(state().phase).toBe('running')
    await calls[0].resolve('one')
    expect(state()).toMatchObject({ status: 'pending', phase: 'delayed', data: 'one' })
  })

  it.each([
    ['restart', { aborted: true, sent: [1, 2], queuedCount: 0 }],
    ['queue', { aborted: false, sent: [1], queuedCount: 1 }],
    ['drop', { aborted: false, sent: [1], queuedCount: 0 }],
  ])('meets %s only when it is released', async (concurrency, expected) => {
    const { request, calls, sent, state, advance } = write({ throttle: 100, concurrency })
    const now = () => ({ aborted: calls[0].signal.aborted, sent: sent(), queuedCount: state().queuedCount })
    request.run(1)
    request.run(2)
    await advance(99)
    expect(now()).toEqual({ aborted: false, sent: [1], queuedCount: 0 })
    await advance(1)
    expect(now()).toEqual(expected)
  })

  it('is not dropped if the run ends before its release', async () => {
    const { request, calls, sent, advance } = write({ throttle: 100, concurrency: 'drop' })
    request.run(1)
    request.run(2)
    await calls[0].resolve('one')
    await advance(100)
    expect(sent()).toEqual([1, 2])
  })

  it('holds back a poll', async () => {
    const { request, sent, advance } = await loadedRead({ debounce: 500, poll: 100 })
    request.setArgs([2])
    await advance(499)
    expect(sent()).toEqual([1])
  })
})

describe.each(['debounce', 'throttle'])('%s on a read', (name) => {
  it('does not delay the first run, even after null args', () => {
    const { request, sent } = read({ [name]: 100, args: null })
    request.setArgs([1])
    expect(sent()).toEqual([1])
  })

  it('delays new args, whose state shows at once', async () => {
    const { request, sent, state, advance } = await loadedRead({ [name]: 100 })
    request.setArgs([2])
    request.setArgs([3])
    expect(state()).toMatchObject({ status: 'pending', phase: 'delayed', args: [3], data: undefined })
    await advance(100)
    expect(sent()).toEqual([1, 3])
  })

  it.each([
    ['resolve', 'old'],
    ['reject', boom],
  ])('shows nothing of an old attempt that ends by %s while new args wait', async (settle, value) => {
    const { request, calls, state } = read({ [name]: 100, retry: 1 })
    request.setArgs([2])
    await calls[0][settle](value)
    expect(state()).toMatchObject({ status: 'pending', phase: 'delayed', data: undefined, lastError: undefined })
  })

  it('does not delay a reload, which takes the place of the waiting call', async () => {
    const { request, sent, advance } = await loadedRead({ [name]: 100 })
    request.setArgs([2])
    request.reload()
    expect(sent()).toEqual([1, 2])
    await advance(1000)
    expect(sent()).toEqual([1, 2])
  })

  it('does not delay a background run', async () => {
    const { calls, advance } = await loadedRead({ [name]: 100, poll: 10 })
    await advance(10)
    expect(calls).toHaveLength(2)
  })

  it('does not delay null args, which drop the waiting call', async () => {
    const { request, state, environment } = await loadedRead({ [name]: 100 })
    request.setArgs([2])
    request.setArgs(null)
    expect([state().status, environment.pendingTimers()]).toEqual(['idle', 0])
  })
})
