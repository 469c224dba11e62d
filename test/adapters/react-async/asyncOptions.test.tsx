import { act } from '@testing-library/react'
import { useEffect, useState } from 'react'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, CancelledError, TimeoutError } from 'xstate-async-hooks'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { hasActivity } from '../../hooks/harness'
import { describeInBothModes } from '../../support/modes'
import { muteErrors } from '../muteErrors'
import { createCallbacks, createFunction, mount, ours } from './harness'

describeInBothModes('the chart under React Async', (mode) => {
  function start(options, providerProps?) {
    const environment = createTestEnvironment()
    const wrapper = (props) => <AsyncProvider environment={environment} {...providerProps} {...props} />
    const site = mount(ours, 'hook', options, { wrapper, reactStrictMode: mode.strict })
    return Object.assign(site, { environment, advance: (ms) => act(() => environment.advance(ms)) })
  }
  const failure = new Error('down')

  test('retries and timeouts belong to one run, and each attempt has its own controller', async () => {
    const [promiseFn, callbacks] = [createFunction(), createCallbacks()]
    const site = start({ promiseFn, ...callbacks, asyncOptions: { retry: 2, timeout: 100 } })
    const outcome = site.state.promise.catch((error) => error)
    await promiseFn.calls[0].reject(failure)
    await site.advance(1000 + 100 + 2000)
    expect(site.state).toMatchObject({ status: 'pending', counter: 1 })
    expect(promiseFn.calls.slice(1).map(({ signal }) => signal.aborted)).toEqual([true, false])
    await site.advance(100)
    expect(site.state.error).toBeInstanceOf(TimeoutError)
    expect(await outcome).toBe(site.state.error)
    expect(callbacks.onReject).toHaveBeenCalledOnce()
  })

  test('a poll brings data without going pending, and its failure does not replace data', async () => {
    const [promiseFn, callbacks] = [createFunction(), createCallbacks()]
    const site = start({ promiseFn, initialValue: 'seed', ...callbacks, asyncOptions: { poll: 100 } })
    expect(promiseFn.calls).toHaveLength(0)
    await site.advance(100)
    await promiseFn.calls[0].reject(failure)
    await site.advance(100)
    await promiseFn.calls[1].resolve('fresh')
    expect(site.state.data).toBe('fresh')
    expect(site.states.every(({ isFulfilled }) => isFulfilled)).toBe(true)
    expect([callbacks.onReject.mock.calls, callbacks.onResolve.mock.calls]).toEqual([[[failure]], [['fresh']]])
    site.unmount()
    expect([site.environment.pendingTimers(), site.environment.listenerCount()]).toEqual([0, 0])
  })

  test('beside deferFn, only promiseFn polls, and it waits for a run to end', async () => {
    const [promiseFn, deferFn] = [createFunction(), createFunction()]
    const site = start({ promiseFn, deferFn, asyncOptions: { poll: 100 } })
    site.call('run')
    await site.advance(1000)
    expect(promiseFn.calls).toHaveLength(1)
    await deferFn.calls[0].resolve('saved')
    await promiseFn.calls[1].resolve('polled')
    await site.advance(100)
    expect([site.state.data, promiseFn.calls.length, deferFn.calls.length]).toEqual(['polled', 3, 1])
  })

  test('polling goes on after setData, and stops on cancel or when promiseFn goes', async () => {
    const promiseFn = createFunction()
    const site = start({ promiseFn, asyncOptions: { poll: 100, reloadOnFocus: true } })
    site.call('setData', 'local')
    expect(site.environment.pendingTimers()).toBe(1)
    site.call('cancel')
    expect(site.environment.pendingTimers()).toBe(0)
    site.call('reload')
    site.update({ promiseFn: undefined })
    site.environment.focus()
    await site.advance(1000)
    expect([site.state.value, promiseFn.calls.length]).toEqual(['local', 2])
  })

  test('a debounced change of watch is pending at once, and only the last is loaded', async () => {
    const promiseFn = createFunction()
    const site = start({ promiseFn, watch: 'a', asyncOptions: { debounce: 100 } })
    for (const watch of ['ab', 'abc']) site.update({ watch })
    await promiseFn.calls[0].resolve('stale')
    expect(site.state).toMatchObject({ status: 'pending', data: undefined })
    await site.advance(100)
    await promiseFn.calls[1].resolve('found')
    expect([site.state.data, promiseFn.calls.map(({ props }) => props.watch)]).toEqual(['found', ['a', 'abc']])
  })

  test("a provider's default for reads does not repeat deferFn, or await a promise again", async () => {
    const defaults = { reads: { retry: 1 } }
    const [promiseFn, deferFn] = [createFunction(), createFunction()]
    const site = start({ promiseFn, deferFn }, { defaults })
    await promiseFn.calls[0].reject(failure)
    expect(site.state.status).toBe('pending')
    site.call('run')
    await deferFn.calls[0].reject(failure)
    expect(site.state.status).toBe('rejected')
    const given = start({ promise: Promise.reject(failure) }, { defaults })
    await given.advance(0)
    expect(given.state.status).toBe('rejected')
  })

  test('an inspector hears of one actor, named by debugLabel, and can cancel and reload it', async () => {
    const [promiseFn, inspect] = [createFunction(), vi.fn()]
    const site = start({ promiseFn, debugLabel: 'user' }, { inspect })
    const actors = inspect.mock.calls.flatMap(([event]) => (event.type === '@xstate.actor' ? [event.actorRef] : []))
    expect(actors.map((actor) => [actor.id, actor.getSnapshot().value])).toEqual([['user', { active: 'running' }]])
    act(() => actors[0].send({ type: 'cancel' }))
    expect(site.state.status).toBe('initial')
    act(() => actors[0].send({ type: 'reload' }))
    await promiseFn.calls[1].resolve('Ada')
    expect(site.state.data).toBe('Ada')
  })

  test("a function's own CancelledError is a failure", async () => {
    const promiseFn = createFunction()
    const site = start({ promiseFn })
    await promiseFn.calls[0].reject(new CancelledError('cancelled'))
    expect(site.state.status).toBe('rejected')
  })

  test('the promise of a cancelled run follows its call, and rejects if there was none', async () => {
    const deferFn = createFunction()
    const site = start({ deferFn, asyncOptions: { throttle: 100 } })
    const outcomes = Promise.allSettled([1, 2].map(() => (site.call('run'), site.state.promise)))
    site.call('cancel')
    await deferFn.calls[0].resolve('late')
    expect(await outcomes).toMatchObject([{ value: 'late' }, { reason: { name: 'CancelledError' } }])
  })

  test.runIf(hasActivity)('showing an <Activity> again repeats neither a settled load nor a run', async () => {
    const [promiseFn, deferFn] = [createFunction(), createFunction()]
    const site = start({ promiseFn, deferFn })
    await promiseFn.calls[0].resolve('one')
    site.call('run')
    await site.setHidden(true)
    await site.setHidden(false)
    expect([site.state.status, promiseFn.calls.length, deferFn.calls.length]).toEqual(['fulfilled', 1, 1])
    site.update({ watch: 2 })
    expect(promiseFn.calls).toHaveLength(2)
  })

  test('a long chain of real changes is no loop', async () => {
    const promiseFn = async ({ watch }) => watch
    const { result } = mode.renderHook(() => {
      const [watch, setWatch] = useState(0)
      useEffect(() => void (watch < 40 && setWatch(watch + 1)), [watch])
      return ours.useAsync({ promiseFn, watch })
    })
    await act(async () => {})
    expect(result.current).toMatchObject({ status: 'fulfilled', data: 40 })
  })

  test.each([
    [{ retry: -1 }, /"retry"/],
    [{ keepPreviousData: true }, /does not take "keepPreviousData"/],
    [3, /"asyncOptions"/],
  ])('asyncOptions of %j throw a TypeError that says why', (asyncOptions, message) => {
    muteErrors()
    expect(() => start({ asyncOptions })).toThrow(message)
  })
})
