import { describe, expect, it, vi } from 'vitest'
import { boom, bothKinds, explode, outcomeOf, startedWrite, takeReports, write } from './harness'

describe('subscribe', () => {
  it('tells of each change once, with the state, until it is undone', async () => {
    const { request, calls, state } = write()
    const listener = vi.fn()
    const unsubscribe = request.subscribe(listener)
    request.cancel()
    request.run()
    await calls[0].resolve('a')
    expect(listener.mock.calls.map(([{ status }]) => status)).toEqual(['pending', 'success'])
    expect(listener.mock.lastCall[0]).toBe(state())
    unsubscribe()
    request.reset()
    expect(listener).toHaveBeenCalledTimes(2)
  })

  it('reports a listener that throws, and tells the others', () => {
    const { request } = write()
    const listener = vi.fn()
    const unsubscribe = request.subscribe(explode)
    request.subscribe(listener)
    request.setData('a')
    unsubscribe()
    expect(listener).toHaveBeenCalledOnce()
    expect(takeReports()).toEqual([boom])
  })

  it("lets a listener's action take effect after every listener has heard", () => {
    const { request } = write()
    const seen = []
    request.subscribe(({ status }) => status === 'pending' && request.cancel())
    request.subscribe(({ status }) => seen.push(status))
    request.run()
    expect(seen).toEqual(['pending', 'cancelled'])
  })

  it('does not call a listener that an earlier one has removed', () => {
    const { request } = write()
    const listener = vi.fn()
    request.subscribe(() => unsubscribe())
    const unsubscribe = request.subscribe(listener)
    request.run()
    expect(listener).not.toHaveBeenCalled()
  })
})

describe('the actions', () => {
  it('work when taken off their handle', async () => {
    const { run, cancel, getState, matches } = write().request
    run()
    expect(matches('running')).toBe(true)
    cancel()
    expect(getState().status).toBe('cancelled')
  })

  it('include one actor, running the chart', () => {
    const { request } = write()
    const { actor } = request
    request.run()
    expect(request.actor).toBe(actor)
    expect(actor.getSnapshot().value).toEqual({ active: 'running' })
  })
})

describe.each(bothKinds)('dispose on %s', (_, start) => {
  it.each([
    ['running', () => {}],
    ['backoff', ({ calls }) => calls[0].reject(boom)],
    ['scheduled', ({ calls }) => calls[0].resolve('a')],
    ['paused', ({ calls, environment }) => (environment.setVisible(false), calls[0].resolve('a'))],
    ['delayed', async ({ calls, request }) => (await calls[0].resolve('a'), request.run(2))],
  ])('in phase %s leaves no timer or listener, and no request follows', async (phase, reach) => {
    const rig = start({ retry: 1, poll: 100, timeout: 500, throttle: 50, minLoading: 50 })
    await reach(rig)
    expect(rig.state().phase).toBe(phase)
    rig.request.dispose()
    expect([rig.environment.pendingTimers(), rig.environment.listenerCount()]).toEqual([0, 0])
    rig.environment.setVisible(true)
    await rig.advance(60_000)
    expect(rig.calls).toHaveLength(1)
    expect(rig.state()).toMatchObject({ phase: 'none', isFetching: false, isLoading: false })
    expect(rig.request.actor.getSnapshot().status).toBe('stopped')
  })

  it('makes later actions do nothing, and later promises reject', async () => {
    const { request, calls, state, environment } = start()
    request.dispose()
    const before = state()
    for (const action of ['run', 'reload', 'reset', 'setData', 'setError', 'cancel', 'dispose']) request[action](1)
    request.setArgs?.([2])
    request.setOptions({ poll: 10 })
    expect(await outcomeOf(request.runAsync(1))).toHaveProperty('cancelled')
    expect(await outcomeOf(request.reloadAsync())).toHaveProperty('cancelled')
    expect([calls.length, environment.listenerCount()]).toEqual([1, 0])
    expect(state()).toBe(before)
  })
})

describe('dispose', () => {
  it('cancels every call of a write', async () => {
    const { request, log } = startedWrite({ log: true })
    const queued = outcomeOf(request.runAsync(2))
    request.dispose()
    expect(await queued).toEqual({ cancelled: 'cancelled' })
    expect(log.filter(([name]) => name === 'onCancel')).toHaveLength(2)
  })

  it('ends a write that was never called', async () => {
    const { request, calls } = write({ retry: 1 })
    request.dispose()
    expect(await outcomeOf(request.runAsync())).toHaveProperty('cancelled')
    expect(calls).toEqual([])
  })
})

describe("stopping a handle's actor", () => {
  it('rejects the promises of its calls, and later ones', async () => {
    const { request, calls } = startedWrite()
    const queued = outcomeOf(request.runAsync(2))
    request.actor.stop()
    expect(calls[0].signal.aborted).toBe(true)
    expect(await queued).toHaveProperty('cancelled')
    expect(await outcomeOf(request.runAsync(3))).toHaveProperty('cancelled')
  })
})
