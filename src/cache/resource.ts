import type { AnyRequestMachine, ReadOptions, RequestMachine } from '../machines/request/types'
import type { Invalidatable, Target } from '../machines/request/target'

/** The options that all watchers of a key share. */
export interface ResourceOptions<
  T = unknown,
  A extends unknown[] = unknown[],
  M extends AnyRequestMachine = RequestMachine,
> extends Pick<ReadOptions<T, A, M>, 'retry' | 'timeout' | 'breaker' | 'poll' | 'machine'> {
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
export interface ResourceKey<T, A extends unknown[] = unknown[], M extends AnyRequestMachine = RequestMachine>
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

/** Shared data of one kind. Calling it makes a key, and loads nothing. */
export interface Resource<
  T,
  A extends unknown[] = unknown[],
  M extends AnyRequestMachine = RequestMachine,
> extends Invalidatable {
  (...args: A): ResourceKey<T, A, M>
  readonly name: string
}
