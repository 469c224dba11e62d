import type { AsyncError } from '../errors/Register'
import type { Waiter } from '../machines/request/events'
import type { AddedEvent, Chart, RequestActor, RequestMachine, StateName } from '../machines/request/types'
import type { Target } from '../machines/request/target'
import { callingBack, type CallCallbacks } from './callingBack'
import type { Handle } from './Handle'

/** What can be done with a request. The functions never change identity, and need no `this`. */
export interface AsyncActions<T, A extends unknown[] = unknown[], M extends Chart = RequestMachine> extends Target<T> {
  /** Starts a run. Never throws, and never causes an unhandled rejection. */
  readonly run: (...args: A) => void
  /** Starts a run. Always settles: with that run's own result, its own error, or a `CancelledError`. */
  readonly runAsync: (...args: A) => Promise<T>
  /** As `run`, with callbacks for this call. They follow the hook's own, and only if its component is still mounted. */
  readonly runWith: (callbacks: CallCallbacks<T, A>, ...args: A) => void
  /** Runs again with `args`, if there are any yet. */
  readonly reload: () => void
  /** As `reload`, with the promise of `runAsync`. */
  readonly reloadAsync: () => Promise<T>
  /** Aborts the run, drops waiting calls, and stops polling until the next run or reload. */
  readonly cancel: () => void
  /** Goes back to `idle` with no data (to `success` with `initialData`), and stops polling. */
  readonly reset: () => void
  /** Replaces the confirmed data. An updater gets it without layers, and pending layers stay on top. */
  readonly setData: (data: T | ((confirmed: T | undefined) => T)) => void
  /** Settles on this error, without calling `onError`. */
  readonly setError: (error: AsyncError) => void
  /** The XState actor, for `useSelector`. */
  readonly actor: RequestActor<M>
  /** Sends an event that an extended `machine` has added. */
  readonly send: (event: AddedEvent<M>) => void
  /** Whether the chart is in this state. A component that asks renders again when the answer changes. */
  readonly matches: (state: StateName<M>) => boolean
}

/** The functions among the actions. */
export type ActionName = Exclude<keyof AsyncActions<unknown>, 'actor' | 'matches' | '~data' | '~port'>

/** The promise that the waiter given to `start` settles. */
export const awaited = <T>(start: (waiter: Waiter) => void): Promise<T> =>
  new Promise((resolve, reject) => start({ resolve, reject }))

/** Each action, as an event for a handle's chart. */
export const actions: Record<ActionName, (handle: Pick<Handle, 'driver' | 'send'>, args: never[]) => unknown> = {
  run: (handle, args) => handle.send({ type: 'run', args, config: handle.driver.config }),
  runAsync: (handle, args) =>
    awaited((waiter) => handle.send({ type: 'run', args, config: handle.driver.config, waiter })),
  runWith: (handle, [callbacks, ...args]) =>
    handle.send({
      type: 'run',
      args,
      config: handle.driver.config,
      waiter: callingBack(callbacks, args, handle.driver),
    }),
  reload: (handle) => handle.send({ type: 'reload', config: handle.driver.config }),
  reloadAsync: (handle) => awaited((waiter) => handle.send({ type: 'reload', config: handle.driver.config, waiter })),
  cancel: (handle) => handle.send({ type: 'cancel' }),
  reset: (handle) => handle.send({ type: 'reset' }),
  setData: (handle, [data]) => handle.send({ type: 'setData', data }),
  setError: (handle, [error]) => handle.send({ type: 'setError', error }),
  send: (handle, [event]) => handle.send(event!),
}
