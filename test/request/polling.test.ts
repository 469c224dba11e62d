import { describe, expect, it, vi } from 'vitest'
import { boom, bothKinds, explode, httpError, loadedRead, read, startedWrite, takeReports, write } from './harness'

describe.each(bothKinds)('polling %s', (_, start) => {
  it.each([undefined, 0, false, () => 0, () => false])('is off at %s', async (poll) => {
    const { calls, state, environment } = start({ poll })
    await calls[0].resolve('a')
    expect(state()).toMatchObject({ status: 'success', phase: 'none', nextRunAt: undefined })
    expect(environment.pendingTimers()).toBe(0)
  })

  it.each(['resolve', 'reject'])('counts from the end of a run (%s), so polls never overlap', async (settle) => {
    const { calls, sent, state, advance } = start({ poll: 100 })
    await advance(250)
    await calls[0][settle](boom)
    expect(state()).toMatchObject({ phase: 'scheduled', nextRunAt: 350, isFetching: false })
    await advance(99)
    expect(sent()).toEqual([1])
    await advance(1000)
    expect(sent()).toEqual([1, 1])
  })

  it("waits at least a failure's retryAfter, and only after that failure", async () => {
    const { calls, state, advance } = start({ poll: 100 })
    await calls[0].reject(httpError(429, 60_000))
    expect(state().nextRunAt).toBe(60_000)
    await advance(60_000)
    await calls[1].resolve('a')
    expect(state().nextRunAt).toBe(60_100)
  })

  it('goes on at its interval, with one timer, after a poll fails and its retry succeeds', async () => {
    const { calls, state, advance, environment } = start({ poll: 100, retry: 1 })
    await calls[0].resolve('a')
    await advance(100)
    await calls[1].reject(boom)
    expect(state()).toMatchObject({ status: 'success', phase: 'backoff', isFetching: true, nextRunAt: 1100 })
    await advance(1000)
    await calls[2].resolve('b')
    expect([state().nextRunAt, environment.pendingTimers()]).toEqual([1200, 1])
  })

  it('asks a function, with the settled state', async () => {
    const poll = vi.fn(({ data }) => data !== 'done' && 100)
    const { calls, state, advance } = start({ poll })
    await calls[0].resolve('working')
    expect(poll.mock.lastCall[0]).toMatchObject({ status: 'success', data: 'working', runCount: 1, isFetching: false })
    await advance(100)
    await calls[1].resolve('done')
    expect(state().phase).toBe('none')
  })

  it.each([explode, () => -1, () => NaN, () => true])(
    'reports the function %s, and takes it as false',
    async (poll) => {
      const { calls, state } = start({ poll })
      await calls[0].resolve('a')
      expect(state()).toMatchObject({ status: 'success', phase: 'none' })
      expect(takeReports()).toHaveLength(1)
    },
  )

  it('applies a change at once', async () => {
    const { request, calls, state, advance, environment } = start()
    await calls[0].resolve('a')
    await advance(50)
    request.setOptions({ poll: 1000 })
    expect(state().nextRunAt).toBe(1000)
    request.setOptions({ poll: () => 200 })
    expect([state().nextRunAt, environment.pendingTimers()]).toEqual([200, 1])
    request.setOptions({ poll: () => 300 })
    expect(state().nextRunAt).toBe(300)
    request.setOptions({ poll: undefined })
    expect([state().phase, environment.pendingTimers(), environment.listenerCount()]).toEqual(['none', 0, 0])
    request.setOptions({ poll: 50 })
    expect(calls).toHaveLength(2)
  })

  it.each(['cancel', 'reset'])('stays off after %s, whatever is set, until the next run', async (stop) => {
    const { request, calls, state, advance } = start({ poll: 100 })
    await calls[0].resolve('a')
    request[stop]()
    request.setData('b')
    request.setOptions({ poll: 50 })
    await advance(1000)
    expect(calls).toHaveLength(1)
    request.run(1)
    await calls[1].resolve('c')
    expect(state().phase).toBe('scheduled')
  })

  it('starts again with a reload after a cancel', async () => {
    const { request, calls, state } = start({ poll: 100 })
    request.cancel()
    request.reload()
    await calls[1].resolve('a')
    expect(state().phase).toBe('scheduled')
  })

  describe.each([
    ['hidden', 'setVisible', { pollWhenHidden: true }],
    ['offline', 'setOnline', { waitForOnline: false }],
  ])('while %s', (_, set, regardless) => {
    it('waits with no timer, and runs once on return', async () => {
      const { calls, state, advance, environment } = start({ poll: 100, reloadOnFocus: true, reloadOnReconnect: true })
      await calls[0].resolve('a')
      environment[set](false)
      await advance(1000)
      expect([state().phase, calls.length, environment.pendingTimers()]).toEqual(['paused', 1, 0])
      environment[set](true)
      await calls[1].resolve('b')
      expect([calls.length, state().nextRunAt]).toEqual([2, 1100])
    })

    it('keeps its time if none fell due', async () => {
      const { calls, state, advance, environment } = start({ poll: 100 })
      environment[set](false)
      await calls[0].resolve('a')
      await advance(60)
      environment[set](true)
      expect(state()).toMatchObject({ phase: 'scheduled', nextRunAt: 100 })
      await advance(40)
      expect(calls).toHaveLength(2)
    })

    it(`goes on with ${JSON.stringify(regardless)}, from the moment that it is set`, async () => {
      const { request, calls, advance, environment } = start({ poll: 100 })
      await calls[0].resolve('a')
      environment[set](false)
      await advance(100)
      request.setOptions(regardless)
      expect(calls).toHaveLength(2)
    })

    it('waits if it is turned on then', async () => {
      const { request, calls, state, advance, environment } = start()
      await calls[0].resolve('a')
      environment[set](false)
      await advance(500)
      request.setOptions({ poll: 100 })
      expect([state().phase, calls.length]).toEqual(['paused', 1])
    })
  })
})

