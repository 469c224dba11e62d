import { onTestFinished, vi } from 'vitest'
import { createCache, createResource, type CacheOptions, type ResourceOptions } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'

/** A cache on virtual time, and a resource whose calls the test settles. */
export function setUpCache(options: ResourceOptions<any, any[]> = {}, cacheOptions: CacheOptions = {}) {
  const environment = createTestEnvironment()
  const task = createTestTask<any, any[]>()
  const cache = createCache({ environment, ...cacheOptions })
  return { environment, task, cache, user: createResource('user', task, options) }
}

export function muteErrors() {
  // React 18 throws a render's error at the window too, where jsdom would print it.
  const mute = (event: Event) => event.preventDefault()
  globalThis.window?.addEventListener('error', mute)
  onTestFinished(() => globalThis.window?.removeEventListener('error', mute))
  return vi.spyOn(console, 'error').mockImplementation(() => {})
}

/** A key as the target of a write that has no provider to name the cache. */
export const targetIn = (cache: unknown, key: any) => ({ '~port': () => key['~port'](cache) })
