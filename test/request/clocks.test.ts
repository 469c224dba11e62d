import { afterEach, describe, expect, it, vi } from 'vitest'
import { createCircuitBreaker, createRequest } from 'xstate-async-hooks/core'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { boom, httpError, loadedRead, read } from './harness'

const HOUR = 3_600_000

/** Timers go on as they were, while the time of day can be set. */
function settableClock() {
  const base = createTestEnvironment({ now: 10 * HOUR })
  let offset = 0
  return { ...base, now: () => base.now() + offset, jump: (ms: number) => void (offset += ms) }
}

describe.each([-HOUR, HOUR])('after the clock has jumped by %i ms', (jump) => {
  it('a poll that was paused goes on', async () => {
    const environment = settableClock()
    const { calls } = await loadedRead({ environment, poll: 1000 })
    environment.setVisible(false)
    environment.jump(jump)
    environment.setVisible(true)
    await environment.advance(1000)
    expect(calls).toHaveLength(2)
  })

  it('a poll that is planned anew goes on', async () => {
    const environment = settableClock()
    const { calls, request } = await loadedRead({ environment, poll: 1000 })
    environment.jump(jump)
    request.setOptions({ poll: 2000 })
    await environment.advance(2000)
    expect(calls).toHaveLength(2)
  })

  it('focus reloads', async () => {
    const environment = settableClock()
    const { calls } = await loadedRead({ environment, reloadOnFocus: true })
    environment.focus()
    await calls[1].resolve('second')
    environment.jump(jump)
    await environment.advance(5000)
    environment.focus()
    expect(calls).toHaveLength(3)
  })

  it('an open breaker holds polls back for no more than its cooldown', async () => {
    const environment = settableClock()
    const breaker = createCircuitBreaker({ threshold: 1, cooldown: 5000, environment })
    const { calls } = read({ environment, breaker, poll: 1000 })
    await calls[0].reject(boom)
    environment.jump(jump)
    await environment.advance(6000)
    expect(calls).toHaveLength(2)
  })
})

describe('in a page that was opened offline', () => {
  afterEach(() => void (vi.unstubAllGlobals(), vi.useRealTimers()))

  function writeOffline(options: object) {
    vi.useFakeTimers()
    const navigator = { onLine: false }
    vi.stubGlobal('window', new EventTarget())
    vi.stubGlobal('navigator', navigator)
    const task = vi.fn(async (): Promise<unknown> => (navigator.onLine ? 'saved' : Promise.reject(boom)))
    const request = createRequest(task, { retry: { limit: 1, jitter: false }, ...options })
    const goOnline = () => ((navigator.onLine = true), window.dispatchEvent(new Event('online')))
    return { request, task, goOnline }
  }

  it.each([true, 'retries'])(
    'waitForOnline: %s keeps its retries for when the network is back',
    async (waitForOnline) => {
      const { request, goOnline } = writeOffline({ waitForOnline })
      request.run()
      await vi.advanceTimersByTimeAsync(600_000)
      goOnline()
      await vi.advanceTimersByTimeAsync(0)
      expect(request.getState()).toMatchObject({ status: 'success', data: 'saved' })
      request.dispose()
    },
  )

  it('the wait has an end, since the browser may be wrong', async () => {
    const { request, task } = writeOffline({})
    request.run()
    await vi.advanceTimersByTimeAsync(HOUR)
    expect([request.getState().status, task.mock.calls.length]).toEqual(['error', 7])
    request.dispose()
  })

  it.each([
    ['the server has answered', {}, httpError(503)],
    ['waitForOnline is false', { waitForOnline: false }, boom],
  ])('retries are used as ever if %s', async (_, options, error) => {
    const { request, task } = writeOffline(options)
    task.mockRejectedValue(error)
    request.run()
    await vi.advanceTimersByTimeAsync(1000)
    expect([request.getState().status, task.mock.calls.length]).toEqual(['error', 2])
    request.dispose()
  })
})
