import { act } from '@testing-library/react'
import { expect, test, vi } from 'vitest'
import { createCache, createResource, extendMachine, requestMachine } from 'xstate-async-hooks'
import {
  AsyncProvider,
  useAsync,
  useAsyncCallback,
  useAsyncEffect,
  useAsyncPages,
  useResource,
} from 'xstate-async-hooks'
import { withConfirmation, withUndo } from 'xstate-async-hooks/recipes'
import { changesIn, mountHook } from '../hooks/harness'
import { describeInBothModes } from '../support/modes'

const gated = extendMachine(requestMachine, {
  reroute: { start: 'gate' },
  states: { gate: { status: 'pending', phase: 'paused', on: { open: '$proceed' }, after: { 60_000: '$proceed' } } },
})

describeInBothModes('an extended chart in a hook', (mode) => {
  const useShared = (task) => useResource(createResource('gated', task, { machine: gated })())

  test.each<[string, (task: any) => any]>([
    ['useAsync', (task) => useAsync(task, [], { machine: gated })],
    ['useAsyncEffect', (task) => useAsyncEffect(task, [], { machine: gated })],
    ['useAsyncPages', (task) => useAsyncPages(task, [], { machine: gated, firstPage: 1, nextPage: () => null })],
    ['useResource', useShared],
  ])('%s shows the added state, and takes the added event', async (_, useHook) => {
    const task = vi.fn(async () => 'data')
    const cache = createCache()
    const useGate = () => {
      const { matches, send, status } = useHook(task)
      return { isGated: matches('gate'), send, status }
    }
    const wrapper = ({ children }) => <AsyncProvider cache={cache}>{children}</AsyncProvider>
    const { result } = mode.renderHook(useGate, { wrapper })
    expect([result.current.isGated, result.current.status, task.mock.calls.length]).toEqual([true, 'pending', 0])
    await act(async () => result.current.send({ type: 'open' }))
    expect([result.current.isGated, result.current.status, task.mock.calls.length]).toEqual([false, 'success', 1])
  })

  test('a component that only asks matches renders when the answer changes', async () => {
    const machine = withConfirmation(requestMachine)
    const site = mountHook(mode, (task) => {
      const { run, send, matches } = useAsyncCallback(task, { machine })
      return { run, send, isAsking: matches('confirming') }
    })
    act(() => site.current.run())
    act(() => site.current.send({ type: 'confirm' }))
    const renderCount = site.renders.length
    await act(() => site.calls[0].resolve('done'))
    expect(changesIn(site.renders.map(({ isAsking }) => isAsking))).toEqual([false, true, false])
    expect(site.renders).toHaveLength(renderCount)
  })

  test('a read that unmounts in an added state leaves no timer, and its promise rejects', async () => {
    const site = mountHook(mode, (task) => useAsync(task, [], { machine: gated }))
    let reason
    act(() => void (reason = site.current.reloadAsync().catch((error) => error.reason)))
    await site.unmount()
    expect([await reason, site.environment.pendingTimers(), site.calls.length]).toEqual(['unmounted', 0, 0])
  })

  test.each([
    ['is sent when its undo window ends', withUndo, {}, 'sent'],
    ['is cancelled with cancelOnUnmount', withUndo, { cancelOnUnmount: true }, 'unmounted'],
    ['is cancelled if nobody is left to confirm it', withConfirmation, {}, 'unmounted'],
  ])('a write that unmounts in an added state %s', async (_, extend: any, options, expected) => {
    const machine = extend(requestMachine)
    const task = vi.fn(() => 'sent')
    const site = mountHook(mode, () => useAsyncCallback(task, { machine, ...options }))
    let outcomes
    act(() => void (outcomes = [1, 2].map(() => site.current.runAsync().catch((error) => error.reason))))
    await site.unmount()
    await site.environment.advance(10_000)
    expect(await Promise.all(outcomes)).toEqual([expected, expected])
    expect([task.mock.calls.length, site.environment.pendingTimers()]).toEqual([expected === 'sent' ? 2 : 0, 0])
  })
})
