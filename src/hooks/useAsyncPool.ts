import * as React from 'react'
import type { PoolActor } from '../machines/pool/types'
import { checkConfig } from '../machines/request/checkConfig'
import type { Config } from '../machines/request/context'
import type { AddedEvent, Chart, RequestMachine, StateName, WriteOptions } from '../machines/request/types'
import type { Task } from '../machines/request/task'
import { checkAmount, rejectOption } from '../policies/checkAmount'
import type { CallCallbacks } from '../runtime/callingBack'
import type { PoolState } from '../runtime/LaneTable'
import { PoolObserver, type PoolProps } from './binding/PoolObserver'
import { useCallSite, useObserver } from './binding/useObserver'
import { ScopeContext, withDefaults } from './ScopeContext'

/** The options of a pool. Those of a write apply within each lane. */
export interface PoolOptions<
  T = unknown,
  A extends unknown[] = unknown[],
  K = number,
  M extends Chart = RequestMachine,
> extends WriteOptions<T, A, M> {
  /** Names the lane of a call. Keys compare as those of a `Map` do. Without it, calls get the lanes 1, 2, 3 and so on. */
  key?: (...args: A) => K
  /** How many lanes may run at once. A change applies at once, and aborts nothing. Default `Infinity`. */
  limit?: number
}

/** What `useAsyncPool` returns. The actions never change identity. */
export type PoolResult<T, A extends unknown[] = unknown[], K = number, M extends Chart = RequestMachine> = PoolState<
  T,
  A,
  K,
  M
> & {
  /** Makes a call in its lane. Never throws, and never causes an unhandled rejection. */
  readonly run: (...args: A) => void
  /** The same. Always settles: with that call's own result, its own error, or a `CancelledError`. */
  readonly runAsync: (...args: A) => Promise<T>
  /** As `run`, with callbacks for this call. They follow the hook's own, and only if its component is still mounted. */
  readonly runWith: (callbacks: CallCallbacks<T, A>, ...args: A) => void
  /** Cancels the calls of one lane, or with no key (or as an event handler), of all. */
  readonly cancel: (key?: K | { preventDefault(): void }) => void
  /** Takes one lane, or all, out of `lanes`. One that has accepted calls is cleared, and goes on with them. */
  readonly reset: (key?: K | { preventDefault(): void }) => void
  /** Sends a lane an event that an extended `machine` has added. */
  readonly send: (key: K, event: AddedEvent<M>) => void
  /** Whether a lane's chart is in this state. A component that asks renders again when a lane changes state. */
  readonly matches: (key: K, state: StateName<M> | 'waitingForSlot') => boolean
  /** The pool's XState actor. Each lane is its child. */
  readonly actor: PoolActor
}

/**
 * Runs writes side by side, in lanes that each have a state of their own, with at most `limit` under way.
 *
 * @example
 * const uploads = useAsyncPool(({ signal }, file: File) => api.upload(file, signal), { key: (f) => f.name, limit: 3 })
 * files.forEach((file) => uploads.run(file))
 * uploads.lanes.get('cat.png')?.status
 */
export function useAsyncPool<T = unknown, A extends unknown[] = [], K = number, M extends Chart = RequestMachine>(
  task: Task<T, A>,
  options?: PoolOptions<NoInfer<T>, [A][A extends unknown ? 0 : never], K, M>,
): PoolResult<T, A, K, M>
export function useAsyncPool(task: Config['task'], ownOptions: object = {}): unknown {
  const scope = React.useContext(ScopeContext)
  const config: PoolProps = { task, options: withDefaults(scope.write, ownOptions), scope }
  checkConfig('write', config, 'useAsyncPool', ownOptions)
  const { key, limit, throwOnError } = config.options
  checkAmount('limit', limit)
  if (key !== undefined && typeof key !== 'function') rejectOption('key', 'a function', key)

  const site = useCallSite(config, (host) => new PoolObserver(config, host))
  const result = useObserver(site, config)
  if (throwOnError) for (const lane of site.observer.pool.table.failed) throw lane.handle.getState().error
  return result
}