describe('polling', () => {
  it('does not begin before there are args', async () => {
    for (const { request, calls, advance } of [write({ poll: 10 }), read({ poll: 10, args: null })]) {
      request.setData('a')
      await advance(1000)
      expect(calls).toEqual([])
    }
  })

  it('begins without a first run, where there is data', async () => {
    const { calls, advance } = read({ poll: 100, initialData: 'seed', reloadOnMount: false })
    await advance(99)
    expect(calls).toHaveLength(0)
    await advance(1)
    expect(calls).toHaveLength(1)
  })

  it('follows new args, even after a cancel', async () => {
    const { request, calls, sent, advance } = await loadedRead({ poll: 100 })
    request.cancel()
    request.setArgs([2])
    await calls[1].resolve('two')
    await advance(100)
    expect(sent()).toEqual([1, 2, 2])
  })

  it('repeats the newest call of a write, once the queue is empty', async () => {
    const { request, calls, sent, advance } = startedWrite({ poll: 100 })
    request.run(2)
    await calls[0].resolve('one')
    await advance(500)
    await calls[1].resolve('two')
    await advance(100)
    expect(sent()).toEqual([1, 2, 2])
  })
})

it('setData does not cut short the retryAfter of a failed run, but a later success does', async () => {
  const { request, calls, advance } = read({ poll: 100 })
  await calls[0].reject(httpError(429, 60_000))
  request.setData('set')
  await advance(59_999)
  expect(calls).toHaveLength(1)
  await advance(1)
  await calls[1].reject(httpError(429, 60_000))
  request.reload()
  await calls[2].resolve('loaded')
  await advance(100)
  expect(calls).toHaveLength(4)
})

it('a write stops polling while its owner is away, and goes on when it is back', async () => {
  const { request, calls, advance } = startedWrite({ poll: 100 })
  await calls[0].resolve('a')
  request.send({ type: 'detach' })
  await advance(500)
  expect(calls).toHaveLength(1)
  request.send({ type: 'attach' })
  await advance(0)
  expect(calls).toHaveLength(2)
})
