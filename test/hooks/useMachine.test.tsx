import { act } from '@testing-library/react'
import { useMachine } from '@xstate/react'
import * as React from 'react'
import { expect, test } from 'vitest'
import { createMachine } from 'xstate'
import { requestMachine } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'

describeInBothModes("the chart under @xstate/react's useMachine", ({ render, renderHook }) => {
  function setUp() {
    const [environment, task] = [createTestEnvironment(), createTestTask()]
    const input = { kind: 'read', task, args: [], options: { environment, retry: 1, poll: 1000 } } as const
    return { environment, calls: task.calls, input, advance: (ms = 0) => act(() => environment.advance(ms)) }
  }

  test.each(['by itself', 'invoked'])('%s, it runs once, and an unmount leaves no request or listener', async (how) => {
    const { environment, calls, input, advance } = setUp()
    const machine: any = how === 'invoked' ? createMachine({ invoke: { src: requestMachine, input } }) : requestMachine
    const { unmount } = renderHook(() => useMachine(machine, { input, clock: environment }))
    await advance()
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([false])
    unmount()
    await advance()
    expect([calls[0].signal.aborted, environment.listenerCount(), environment.pendingTimers()]).toEqual([true, 0, 0])
  })

  test('an unmount leaves no poll', async () => {
    const { environment, calls, input, advance } = setUp()
    const { unmount } = renderHook(() => useMachine(requestMachine, { input, clock: environment }))
    await act(() => calls[0].resolve('first'))
    unmount()
    await advance(60_000)
    expect([calls.length, environment.listenerCount(), environment.pendingTimers()]).toEqual([1, 0, 0])
  })

  test.runIf('Activity' in React)('a read that was hidden in its attempt starts over when it is shown', async () => {
    const { environment, calls, input, advance } = setUp()
    const Read = () => `${useMachine(requestMachine, { input, clock: environment })[0].context.data}`
    const page = (mode: 'visible' | 'hidden') => <React.Activity mode={mode} children={<Read />} />
    const { container, rerender } = render(page('visible'))
    rerender(page('hidden'))
    await advance()
    rerender(page('visible'))
    await act(() => calls[1].resolve('second'))
    expect([calls[0].signal.aborted, container.textContent]).toEqual([true, 'second'])
  })
})
