import type { Environment } from '../environment/Environment'
import type { CancelReason } from '../errors/classes'
import type { AsyncError, AsyncMeta } from '../errors/Register'
import type { PagedMark } from '../machines/request/pages'
import type { AsyncState, Phase } from '../machines/request/state'
import type { Invalidatable, ManyTargets, Target } from '../machines/request/target'
import type { Chart, Callbacks, Inspector, ReadOptions, RequestMachine } from '../machines/request/types'
import type { AsyncDefaults } from '../runtime/defaults'

/** The options that all watchers of a key share. */
export interface ResourceOptions<
  T = unknown,
  A extends unknown[] = unknown[],
  M extends Chart = RequestMachine,
> extends Pick<
  ReadOptions<T, A, M>,
  'retry' | 'timeout' | 'breaker' | 'poll' | 'machine' | 'meta' | 'waitForOnline' | 'pollWhenHidden' | 'shareStructure'
> {
  /** What identifies an entry, in place of all the arguments. What it leaves out is never dehydrated or persisted. */
  key?: (...args: A) => unknown
  /** Data is fresh for this many ms, and fresh data is not loaded again. Default 0. */
  staleTime?: number
  /** An entry that nobody watches is evicted after this many ms. Default 5 minutes. */
  gcTime?: number
  /** Reloads stale data on focus: at most every 5 s, or every so many ms. Default true. */
  reloadOnFocus?: boolean | number
  /** Reloads stale data when the network comes back. Default true. */
  reloadOnReconnect?: boolean
}

/** A key of any resource. */
export interface AnyResourceKey extends Invalidatable {
  /** The name of the resource. */
  readonly name: string
  readonly args: readonly unknown[]
}

/** Names one entry, whose data has the type `T`. Keys with equal arguments name the same entry. */
export interface ResourceKey<T, A extends unknown[] = unknown[], M extends Chart = RequestMachine>
  extends AnyResourceKey, Target<T> {
  readonly args: A
  /** Not for apps: it carries the type, and has no value. */
  readonly '~machine'?: M
}

/** Any resource. */
export interface AnyResource extends Invalidatable {
  (...args: never): AnyResourceKey
  readonly name: string
}

/** A selection of any resource. */
export interface AnyResourceSelection extends Invalidatable {
  /** The name of the resource. */
  readonly name: string
  readonly predicate: (...args: never) => unknown
}

/** The entries of one resource whose args pass a test, whenever they are made. */
export interface ResourceSelection<T, A extends unknown[] = unknown[]>
  extends AnyResourceSelection, ManyTargets<T, A> {}

/** A key, a selection or a whole resource. */
export type ResourceGroup = AnyResourceKey | AnyResourceSelection | AnyResource

/** Shared data of one kind. Calling it makes a key, and loads nothing. */
export interface Resource<T, A extends unknown[] = unknown[], M extends Chart = RequestMachine> extends ManyTargets<
  T,
  A
> {
  (...args: A): ResourceKey<T, A, M>
  readonly name: string
  /** Selects the entries whose args pass `predicate`, which must be pure. */
  readonly where: (predicate: (...args: A) => unknown) => ResourceSelection<T, A>
}

/** What the state of an entry has beyond that of any request. */
type StaleField = {
  /** It has no data, is invalidated, or is past `staleTime`. A component that reads it renders when it changes. */
  readonly isStale: boolean
}

/** The state of an entry. */
export type ResourceState<T, A extends unknown[] = unknown[]> = AsyncState<T, A> & StaleField

/** The options of one watcher. Those that all watchers of a key share belong to the resource. */
export interface WatchOptions<T = unknown, A extends unknown[] = unknown[], S = T>
  extends
    Callbacks<T, A>,
    Pick<ReadOptions<T, A>, 'enabled' | 'poll' | 'reloadOnMount' | 'placeholderData' | 'loadingDelay' | 'minLoading'> {
  /** Turns the entry's data into this watcher's `data`, which keeps its identity while it is equal. */
  select?: (data: T) => S
  /** `false` shows what the cache has, and follows it, but starts no load. With no data it is `idle`. */
  load?: boolean
  /** A new key that needs a load waits this many ms first. Cached data shows at once. */
  debounce?: ReadOptions['debounce']
}

/** The options of `createCache`. */
export interface CacheOptions {
  /** For all that belongs to the cache, whoever starts it. A provider's win over these, and a request's own over both. */
  defaults?: AsyncDefaults
  /** Beyond this many entries, unwatched ones are evicted, least recently used first. Default 10,000. */
  maxEntries?: number
  /** Receives XState's inspection events for every entry. */
  inspect?: Inspector
  /** Replaces the clock, or the random, focus and online sources. On a server, it turns polling and `gcTime` on. */
  environment?: Partial<Environment>
}

