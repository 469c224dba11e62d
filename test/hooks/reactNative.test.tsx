// @vitest-environment node
import { JSDOM } from 'jsdom'
import { Fragment, StrictMode } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { afterAll, describe, expect, test, vi } from 'vitest'

/** As React Native has it: no `reason`, `throwIfAborted` or `AbortSignal.any`. */
class BareSignal extends EventTarget {
  aborted = false
}
class BareController {
  signal = new BareSignal()
  abort() {
    if (this.signal.aborted) return
    this.signal.aborted = true
    this.signal.dispatchEvent(new Event('abort'))
  }
}

// React DOM stands in for the native renderer. It needs a container, and this one property of `window`.
const page = new JSDOM().window.document
vi.stubGlobal('window', { HTMLIFrameElement: class {} })
vi.stubGlobal('AbortController', BareController)
vi.stubGlobal('AbortSignal', BareSignal)
for (const name of ['DOMException', 'crypto', 'structuredClone', 'MessageChannel', 'WeakRef'])
  vi.stubGlobal(name, undefined)
afterAll(async () => {
  // React's scheduler still has work that reads `window`.
  await new Promise((resolve) => setImmediate(resolve))
  vi.unstubAllGlobals()
})

const { AsyncProvider, isCancelled, useAsync, useAsyncCallback, useAsyncEffect } = await import('xstate-async-hooks')
const { createTestTask } = await import('xstate-async-hooks/testing')

describe.each([
  ['plain', Fragment],
  ['StrictMode', StrictMode],
])('with a bare window and no document (%s)', (_, Root) => {
  function mount(useHook, environment?) {
    const task = createTestTask()
    const root = createRoot(page.createElement('div'))
    const view = { calls: task.calls, current: undefined, unmount: async () => root.unmount() }
    function Screen() {
      view.current = { ...useHook(task) }
      return null
    }
    flushSync(() =>
      root.render(
        <Root>
          <AsyncProvider environment={environment}>
            <Screen />
          </AsyncProvider>
        </Root>,
      ),
    )
    return view
  }

  test('a read times out, retries and polls', async () => {
    expect(globalThis.document).toBeUndefined()
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] })
    const options = { timeout: 100, retry: { jitter: false }, poll: 500, reloadOnFocus: true, reloadOnReconnect: true }
    const read = mount((task) => useAsync(task, [], options))
    await vi.advanceTimersByTimeAsync(1100)
    expect([read.calls[0].signal.aborted, read.current.lastError.name]).toEqual([true, 'TimeoutError'])
    expect(read.calls[1].runId).toMatch(/^.{16,}$/)
    await read.calls[1].resolve('one')
    await vi.advanceTimersByTimeAsync(500)
    expect([read.current.data, read.calls.length]).toEqual(['one', 3])
    await read.unmount()
    expect(vi.getTimerCount()).toBe(0)
    vi.useRealTimers()
  })

  test('a cancelled write rejects with a CancelledError, though its signal has no reason', async () => {
    const write = mount(useAsyncCallback)
    const outcome = write.current.runAsync().catch(isCancelled)
    write.current.cancel()
    expect([await outcome, write.calls[0].signal.aborted]).toEqual([true, true])
    await write.unmount()
  })

  test('an effect is aborted and cleaned up', async () => {
    const cleanup = vi.fn()
    const effect = mount((task) => useAsyncEffect(task, []))
    await effect.calls[0].resolve(cleanup)
    await effect.unmount()
    expect([effect.calls[0].signal.aborted, cleanup.mock.calls.length]).toEqual([true, 1])
  })

  test("an environment brings in the app's own focus and network events", async () => {
    const listeners = new Set<(event: string) => void>()
    const tell = (event) => listeners.forEach((listener) => listener(event))
    const subscribe = (listener) => (listeners.add(listener), () => listeners.delete(listener))
    const read = mount((task) => useAsync(task, [], { reloadOnFocus: true, reloadOnReconnect: true }), { subscribe })
    for (const [index, events] of [
      ['hidden', 'visible'],
      ['offline', 'online'],
    ].entries()) {
      await read.calls[index].resolve(index)
      events.forEach(tell)
    }
    expect(read.calls).toHaveLength(3)
    await read.unmount()
    expect(listeners.size).toBe(0)
  })
})
