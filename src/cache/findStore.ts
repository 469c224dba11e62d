import { isServer } from '../environment/host'
import { rejectOption } from '../policies/checkAmount'
import type { Cache } from './Cache'
import { createCache } from './createCache'
import type { Store } from './Store'

let defaultCache: Cache | undefined

/** The store behind a cache, or a `TypeError` if it is none. */
export function storeOf(cache: unknown): Store {
  const store = (cache as Partial<Cache> | undefined)?.['~store']
  return (store as Store | undefined) ?? rejectOption('cache', 'made by createCache', cache)
}

/** The store of a provider's cache, or the default one. A server has no default, because its users would share it. */
export function findStore(provided: unknown): Store | undefined {
  if (provided) return storeOf(provided)
  return isServer() ? undefined : storeOf((defaultCache ??= createCache()))
}

/** As `findStore`, for work that cannot do without one. */
export function requireStore(provided: unknown): Store {
  const store = findStore(provided)
  if (store) return store
  throw new Error(
    'There is no default cache on a server. Make one per request with createCache(), and give it to <AsyncProvider cache>.',
  )
}
