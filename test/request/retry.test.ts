import { describe, expect, it, vi } from 'vitest'
import { ParseError, TimeoutError } from 'xstate-async-hooks/core'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { boom, bothKinds, explode, httpError, outcomeOf, read, takeReports, write } from './harness'

/** The waits between the attempts of a task that always throws `error`. */
async function waitsOf(retry, { error = boom as unknown, random = () => 1 } = {}) {
  const environment = createTestEnvironment({ random })
  const times = []
  const task = () => {
    times.push(environment.now())
    throw error
  }
  const { advance, state } = read({ task, retry, environment })
  await advance(1_000_000)
  expect(state().status).toBe('error')
  return times.slice(1).map((time, index) => time - times[index])
}

describe('retry', () => {
  it.each([
    [undefined, []],
    [0, []],
    [2, [1000, 2000]],
    [{}, [1000, 2000, 4000]],
    [{ limit: 0 }, []],
    [{ limit: undefined, delay: undefined, factor: undefined, when: undefined }, [1000, 2000, 4000]],
    [7, [1000, 2000, 4000, 8000, 16000, 30000, 30000]],
    [{ delay: 10, factor: 3, maxDelay: 50 }, [10, 30, 50]],
    [{ delay: 0 }, [0, 0, 0]],
    [{ factor: 1 }, [1000, 1000, 1000]],
  ])('%j waits %j', async (retry, waits) => {
    expect(await waitsOf(retry)).toEqual(waits)
  })

  it('shortens a wait by up to half, unless jitter is off', async () => {
    expect(await waitsOf(2, { random: () => 0 })).toEqual([500, 1000])
    expect(await waitsOf(2, { random: () => 0.5 })).toEqual([750, 1500])
    expect(await waitsOf({ limit: 2, jitter: false }, { random: () => 0 })).toEqual([1000, 2000])
  })

  it('uses the result of a delay function as it is', async () => {
    const delay = vi.fn((attempt) => attempt * 40_000)
    expect(await waitsOf({ limit: 2, delay }, { random: () => 0 })).toEqual([40_000, 80_000])
    expect(delay.mock.calls).toEqual([
      [1, boom],
      [2, boom],
    ])
  })

  it.each([explode, () => NaN, () => -1, () => 'soon'])(
    'reports the delay %s, and backs off as usual',
    async (delay) => {
      expect(await waitsOf({ limit: 1, delay })).toEqual([1000])
      expect(takeReports()).toHaveLength(1)
    },
  )

  it('asks when, once for each failure', async () => {
    const when = vi.fn((_, attempt) => attempt < 2)
    expect(await waitsOf({ when })).toEqual([1000])
    expect(when.mock.calls).toEqual([
      [boom, 1],
      [boom, 2],
    ])
  })

  it('lets when repeat what the default would not, up to the limit', async () => {
    expect(await waitsOf({ limit: 1, when: () => true }, { error: httpError(404) })).toEqual([1000])
  })

  it('reports a when that throws and takes it as false, and the next run works', async () => {
    const { request, calls, state } = read({ retry: { when: explode } })
    await calls[0].reject('failure')
    expect(state()).toMatchObject({ status: 'error', error: 'failure' })
    expect(takeReports()).toEqual([boom])
    request.reload()
    await calls[1].resolve('a')
    expect(state().status).toBe('success')
  })

  it('reports a random source that throws, and still retries', async () => {
    expect(await waitsOf(1, { random: explode })).toHaveLength(1)
    expect(takeReports()).toEqual([boom])
  })

  it.each([
    [400, 0],
    [404, 0],
    [429, 1],
    [503, 1],
  ])('after status %i makes %i retries by default', async (status, retries) => {
    expect(await waitsOf(1, { error: httpError(status) })).toHaveLength(retries)
  })

  it('does not repeat a ParseError by default', async () => {
    const error = new ParseError({ method: 'GET', url: '/', status: 200, body: '{', expected: 'JSON' })
    expect(await waitsOf(1, { error })).toEqual([])
  })

  it.each([
    [1500, 2, [1500, 2000]],
    [30_000, 1, [30_000]],
    [30_001, 1, []],
    [30_001, { limit: 1, maxDelay: 60_000 }, [30_001]],
    [1500, { limit: 1, delay: () => 5 }, [1500]],
  ])('with a retryAfter of %i and retry %j waits %j', async (retryAfter, retry, waits) => {
    expect(await waitsOf(retry, { error: { retryAfter } })).toEqual(waits)
  })

  it('never lets jitter undercut retryAfter', async () => {
    expect(await waitsOf(1, { error: httpError(429, 900), random: () => 0 })).toEqual([900])
  })

  it('gives each queued call its own retries', async () => {
    const { request, calls, sent, advance } = write({ retry: 1 })
    const outcomes = [1, 2].map((n) => outcomeOf(request.runAsync(n)))
    await calls[0].reject('a')
    await advance(1000)
    await calls[1].reject('b')
    await calls[2].reject('c')
    await advance(1000)
    await calls[3].resolve('d')
    expect(sent()).toEqual([1, 1, 2, 2])
    expect(await Promise.all(outcomes)).toEqual([{ error: 'b' }, { data: 'd' }])
  })

  it.each(bothKinds)('of %s ends with a cancel during backoff', async (_, start) => {
    const { request, calls, state, environment } = start({ retry: 3 })
    await calls[0].reject(boom)
    request.cancel()
    expect(state()).toMatchObject({ status: 'cancelled', nextRunAt: undefined, lastError: boom })
    expect(environment.pendingTimers()).toBe(0)
  })
})

describe.each(bothKinds)('the timeout of %s', (_, start) => {
  it('aborts the attempt, and fails it with the same TimeoutError', async () => {
    const { calls, state, advance } = start({ timeout: 100 })
    await advance(99)
    expect(state().status).toBe('pending')
    await advance(1)
    expect(state().error).toBeInstanceOf(TimeoutError)
    expect(state().error).toMatchObject({ name: 'TimeoutError', message: expect.stringContaining('100 ms') })
    expect(calls[0].signal.reason).toBe(state().error)
  })

  it('counts for each attempt, and not during backoff', async () => {
    const { calls, state, advance } = start({ timeout: 100, retry: 1 })
    await advance(100 + 1000 + 99)
    expect(state()).toMatchObject({ phase: 'running', attempt: 2 })
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, false])
    await advance(1)
    expect(state().status).toBe('error')
  })

  it.each(['resolve', 'reject'])('leaves no timer after %s', async (settle) => {
    const { calls, environment } = start({ timeout: 100 })
    await calls[0][settle](boom)
    expect(environment.pendingTimers()).toBe(0)
  })

  it('starts again for the run that supersedes it', async () => {
    const { request, state, advance, environment } = start({ timeout: 100, concurrency: 'restart' })
    await advance(60)
    request.run(2)
    await advance(99)
    expect([state().status, environment.pendingTimers()]).toEqual(['pending', 1])
    await advance(1)
    expect(state().status).toBe('error')
  })

  it('is not put off by progress', async () => {
    const { calls, state, advance } = start({ timeout: 100 })
    await advance(60)
    calls[0].progress(0.5)
    await advance(40)
    expect(state().status).toBe('error')
  })

  it('at 0 lets only a task that is ready succeed', async () => {
    const [ready, slow] = [start({ timeout: 0, task: async () => 'a' }), start({ timeout: 0 })]
    await ready.advance()
    await slow.advance()
    expect([ready.state().status, slow.state().status]).toEqual(['success', 'error'])
  })
})
