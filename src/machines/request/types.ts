// The options name the type of the machine, whose input holds the options. So both are in one file.
import type { ActorRefFromLogic, AnyActorRef, AnyStateMachine, EventObject } from 'xstate'
import type { InspectionEvent, ProvidedActor, StateMachine, StateSchema } from 'xstate'
import type { Environment } from '../../environment/Environment'
import type { CancelReason } from '../../errors/classes'
import type { AsyncError, AsyncMeta } from '../../errors/Register'
import type { DelayOptions } from '../../policies/releaseDelay'
import type { RetryOptions } from '../../policies/retry'
import type { PublicEvent } from './events'
import type { ActionName, DelayName, GuardName, Named, TransitionMeta } from './names'
import type { AsyncState, PublicContext, StateMeta } from './state'
import type { Invalidatable, Patch } from './target'
import type { TaskContext } from './task'

/** What happens to a call that is made during a run. */
export type Concurrency = 'restart' | 'queue' | 'queueLatest' | 'drop' | 'once'

/** A function or an observer for XState's inspection events. */
export type Inspector = ((event: InspectionEvent) => void) | { next?: (event: InspectionEvent) => void }

/** Fails attempts at once while a service is down. Made by `createCircuitBreaker`. */
export interface CircuitBreaker {
  readonly actor: AnyActorRef
  /** Not for apps: how an attempt gets through. */
  readonly '~gate': {
    /** The error that an attempt would fail with now, if any. Changes nothing. */
    refusal(): Error | undefined
    /** Lets an attempt through, or throws the refusal. */
    admit(): BreakerTicket
  }
}

/** How an admitted attempt reports back. A stream may succeed, with its first value, and fail later. */
export interface BreakerTicket {
  succeed(): void
  fail(error: unknown): void
  abandon(): void
}

/** Each is called once per run, after the state has changed, and may call any action. */
export interface Callbacks<T, A extends unknown[]> {
  onStart?: (args: A) => unknown
  onSuccess?: (data: T, args: A) => unknown
  onError?: (error: AsyncError, args: A) => unknown
  onCancel?: (reason: CancelReason, args: A) => unknown
  /** Follows `onSuccess` or `onError`. */
  onSettled?: (args: A) => unknown
  /** Called for each failed attempt that will be repeated. */
  onRetry?: (error: AsyncError, attempt: number) => unknown
}

// A new option also goes into `entryOptions` if resources take it, and into `changesPauses` if it pauses a wait.
/** The options that reads and writes have in common. */
export interface CommonOptions<T, A extends unknown[], M> extends DelayOptions, Callbacks<T, A> {
  /** A number of retries, or the long form. Default 0. */
  retry?: number | RetryOptions
  /** Fails an attempt with `TimeoutError` after this many ms; a stream, if it has no value by then. */
  timeout?: number
  /** Runs again this many ms after each run ends. `0` and `false` are off. A failed poll shows in `lastError`. */
  poll?: number | false | ((state: AsyncState<T, A>) => number | false)
  /** Goes on polling while the page is hidden. Retries always do. */
  pollWhenHidden?: boolean
  /** What waits while offline: retries and polls (the default), first attempts too (`true`), or nothing. */
  waitForOnline?: boolean | 'retries'
  /** A circuit breaker, which call sites may share. */
  breaker?: CircuitBreaker
  /** Starts as `success` with this data, for the first args only. */
  initialData?: T
  /** `isLoading` turns true only after this many ms. */
  loadingDelay?: number
  /** `isLoading` stays true for at least this many ms. */
  minLoading?: number
  /** Parts of new plain data that equal the old keep their identity. Default true. */
  shareStructure?: boolean
  /** A hook throws status `error` to the nearest error boundary. */
  throwOnError?: boolean
  /** The name in inspectors. */
  label?: string
  /** The app's own data, passed on untouched to the cache's listeners and run records. */
  meta?: AsyncMeta
  /** An extended chart. Read once. */
  machine?: M
  /** Receives XState's inspection events for this actor. */
  inspect?: Inspector
  /** Replaces the clock, or the random, focus and online sources. Read once. */
  environment?: Partial<Environment>
}

/** The options of a read: work that runs by itself, and may be repeated or abandoned. */
export interface ReadOptions<
  T = unknown,
  A extends unknown[] = unknown[],
  M extends Chart = RequestMachine,
> extends CommonOptions<T, A, M> {
  /** `restart` (the default) aborts the run for the old args; `queueLatest` lets its attempt finish. */
  concurrency?: 'restart' | 'queueLatest'
  /** `false` equals `null` args. */
  enabled?: boolean
  /** `false` skips the first run when there is data. */
  reloadOnMount?: boolean
  /** Reloads in the background on focus: at most every 5 s, or every so many ms. */
  reloadOnFocus?: boolean | number
  /** Reloads in the background when the network comes back. */
  reloadOnReconnect?: boolean
  /** On new args, keeps `data` and sets `isPreviousData`. */
  keepPreviousData?: boolean
  /** Shows as `data` while status is `pending` with none, and sets `isPlaceholder`. A function gets the args. */
  placeholderData?: T | ((...args: A) => T | undefined)
}

