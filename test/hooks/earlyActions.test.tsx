import { StrictMode, useLayoutEffect } from 'react'
import { createRoot } from 'react-dom/client'
import { expect, onTestFinished, test, vi } from 'vitest'
import { useAsync, useAsyncCallback } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { hasActivity, mountHook, settle } from './harness'

describeInBothModes("an action that comes before the hook's own effects", (mode) => {
  /** With no `act`, React runs passive effects in a later task than layout effects, as it does in an app. */
  async function callFromLayoutEffect(useAction: () => () => Promise<unknown>) {
    const outcomes = []
    function Child({ action }) {
      useLayoutEffect(() => void outcomes.push(action().catch((error) => error)), [action])
      return null
    }
    const Parent = () => <Child action={useAction()} />
    vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
    const root = createRoot(document.createElement('div'))
    onTestFinished(() => (root.unmount(), void vi.unstubAllGlobals()))
    root.render(mode.strict ? <StrictMode>{<Parent />}</StrictMode> : <Parent />)
    await vi.waitFor(() => expect(outcomes).not.toHaveLength(0))
    return outcomes[0]
  }

  test("a child's layout effect gets the result of reloadAsync", async () => {
    const useAction = () => useAsync(async () => 'data', []).reloadAsync
    expect(await callFromLayoutEffect(useAction)).toBe('data')
  })

  test("a child's layout effect gets the result of a write with cancelOnUnmount", async () => {
    const task = () => settle().then(() => 'saved')
    const useAction = () => useAsyncCallback(task, { cancelOnUnmount: true }).runAsync
    expect(await callFromLayoutEffect(useAction)).toBe('saved')
  })

  test.runIf(hasActivity)('a write with cancelOnUnmount that was never shown refuses the call', async () => {
    const useWrite = (task) => useAsyncCallback(task, { cancelOnUnmount: true, retry: 1 })
    const site = mountHook(mode, useWrite, undefined, { isHidden: true })
    await expect(site.current.runAsync()).rejects.toMatchObject({ reason: 'unmounted' })
    expect(site.calls).toHaveLength(0)
    expect(site.environment.listenerCount()).toBe(0)
  })

  test.runIf(hasActivity)('a patch on a read that was never shown leaves no listener', async () => {
    function useBoth(task) {
      const read = useAsync(task, [], { reloadOnReconnect: true })
      return useAsyncCallback(() => 'saved', { patches: (patch) => patch(read, (data) => data) })
    }
    const site = mountHook(mode, useBoth, undefined, { isHidden: true })
    await site.current.runAsync()
    await settle()
    expect(site.environment.listenerCount()).toBe(0)
  })
})
