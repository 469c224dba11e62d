import { afterEach, describe, expect, it, vi } from 'vitest'
import { createRead, createRequest } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { boom, bothKinds, explode, loadedRead, read, takeReports, write } from './harness'

afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllGlobals()
})

function offline() {
  const environment = createTestEnvironment()
  environment.setOnline(false)
  return environment
}

describe.each(bothKinds)('%s, offline', (_, start) => {
  it.each([undefined, 'retries'])('makes its first attempt and holds its retry (%s)', async (waitForOnline) => {
    const { calls, state, advance, environment } = start({ retry: 1, waitForOnline, environment: offline() })
    await calls[0].reject(boom)
    await advance(60_000)
    expect(state()).toMatchObject({ status: 'pending', phase: 'paused', isFetching: true, nextRunAt: undefined })
    environment.setOnline(true)
    expect(calls.map(({ attempt }) => attempt)).toEqual([1, 2])
  })

  it('holds its first attempt with waitForOnline: true, and the timeout with it', async () => {
    const { calls, state, advance, environment } = start({ waitForOnline: true, timeout: 10, environment: offline() })
    await advance(1000)
    expect(state()).toMatchObject({ status: 'pending', phase: 'paused', attempt: 0, runCount: 0 })
    environment.setOnline(true)
    expect(calls).toHaveLength(1)
  })

  it('holds nothing with waitForOnline: false', async () => {
    const { calls, advance } = start({ retry: 1, waitForOnline: false, environment: offline() })
    await calls[0].reject(boom)
    await advance(1000)
    expect(calls).toHaveLength(2)
  })

  it('does not cut a backoff short when the network returns', async () => {
    const { calls, advance, environment } = start({ retry: 1, environment: offline() })
    await calls[0].reject(boom)
    environment.setOnline(true)
    await advance(999)
    expect(calls).toHaveLength(1)
  })

  it('can be cancelled while it waits', () => {
    const { request, calls, state, environment } = start({ waitForOnline: true, environment: offline() })
    request.cancel()
    environment.setOnline(true)
    expect([state().status, calls]).toEqual(['cancelled', []])
  })
})

describe('a hidden tab', () => {
  it.each(bothKinds)('does not stop the retries of %s', async (_, start) => {
    const { calls, advance, environment } = start({ retry: 2 })
    await calls[0].reject(boom)
    environment.setVisible(false)
    await advance(1000)
    await calls[1].reject(boom)
    environment.setVisible(true)
    await advance(2000)
    expect(calls).toHaveLength(3)
  })
})

describe('focus and reconnect', () => {
  it('reload nothing by default', async () => {
    const { calls, environment } = await loadedRead({ retry: 1 })
    for (const set of [environment.setOnline, environment.setVisible]) [false, true].forEach((is) => set(is))
    environment.focus()
    expect(calls).toHaveLength(1)
  })

  it.each([
    [true, 5000],
    [200, 200],
  ])('reloadOnFocus: %s reloads at most every %i ms', async (reloadOnFocus, gap) => {
    const { calls, advance, environment } = await loadedRead({ reloadOnFocus })
    environment.focus()
    await calls[1].resolve('b')
    await advance(gap - 1)
    environment.focus()
    expect(calls).toHaveLength(2)
    await advance(1)
    environment.focus()
    expect(calls).toHaveLength(3)
  })

  it('a tab that is shown and focused reloads once', async () => {
    const { calls, environment } = await loadedRead({ reloadOnFocus: true })
    environment.setVisible(false)
    environment.setVisible(true)
    await calls[1].resolve('b')
    environment.focus()
    expect(calls).toHaveLength(2)
  })

  it.each([
    ['null args', (request) => request.setArgs(null)],
    ['reset', (request) => request.reset()],
  ])('start nothing after %s', async (_, stop) => {
    const { request, calls, environment } = await loadedRead({ reloadOnFocus: 0, reloadOnReconnect: true })
    stop(request)
    environment.focus()
    environment.setOnline(false)
    environment.setOnline(true)
    expect(calls).toHaveLength(1)
  })

  it('never repeat a write', async () => {
    const { request, calls, environment } = write({ reloadOnFocus: 0, reloadOnReconnect: true, environment: offline() })
    request.run()
    await calls[0].resolve('a')
    environment.focus()
    environment.setOnline(true)
    expect(calls).toHaveLength(1)
  })

  it('are listened for only while an option needs them', async () => {
    const { request, calls, environment } = await loadedRead()
    expect(environment.listenerCount()).toBe(0)
    request.setOptions({ reloadOnFocus: true })
    environment.focus()
    expect(calls).toHaveLength(2)
    await calls[1].resolve('b')
    request.setOptions({ reloadOnFocus: false })
    expect(environment.listenerCount()).toBe(0)
  })

  it('are not taken from an outage that ended while nobody listened', async () => {
    const { request, calls, environment } = await loadedRead({ environment: offline() })
    environment.setOnline(true)
    request.setOptions({ waitForOnline: true })
    request.reload()
    expect(calls).toHaveLength(2)
  })
})

