/* eslint-disable @typescript-eslint/no-explicit-any -- code that was written for React Async's types relies on them */
import type { ReactNode } from 'react'
import type { ChartOptions } from './chartOptions'
import type { AsyncAction, AsyncState, ReducerAsyncState } from './stateTypes'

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
