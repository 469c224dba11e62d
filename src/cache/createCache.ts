import { guarded } from '../errors/guarded'
import type { AsyncState } from '../machines/request/state'
import { checkAmount, rejectOption } from '../policies/checkAmount'
import { hasSameFields } from '../runtime/hasSameFields'
import type { Cache, CacheOptions } from './Cache'
import { fetchEntry } from './fetchEntry'
import { checkKey, type Key } from './Key'
import { Store } from './Store'

const ignore = (): void => {}

/**
 * Makes a cache for `<AsyncProvider cache>`. A browser has a default one; a server needs one per request.
 *
 * @example
 * const cache = createCache({ maxEntries: 500 })
 * await cache.prefetch(user(7))
 */
export function createCache(options: CacheOptions = {}): Cache {
  if (typeof options !== 'object' || !options) rejectOption('options', 'an object', options)
  checkAmount('maxEntries', options.maxEntries)

  function fetch(given: unknown): Promise<unknown> {
    const key = checkKey(given)
    return fetchEntry(store.ensure(key), key)
  }

  function subscribe(given: unknown, listener: (state: AsyncState<unknown>) => void): () => void {
    const key = checkKey(given)
    if (typeof listener !== 'function') rejectOption('listener', 'a function', listener)
    const entry = store.ensure(key)
    entry.key ??= key
    let told = entry.getState(key)
    return entry.hold(() => {
      const state = entry.getState(key)
      if (!hasSameFields(told, state)) guarded('A listener', listener, (told = state))
    })
  }

  const cache = {
    fetch,
    subscribe,
    prefetch: (key: unknown) => fetch(key).then(ignore, ignore),
    read: (key: unknown) => store.find(checkKey(key))?.getState(key as Key),
    set: (key: unknown, data: unknown) => store.send(checkKey(key), { type: 'setData', data }),
    cancel: (key: unknown) => store.find(checkKey(key))?.handle?.send({ type: 'cancel' }),
    clear: () => store.clear(),
    invalidate(target?: Partial<Key>): void {
      if (target !== undefined && !target?.definition) rejectOption('target', 'a key, a resource or nothing', target)
      store.invalidate(target?.name, target?.hash)
    },
  } as Cache
  const store = new Store(cache, options)
  return Object.defineProperty(cache, '~store', { value: store })
}
