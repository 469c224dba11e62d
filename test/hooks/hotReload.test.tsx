import { act } from '@testing-library/react'
import { useEffect } from 'react'
import { expect, test, vi } from 'vitest'
import { useAsync, useAsyncCallback, useAsyncEffect } from 'xstate-async-hooks'
import { createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { settle } from './harness'

// React DOM looks for the runtime of Fast Refresh as it loads.
const refresh = await vi.hoisted(async () => {
  const { default: runtime } = await import('react-refresh/runtime')
  runtime.injectIntoGlobalHook(globalThis)
  return runtime
})

let fileCount = 0

describeInBothModes('a hot reload', (mode) => {
  /** `save` does what a bundler does when the component's file is saved with `version` in it. */
  function mountEditable(useHook) {
    const id = `file ${fileCount++}`
    const task = createTestTask()
    const replays = vi.fn()
    let result
    function compile(version: string) {
      function Component() {
        useEffect(() => void replays(), [])
        result = useHook((context) => task(context, version))
        return `${version}: ${result.data ?? result.status}`
      }
      refresh.register(Component, id)
      return Component
    }
    const First = compile('v1')
    const { container } = mode.render(<First />)
    async function save(version: string) {
      replays.mockClear()
      compile(version)
      act(() => void refresh.performReactRefresh())
      await settle()
      // The second render of StrictMode compares deps again, so React replays effects only without it.
      if (!mode.strict) expect(replays).toHaveBeenCalled()
    }
    return { calls: task.calls, save, text: () => container.textContent, result: () => result }
  }

  test('of a settled read keeps its data, and the next run uses the new code', async () => {
    const page = mountEditable((task) => useAsync(task, []))
    await page.calls[0].resolve('one')
    await page.save('v2')
    expect([page.text(), page.calls.length]).toEqual(['v2: one', 1])
    page.result().reload()
    await page.calls[1].resolve('two')
    expect([page.text(), page.calls[1].args]).toEqual(['v2: two', ['v2']])
  })

  test('neither aborts nor repeats a write', async () => {
    const page = mountEditable((task) => useAsyncCallback(task, { cancelOnUnmount: true }))
    page.result().run()
    await page.save('v2')
    await page.calls[0].resolve('saved')
    expect([page.text(), page.calls.length]).toEqual(['v2: saved', 1])
  })

  test('leaves an effect with one live run, and its cleanup runs once', async () => {
    const cleanup = vi.fn()
    const page = mountEditable((task) => useAsyncEffect(task, []))
    await page.calls[0].resolve(cleanup)
    await page.save('v2')
    expect(page.calls.filter(({ signal }) => !signal.aborted)).toHaveLength(1)
    page.result().reload()
    expect([page.calls.at(-1).args, cleanup.mock.calls.length]).toEqual([['v2'], 1])
  })
})
