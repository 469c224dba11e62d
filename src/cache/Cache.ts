import type { Environment } from '../environment/Environment'
import type { AnyRequestMachine, Inspector } from '../machines/request/types'
import type { AsyncState } from '../machines/request/state'
import type { AnyResource, AnyResourceKey, ResourceKey } from './resource'

/** The options of `createCache`. */
export interface CacheOptions {
  /** Beyond this many entries, unwatched ones are evicted, least recently used first. Default 10,000. */
  maxEntries?: number
  /** Hears XState's inspection events for every entry. */
  inspect?: Inspector
  /** Replaces the clock, or the random, focus and online sources. On a server, it turns polling and `gcTime` on. */
  environment?: Partial<Environment>
}

type KeyOf<T, A extends unknown[]> = ResourceKey<T, A, AnyRequestMachine>

/** Holds the entries of resources. The functions never change identity, and need no `this`. */
export interface Cache {
  /** Gives fresh data, or loads it. Shares a load that is under way. */
  readonly fetch: <T, A extends unknown[]>(key: KeyOf<T, A>) => Promise<T>
  /** As `fetch`, with no result. Never rejects. */
  readonly prefetch: (key: AnyResourceKey) => Promise<void>
  /** The entry's state, or `undefined` if there is none. Loads nothing, and does not count as a use. */
  readonly read: <T, A extends unknown[]>(key: KeyOf<T, A>) => AsyncState<T, A> | undefined
  /** Replaces the confirmed data, as `setData` does. */
  readonly set: <T, A extends unknown[]>(
    key: KeyOf<T, A>,
    data: NoInfer<T> | ((confirmed: NoInfer<T> | undefined) => NoInfer<T>),
  ) => void
  /** Calls `listener` after each change. Starts no load, and prevents eviction. Returns the unsubscribe function. */
  readonly subscribe: <T, A extends unknown[]>(
    key: KeyOf<T, A>,
    listener: (state: AsyncState<T, A>) => void,
  ) => () => void
  /** Of a key, a resource or the whole cache: watched entries reload, and the rest turn stale. */
  readonly invalidate: (target?: AnyResourceKey | AnyResource) => void
  /** Aborts the key's load, and stops its polling. An awaited `fetch` rejects with a `CancelledError`. */
  readonly cancel: (key: AnyResourceKey) => void
  /** Cancels all, and drops all data, persisted data too. Mounted hooks load again. */
  readonly clear: () => void
  /** Not for apps. */
  readonly '~store': unknown
}
