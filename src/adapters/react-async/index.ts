'use client'

export { Async, Async as default } from './Async'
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
export { createInstance, type AsyncConstructor } from './createInstance'
export { dispatchMiddleware } from './dispatchMiddleware'
export { FetchError } from './FetchError'
export { globalScope } from './globalScope'
export { neverSettle } from './neverSettle'
export type { AsyncChildren, AsyncOptions, AsyncProps, DeferFn, FetchOptions, PromiseFn } from './optionTypes'
export { ActionTypes, init, reducer, StatusTypes } from './reducer'
export type {
  AbstractAction,
  AbstractState,
  AsyncAction,
  AsyncFulfilled,
  AsyncInitial,
  AsyncPending,
  AsyncRejected,
  AsyncState,
  Cancel,
  Fulfill,
  Meta,
  ReducerAsyncState,
  ReducerBaseState,
  Reject,
  Start,
} from './stateTypes'
export { useAsync } from './useAsync'
export { useFetch } from './useFetch'