/** The options of a write: work that runs only when called. A call keeps the options of the moment it was made. */
export interface WriteOptions<
  T = unknown,
  A extends unknown[] = unknown[],
  M extends Chart = RequestMachine,
> extends CommonOptions<T, A, M> {
  /** What happens to a call that is made during a run. Default `queue`. */
  concurrency?: Concurrency
  /** Unmounting cancels accepted calls, which otherwise finish. */
  cancelOnUnmount?: boolean
  /** Shows this data until the call settles. Must be pure: it may run many times. */
  optimistic?: (data: T | undefined, ...args: A) => T
  /** Puts optimistic layers on other data. Runs once per call. */
  patches?: (patch: Patch<T>, ...args: A) => void
  /** The reads to reload when a run whose task was called ends, however it ends. */
  invalidates?: (...args: A) => Invalidatable | readonly Invalidatable[]
}

/** Options as the chart reads them: those of both kinds, with no type of data or args. */
export type Options = Omit<ReadOptions<unknown, unknown[], AnyRequestMachine>, 'concurrency'> &
  WriteOptions<unknown, unknown[], AnyRequestMachine>

/** The input of `requestMachine` under plain `createActor`. */
export type RequestInput = {
  task(context: TaskContext, ...args: never[]): unknown
  /** Starts with these at once. Without them, the actor waits for a `run` event. */
  args?: readonly unknown[]
} & (
  | { kind?: 'write'; options?: WriteOptions<unknown, unknown[], Chart> }
  | { kind: 'read'; options?: ReadOptions<unknown, unknown[], Chart> }
)

/** What an extension has added to the chart, as types. */
export interface Additions {
  context: object
  event: EventObject
  /** The names of added states inside `active`, and inside `settled`. */
  activeState: string
  settledState: string
  action: string
  guard: string
  delay: string
}

/** The chart as it comes. */
export type NoAdditions = {
  context: object
  event: never
  activeState: never
  settledState: never
  action: never
  guard: never
  delay: never
}

type RequestStateValue<X extends Additions> =
  | 'idle'
  | 'delayed'
  | 'detached'
  | { active: 'running' | 'streaming' | 'backoff' | 'paused' | 'awaitingLayers' | X['activeState'] }
  | { settled: 'success' | 'error' | 'cancelled' | { polling: 'scheduled' | 'paused' } | X['settledState'] }

/** The type of `requestMachine`, and with `X`, of an extension of it. */
export type RequestMachine<X extends Additions = NoAdditions> = StateMachine<
  PublicContext & X['context'],
  PublicEvent | X['event'],
  Record<string, AnyActorRef | undefined>,
  ProvidedActor,
  Named<ActionName | X['action']>,
  Named<GuardName | X['guard']>,
  DelayName | X['delay'],
  RequestStateValue<X>,
  string,
  RequestInput,
  unknown,
  EventObject,
  StateMeta,
  StateSchema,
  TransitionMeta
>

/** `requestMachine`, or any extension of it. */
export type AnyRequestMachine = AnyStateMachine

/**
 * The constraint of each type parameter for a chart: all that has the members of a machine. To check a chart against
 * `AnyRequestMachine`, TypeScript would work out the variance of XState's types, which adds over a second to a build.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- so that it is a machine to XState's own types too
export type Chart = { [Member in keyof AnyStateMachine]: any }

/** The actor that runs the chart `M`. */
export type RequestActor<M extends Chart = RequestMachine> = ActorRefFromLogic<M>

/** The snapshot of the chart `M`. XState's `SnapshotFrom` gives the same, at a far higher cost to the compiler. */
export type SnapshotOf<M extends Chart> = ReturnType<M['resolveState']>

type ExtensionIn<Context> = 0 extends 1 & Context
  ? unknown
  : Context extends { extension: infer Extension }
    ? {
        /** The context that extensions have added to the chart. */
        readonly extension: Readonly<Extension>
      }
    : unknown

/** The field that a state gains if the chart `M` is an extended one. */
export type ExtensionField<M extends Chart> = ExtensionIn<SnapshotOf<M>['context']>

/** The events that an extension has added to the chart `M`. */
export type AddedEvent<M extends Chart> = Exclude<Parameters<M['transition']>[1], { type: PublicEvent['type'] }>

type PathsOf<Value> = Value extends string
  ? Value
  : { [Key in keyof Value & string]: Key | PathsOf<Value[Key]> | `${Key}.${PathsOf<Value[Key]>}` }[keyof Value & string]

/** A state of the chart `M`, by its name (`backoff`) or its path (`active.backoff`). */
export type StateName<M extends Chart> = SnapshotOf<M> extends { value: infer V } ? PathsOf<V> : never
