import type { ReactElement, ReactNode } from 'react'
import type { AsyncFulfilled, AsyncInitial, AsyncPending, AsyncRejected, AsyncState } from './types'

type Children<Args extends unknown[]> = ReactNode | ((...args: Args) => ReactNode)

/** The children of `IfInitial`. */
export type InitialChildren<T> = Children<[state: AsyncInitial<T>]>
/** The children of `IfPending`. */
export type PendingChildren<T> = Children<[state: AsyncPending<T>]>
/** The children of `IfFulfilled`. */
export type FulfilledChildren<T> = Children<[data: T, state: AsyncFulfilled<T>]>
/** The children of `IfRejected`. */
export type RejectedChildren<T> = Children<[error: Error, state: AsyncRejected<T>]>
/** The children of `IfSettled`. */
export type SettledChildren<T> = Children<[state: AsyncFulfilled<T> | AsyncRejected<T>]>

/** The props of `Async.Initial`. */
export interface InitialProps<T> {
  children?: InitialChildren<T>
  /** Goes on showing until there is data. */
  persist?: boolean
}

/** The props of `Async.Pending`. */
export interface PendingProps<T> {
  children?: PendingChildren<T>
  /** Shows only while there is neither data nor an error. */
  initial?: boolean
}

/** The props of `Async.Fulfilled`. */
export interface FulfilledProps<T> {
  children?: FulfilledChildren<T>
  /** Goes on showing for as long as there is data. */
  persist?: boolean
}

/** The props of `Async.Rejected`. */
export interface RejectedProps<T> {
  children?: RejectedChildren<T>
  /** Goes on showing for as long as there is an error. */
  persist?: boolean
}

/** The props of `Async.Settled`. */
export interface SettledProps<T> {
  children?: SettledChildren<T>
  /** Goes on showing during later runs. */
  persist?: boolean
}

type WithState<T> = { state: AsyncState<T> }

function showIf(condition: unknown, children: Children<never>, ...args: unknown[]): ReactElement {
  if (!condition) return <></>
  return <>{typeof children === 'function' ? children(...(args as never)) : children}</>
}

/**
 * Shows its children before any run.
 *
 * @example
 * <IfInitial state={state}>Press Search to begin.</IfInitial>
 */
export function IfInitial<T>({ state, persist, children }: InitialProps<T> & WithState<T>): ReactElement {
  return showIf(state?.isInitial || (persist && !state?.data), children, state ?? {})
}

/**
 * Shows its children during a run.
 *
 * @example
 * <IfPending state={state} initial>Loading…</IfPending>
 */
export function IfPending<T>({ state, initial, children }: PendingProps<T> & WithState<T>): ReactElement {
  return showIf(state?.isPending && !(initial && state.value), children, state)
}

/**
 * Shows its children when the last run gave data.
 *
 * @example
 * <IfFulfilled state={state}>{(user) => user.name}</IfFulfilled>
 */
export function IfFulfilled<T>({ state, persist, children }: FulfilledProps<T> & WithState<T>): ReactElement {
  return showIf(state?.isFulfilled || (persist && state?.data), children, state?.data, state)
}

/**
 * Shows its children when the last run failed.
 *
 * @example
 * <IfRejected state={state}>{(error) => error.message}</IfRejected>
 */
export function IfRejected<T>({ state, persist, children }: RejectedProps<T> & WithState<T>): ReactElement {
  return showIf(state?.isRejected || (persist && state?.error), children, state?.error, state)
}

/**
 * Shows its children when the last run has ended, either way.
 *
 * @example
 * <IfSettled state={state}>{({ reload }) => <button onClick={reload}>Again</button>}</IfSettled>
 */
export function IfSettled<T>({ state, persist, children }: SettledProps<T> & WithState<T>): ReactElement {
  return showIf(state?.isSettled || (persist && state?.value), children, state)
}