/** A run under way, or an accepted call that waits. */
export interface RunRecord {
  readonly kind: 'read' | 'write'
  /** The `label` option, or for an entry, the name of its resource. */
  readonly label: string | undefined
  /** Set for an entry. */
  readonly key: AnyResourceKey | undefined
  readonly args: readonly unknown[]
  /** The one that the task gets. */
  readonly runId: string
  /** The number of the current or last attempt; 0 before any. */
  readonly attempt: number
  /** A call that waits, for its debounce or its turn, is `delayed`. */
  readonly phase: Phase
  readonly isBackground: boolean
  readonly meta: AsyncMeta | undefined
  /** Cancels this call, if it has not ended. A write's other calls go on. */
  readonly cancel: () => void
}

/** Chooses run records: those that have all of these fields, or those that a function accepts. */
export type RunFilter =
  | {
      kind?: RunRecord['kind']
      label?: string
      of?: ResourceGroup
      isBackground?: boolean
    }
  | ((record: RunRecord) => unknown)

interface RunDetails {
  start: unknown
  retry: { readonly error: AsyncError }
  success: { readonly data: unknown }
  error: { readonly error: AsyncError }
  cancel: { readonly reason: CancelReason }
}

/** What `cache.on` can listen for. */
export type RunEventType = keyof RunDetails

/** What a listener of `cache.on` is called with. `duration` is the number of ms since the run began. */
export type RunEvent<Type extends RunEventType = RunEventType> = RunRecord & {
  readonly duration: number
} & RunDetails[Type]

type KeyOf<T, A extends unknown[]> = ResourceKey<T, A, Chart>

/** Holds the entries of resources. The functions never change identity, and need no `this`. */
export interface Cache {
  /** Gives fresh data, or loads it. Shares a load that is under way. */
  readonly fetch: <T, A extends unknown[]>(key: KeyOf<T, A>) => Promise<T>
  /** As `fetch`, with no result. Never rejects. For a paged resource, it goes on until the entry has `pages` pages. */
  readonly prefetch: {
    (key: AnyResourceKey & { readonly '~machine'?: PagedMark }, options: { pages?: number }): Promise<void>
    (key: AnyResourceKey): Promise<void>
  }
  /**
   * For route loaders: gives any cached data at once, and reloads it behind that if it is stale. Otherwise it loads.
   * It waits for the reload of invalidated data, unless that fails, is paused, or would have to wait for a write.
   */
  readonly ensure: <T, A extends unknown[]>(key: KeyOf<T, A>) => Promise<T>
  /**
   * Loads, polls and reloads as `useResource` does, until the function that it returns is called.
   * `listener` is called with the state at once, and after each change.
   */
  readonly watch: <T, A extends unknown[], S = T>(
    key: KeyOf<T, A>,
    listener?: (state: ResourceState<NoInfer<S>, A>) => unknown,
    options?: WatchOptions<NoInfer<T>, NoInfer<A>, S>,
  ) => () => void
  /** The entry's state, or `undefined` if there is none. Loads nothing, and does not count as a use. */
  readonly read: <T, A extends unknown[]>(key: KeyOf<T, A>) => ResourceState<T, A> | undefined
  /** Replaces the confirmed data, as `setData` does. */
  readonly set: <T, A extends unknown[]>(
    key: KeyOf<T, A>,
    data: NoInfer<T> | ((confirmed: NoInfer<T> | undefined) => NoInfer<T>),
  ) => void
  /** Calls `listener` after each change. Starts no load, and prevents eviction. Returns the unsubscribe function. */
  readonly subscribe: <T, A extends unknown[]>(
    key: KeyOf<T, A>,
    listener: (state: ResourceState<T, A>) => void,
  ) => () => void
  /** Of a group, or the whole cache: watched entries reload, and the rest turn stale. */
  readonly invalidate: (target?: ResourceGroup) => void
  /** Aborts the group's loads, and rests their polling until the next load. An awaited `fetch` rejects. */
  readonly cancel: (key: ResourceGroup) => void
  /** Drops the group's data, persisted data too. A watched entry goes `pending`, and loads again. */
  readonly remove: (group: ResourceGroup) => void
  /** The entries in memory, of a group or of the whole cache. One that was restored is left out until its key is used. */
  readonly entries: <T = unknown, A extends unknown[] = unknown[]>(
    group?: KeyOf<T, A> | ResourceSelection<T, A> | Resource<T, A, Chart> | ResourceGroup,
  ) => { key: ResourceKey<T, A>; state: ResourceState<T, A> }[]
  /** Cancels all, and drops all data, persisted data too. Mounted hooks load again. */
  readonly clear: () => void
  /** For a change of user: `clear`, and every other request of the cache is cancelled and forgets its data too. */
  readonly reset: () => void
  /** Listens to every request of the cache, once per run, or per retry. Returns the unsubscribe function. */
  readonly on: <Type extends RunEventType>(type: Type, listener: (event: RunEvent<Type>) => unknown) => () => void
  /** The runs under way and the accepted calls that wait, oldest first. */
  readonly runs: (filter?: RunFilter) => readonly RunRecord[]
  /** Not for apps. */
  readonly '~store': unknown
}
