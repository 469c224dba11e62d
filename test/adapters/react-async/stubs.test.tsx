import { act } from '@testing-library/react'
import { afterEach, expect, test, vi } from 'vitest'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { describeOnBoth, forms, mount, ours } from './harness'

const RealController = AbortController
afterEach(() => void (globalThis.AbortController = RealController))

/** As apps' tests do it: every `new AbortController()` gives the same object, which has no real signal. */
function stubController({ globalScope }, fields = {}) {
  const controller = { abort: vi.fn(), ...fields }
  globalScope.AbortController = function () {
    return controller
  }
  return controller
}

const never = () => new Promise(() => {})

describeOnBoth('a stub AbortController', (library, reactStrictMode) => {
  test.each(forms)('with no signal is given to the function, and the %s gets its data', async (form) => {
    const controller = stubController(library)
    const promiseFn = vi.fn(async (_props, _controller) => 'data')
    const site = mount(library, form, { promiseFn }, { reactStrictMode })
    await act(async () => {})
    expect(promiseFn.mock.calls[0][1]).toBe(controller)
    expect(site.state.data).toBe('data')
    expect(controller.abort).not.toHaveBeenCalled()
  })

  test.each(forms)('is aborted once for each run that the %s replaces or leaves', (form) => {
    const { abort } = stubController(library, { signal: 'signal' })
    const site = mount(library, form, { promiseFn: never }, { reactStrictMode })
    site.call('reload')
    expect(abort.mock.calls).toEqual([[]])
    site.unmount()
    expect(abort.mock.calls).toEqual([[], []])
  })
})

test('a timeout aborts a stub AbortController once', async () => {
  const [{ abort }, environment] = [stubController(ours), createTestEnvironment()]
  const site = mount(ours, 'hook', { promiseFn: never, asyncOptions: { timeout: 100, environment } })
  await act(() => environment.advance(100))
  expect([site.state.error.name, abort.mock.calls.length]).toEqual(['TimeoutError', 1])
  site.unmount()
  expect(abort).toHaveBeenCalledOnce()
})
