/* eslint-disable @typescript-eslint/no-explicit-any -- code that was written for React Async's types relies on them */
import type { ReactNode } from 'react'
import type { ChartOptions } from './chartOptions'

/** Runs by itself. It gets all options, your own among them. */
export type PromiseFn<T> = (props: AsyncProps<T>, controller: AbortController) => Promise<T>

/** Runs when `run` is called. It gets the arguments of that call, and all options. */
export type DeferFn<T> = (args: any[], props: AsyncProps<T>, controller: AbortController) => Promise<T>

type Reducer<T> = (state: ReducerAsyncState<T>, action: AsyncAction<T>) => ReducerAsyncState<T>

/** The options of `useAsync`. `onCancel` and `suspense` are among them, untyped as in React Async. */
export interface AsyncOptions<T> {
  /** A promise that has already started. */
  promise?: Promise<T>
  /** Runs on mount, and again whenever its identity changes. */
  promiseFn?: PromiseFn<T>
  deferFn?: DeferFn<T>
  /** `promiseFn` runs again whenever this changes. */
  watch?: any
  /** `promiseFn` runs again after each render for which this is truthy. */
  watchFn?: (props: AsyncProps<T>, prevProps: AsyncProps<T>) => any
  /** The first data, or if it is an `Error`, the first error. `promiseFn` then does not run on mount. */
  initialValue?: T
  onResolve?: (data: T) => void
  onReject?: (error: Error) => void
  /** Stands in for the reducer that it is given. */
  reducer?: (state: ReducerAsyncState<T>, action: AsyncAction<T>, internalReducer: Reducer<T>) => ReducerAsyncState<T>
  /** Sees each action first, and may change, delay or drop it. */
  dispatcher?: (
    action: AsyncAction<T>,
    internalDispatch: (action: AsyncAction<T>) => void,
    props: AsyncProps<T>,
  ) => void
  /** The name in devtools. */
  debugLabel?: string
  /** Retries, timeouts, polls and the like, for the request chart underneath. */
  asyncOptions?: ChartOptions<NoInfer<T>>
  [prop: string]: any
}

/** The children of `<Async>`. */
export type AsyncChildren<T> = ReactNode | ((state: AsyncState<T>) => ReactNode)

/** The props of `<Async>`. */
export interface AsyncProps<T> extends AsyncOptions<T> {
  children?: AsyncChildren<T>
}

/** The options of `useFetch`. */
export interface FetchOptions<T> extends AsyncOptions<T> {
  /** Whether it waits for `run`. By default POST, PUT, PATCH and DELETE do. */
  defer?: boolean
  /** Whether the body is parsed as JSON. By default it is if the `Accept` header is `application/json`. */
  json?: boolean
}

/** What a state holds in every status. */
export interface AbstractState<T> {
  /** The `initialValue` option. */
  initialValue?: T | Error
  /** How many runs have been started. */
  counter: number
  /** Settles as the current run does. Before any run, it is `neverSettle`. */
  promise: Promise<T>
  /** Calls `deferFn` with these arguments. */
  run: (...args: any[]) => void
  /** Repeats the last `run`, or if there was none, calls `promiseFn` again. */
  reload: () => void
  /** Aborts the pending run, and ignores its result. */
  cancel: () => void
  /** Fulfills with `data` in place of any pending run. `callback` is called once that has rendered. */
  setData: (data: T, callback?: () => void) => T
  /** Rejects with `error` in place of any pending run. `callback` is called once that has rendered. */
  setError: (error: Error, callback?: () => void) => Error
}

type Is<Status, Wanted> = Status extends Wanted ? true : false

/** `status`, and the same again as flags, each of which narrows the state. */
export type StatusFields<Status> = {
  status: Status
  // React Async types this as `false` in every status, and code that builds such a state has to compile.
  isInitial: Status extends 'initial' ? boolean : false
  isPending: Is<Status, 'pending'>
  isLoading: Is<Status, 'pending'>
  isFulfilled: Is<Status, 'fulfilled'>
  isResolved: Is<Status, 'fulfilled'>
  isRejected: Is<Status, 'rejected'>
  isSettled: Is<Status, 'fulfilled' | 'rejected'>
}

type Fields<Status, Data, Failure, Value, StartedAt, FinishedAt> = StatusFields<Status> & {
  /** The last result. It stays through later runs and failures. */
  data: Data
  /** The last failure, until the next result. */
  error: Failure
  /** Whichever of `data` and `error` came last. */
  value: Value
  startedAt: StartedAt
  finishedAt: FinishedAt
}

/** No run has started, or the first was cancelled. */
export type AsyncInitial<T, S = AbstractState<T>> = S &
  Fields<'initial', undefined, undefined, undefined, undefined, undefined> & { initialValue?: undefined }

/** A run is under way. */
export type AsyncPending<T, S = AbstractState<T>> = S &
  Fields<'pending', T | undefined, Error | undefined, T | Error | undefined, Date, undefined>

/** The last run gave data. */
export type AsyncFulfilled<T, S = AbstractState<T>> = S & Fields<'fulfilled', T, undefined, T, Date, Date>

/** The last run failed. */
export type AsyncRejected<T, S = AbstractState<T>> = S & Fields<'rejected', T | undefined, Error, Error, Date, Date>

type InAnyStatus<T, S> = AsyncInitial<T, S> | AsyncPending<T, S> | AsyncFulfilled<T, S> | AsyncRejected<T, S>

/** What `useAsync` returns and `<Async>` gives to its children. */
export type AsyncState<T, S extends AbstractState<T> = AbstractState<T>> = InAnyStatus<T, S>

/** `AbstractState` without its functions. */
export type ReducerBaseState<T> = Pick<AbstractState<T>, 'initialValue' | 'counter' | 'promise'>

/** The state as a reducer sees it, without functions. */
export type ReducerAsyncState<T> = InAnyStatus<T, ReducerBaseState<T>>

/** What every action has. */
export interface AbstractAction {
  type: string
  /** Also holds the run's `promise`, and the `debugLabel`. */
  meta: { counter: number; [name: string]: any }
}

/** The `meta` of an action. */
export type Meta = AbstractAction['meta']

/** A run begins. Its function is called only when `payload` is. */
export type Start = AbstractAction & { type: 'start'; payload: () => Promise<void> }

/** The pending run was cancelled. */
export type Cancel = AbstractAction & { type: 'cancel' }

/** A run gave data, or `setData` was called. */
export type Fulfill<T> = AbstractAction & { type: 'fulfill'; payload: T }

/** A run failed, or `setError` was called. */
export type Reject = AbstractAction & { type: 'reject'; payload: Error; error: true }

/** What a `dispatcher` and a `reducer` are given. */
export type AsyncAction<T> = Start | Cancel | Fulfill<T> | Reject
