import { guarded } from '../errors/guarded'
import { checkConfig } from '../machines/request/checkConfig'
import type { AsyncState } from '../machines/request/state'
import { checkAmount, rejectOption } from '../policies/checkAmount'
import { byKind, withDefaults } from '../runtime/defaults'
import { hasSameFields } from '../runtime/hasSameFields'
import { Registry, registryOf } from '../runtime/Registry'
import { trackerOf } from '../runtime/RunTracker'
import { ensureEntry } from './ensureEntry'
import type { Entry } from './Entry'
import { RunListeners } from './events'
import { fetchEntry } from './fetchEntry'
import { checkGroup } from './group'
import { Hold } from './Hold'
import { checkKey, type Key } from './key'
import { resetStore, warnOfPendingWrites } from './resetStore'
import { checkFilter, selectRuns } from './runs'
import { withStaleness } from './staleness'
import { Store } from './Store'
import type { Cache, CacheOptions, RunFilter } from './types'
import { checkWatcherOptions, watchEntry, type WatcherOptions } from './watchEntry'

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
  const defaults = byKind(options.defaults)
  for (const kind of ['read', 'write'] as const)
    checkConfig(kind, { task() {}, options: defaults[kind] ?? {} }, kind, {})
  return assemble(options, Object.assign(new Registry(), defaults))
}

function assemble(options: CacheOptions, registry: Registry): Cache {
  trackerOf(registry)
  const hold = new Hold(registry)
  const listeners = new RunListeners(registry)

  function stateOf(entry: Entry, key: Key): AsyncState<unknown> {
    entry.introduce(key)
    return withStaleness(entry, key)
  }

  function entries(given?: unknown): unknown[] {
    const group = given === undefined ? given : checkGroup('group', given)
    return (group ? store.membersOf(group) : store.select()).flatMap((entry) => {
      const key = entry.watchers.key ?? (group?.hash && (group as Key))
      return key ? { key, state: stateOf(entry, key) } : []
    })
  }

  function fetch(given: unknown, onBlocked?: () => void): Promise<unknown> {
    const key = checkKey(given)
    return fetchEntry(store.ensure(key), key, onBlocked)
  }

  function subscribe(given: unknown, listener: (state: AsyncState<unknown>) => void): () => void {
    const key = checkKey(given)
    if (typeof listener !== 'function') rejectOption('listener', 'a function', listener)
    const entry = store.ensure(key)
    let last = stateOf(entry, key)
    return entry.subscribe(() => {
      const state = stateOf(entry, key)
      if (!hasSameFields(last, state)) guarded('A listener', listener, (last = state))
    })
  }

  function watch(
    given: unknown,
    listener?: (state: AsyncState<unknown>) => void,
    own: WatcherOptions = {},
  ): () => void {
    const key = checkKey(given)
    if (listener !== undefined && typeof listener !== 'function') rejectOption('listener', 'a function', listener)
    checkWatcherOptions('cache.watch', own, own)
    const options = { ...withDefaults(registry.read, own), debounce: own.debounce, throttle: undefined }
    return options.enabled === false ? () => {} : watchEntry(store.ensure(key), key, listener, options)
  }

  const cache = {
    fetch: (key: unknown) => fetch(key),
    ensure: (key: unknown) => ensureEntry(store.ensure(checkKey(key)), key as Key),
    watch,
    subscribe,
    prefetch(key: unknown, options?: { pages?: number }): Promise<void> {
      const { paging } = checkKey(key).definition
      const pages = options?.pages
      if (pages !== undefined) {
        return paging?.prefetch(cache, key as Key, pages) ?? rejectOption('pages', 'for a paged resource', pages)
      }
      return new Promise(
        (resolve) =>
          void fetch(key, resolve).then(
            () => resolve(),
            () => resolve(),
          ),
      )
    },
    read(key: unknown) {
      const entry = store.find(checkKey(key))
      return entry && stateOf(entry, key as Key)
    },
    set: (key: unknown, data: unknown) => store.send(checkKey(key), { type: 'setData', data }),
    cancel(group: unknown): void {
      for (const { handle } of store.membersOf(checkGroup('key', group)))
        handle?.send({ type: 'cancel', pollStop: 'load' })
    },
    entries,
    remove: (group: unknown) => store.remove(store.rangeOf(checkGroup('group', group))),
    clear(): void {
      let warn: typeof warnOfPendingWrites | undefined
      try {
        if (process.env.NODE_ENV !== 'production') warn = warnOfPendingWrites
      } catch {
        // With no bundler, a browser has no `process`.
      }
      warn?.(registry)
      store.clear()
    },
    reset: () => resetStore(store, hold),
    on: listeners.add.bind(listeners),
    runs: (filter?: RunFilter) => selectRuns(registry, checkFilter(filter)),
    invalidate: (group?: unknown) =>
      store.invalidate(group === undefined ? group : store.rangeOf(checkGroup('target', group))),
  } as unknown as Cache
  const store = new Store(cache, options, registry)
  return Object.defineProperty(cache, '~store', { value: store })
}

let defaultCache: Cache | undefined

/** The store behind a cache, or a `TypeError` if it is none. */
export function storeOf(cache: unknown): Store {
  const store = (cache as Partial<Cache> | undefined)?.['~store']
  return (store as Store | undefined) ?? rejectOption('cache', 'made by createCache', cache)
}

/** The store of a provider's cache, or the default one. A server has no default, because its users would share it. */
export function findStore(provided: unknown): Store | undefined {
  if (provided) return storeOf(provided)
  const registry = registryOf(undefined)
  return registry && storeOf((defaultCache ??= assemble({}, registry)))
}

/** As `findStore`, for work that cannot do without one. */
export function requireStore(provided: unknown): Store {
  const store = findStore(provided)
  if (store) return store
  throw new Error(
    'There is no default cache on a server. Make one per request with createCache(), and give it to <AsyncProvider cache>.',
  )
}