describe.each([2 ** 31, 2 ** 33, Infinity])('a duration of %d ms on the host clock', (ms) => {
  it.each([
    ['timeout', { timeout: ms }, () => new Promise(() => {})],
    ['poll', { poll: ms }, () => 'a'],
    ['debounce', { debounce: ms }, () => 'a'],
    ['throttle', { throttle: ms }, () => 'a'],
    ['retry.delay', { retry: { delay: ms, maxDelay: ms, jitter: false } }, explode],
    ['loadingDelay', { loadingDelay: ms }, () => new Promise(() => {})],
    ['minLoading', { minLoading: ms }, async () => 'a'],
  ])('as %s ends on time, or never', async (_, options, task) => {
    vi.useFakeTimers()
    const request = createRequest(task, { ...options, onError() {} })
    request.run()
    request.run()
    await vi.advanceTimersByTimeAsync(0)
    const before = request.getState()
    await vi.advanceTimersByTimeAsync(Math.min(ms, 2 ** 34) - 1)
    expect(request.getState()).toBe(before)
    await vi.advanceTimersByTimeAsync(1)
    expect(request.getState() === before).toBe(ms === Infinity)
    request.dispose()
    expect(vi.getTimerCount()).toBe(0)
  })
})

describe('the host', () => {
  it('polls in plain Node, on real timers', async () => {
    const poll = ({ runCount }) => runCount < 3 && 1
    const request = createRead(async () => 'a', [], { poll })
    await new Promise((done) => request.subscribe((state) => state.phase === 'none' && done(state)))
    expect(request.getState()).toMatchObject({ status: 'success', runCount: 3 })
  })

  it('may have a bare window and no document', () => {
    vi.stubGlobal('window', {})
    const request = createRead(() => 'a', [], { reloadOnFocus: true, retry: 1 })
    expect(request.getState().data).toBe('a')
    request.dispose()
  })

  it('is taken to be online until an event says otherwise', () => {
    vi.stubGlobal('window', new EventTarget())
    vi.stubGlobal('navigator', { onLine: false })
    const task = createTestTask()
    const request = createRead(task, [], { waitForOnline: true })
    expect(task.calls).toHaveLength(1)
    window.dispatchEvent(new Event('offline'))
    request.reload()
    expect(request.getState().phase).toBe('paused')
    window.dispatchEvent(new Event('online'))
    expect(task.calls).toHaveLength(2)
    request.dispose()
  })

  it('stays offline from one request to the next, until an event says otherwise', () => {
    vi.stubGlobal('window', new EventTarget())
    const stopListening = vi.spyOn(window, 'removeEventListener')
    function phaseOfRead(meanwhile?: () => void) {
      const request = createRead(createTestTask(), [], { waitForOnline: true })
      const { phase } = request.getState()
      meanwhile?.()
      request.dispose()
      return phase
    }
    phaseOfRead(() => window.dispatchEvent(new Event('offline')))
    expect(phaseOfRead()).toBe('paused')
    stopListening.mockClear()
    window.dispatchEvent(new Event('online'))
    expect(stopListening.mock.calls.map(([type]) => type)).toEqual(['online', 'offline', 'focus'])
    expect(phaseOfRead()).toBe('running')
  })

  it('supplies what a partial environment leaves out', () => {
    vi.useFakeTimers({ now: 500 })
    const request = createRead(explode, [], { retry: 1, environment: { random: () => 0 } })
    expect(request.getState().nextRunAt).toBe(1000)
    request.dispose()
  })

  it('is not needed when subscribe throws, which is reported', () => {
    const { state } = read({
      task: () => 'a',
      retry: 1,
      environment: { ...createTestEnvironment(), subscribe: explode },
    })
    expect(state().data).toBe('a')
    expect(takeReports()).toEqual([boom])
  })
})
