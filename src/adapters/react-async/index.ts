'use client'

export { Async, Async as default, createInstance, type AsyncConstructor } from './Async'
export { IfFulfilled, IfInitial, IfPending, IfRejected, IfSettled } from './conditionals'
export type {
  FulfilledChildren,
  FulfilledProps,
  InitialChildren,
  InitialProps,
  PendingChildren,
  PendingProps,
  RejectedChildren,
  RejectedProps,
  SettledChildren,
  SettledProps,
} from './conditionals'
export { FetchError } from './FetchError'
export { globalScope } from './globalScope'
export { ActionTypes, dispatchMiddleware, init, neverSettle, reducer, StatusTypes } from './reducer'
export type {
  AbstractAction,
  AbstractState,
  AsyncAction,
  AsyncChildren,
  AsyncFulfilled,
  AsyncInitial,
  AsyncOptions,
  AsyncPending,
  AsyncProps,
  AsyncRejected,
  AsyncState,
  Cancel,
  DeferFn,
  FetchOptions,
  Fulfill,
  Meta,
  PromiseFn,
  ReducerAsyncState,
  ReducerBaseState,
  Reject,
  Start,
} from './types'
export { useAsync } from './useAsync'
export { useFetch } from './useFetch'
