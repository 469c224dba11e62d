// What the chart holds and is sent, beyond what the public types show.
import type { AnyActorRef, AnyStateMachine } from 'xstate'
import type { ResolvedEnvironment } from '../../environment/resolveEnvironment'
import type { CancelReason } from '../../errors/classes'
import type { ArgsIndex } from '../../policies/argsIndex'
import type { Freshness, FreshnessRules, Restored } from '../../policies/freshness'
import { emptyQueue, toArray, type Queue } from '../../policies/queue'
import type { Change, Layer } from '../layer/layers'
import type { PublicEvent, Waiter } from './events'
import type { PublicContext } from './state'
import type { Task } from './task'
import type { Callbacks, Options } from './types'

export type Kind = 'read' | 'write'

export type CallbackName = keyof Callbacks<unknown, unknown[]>

/** The user's task and options. The rest is for an owner that stands between them and the chart. */
export interface Config {
  readonly task: Task<unknown, unknown[]>
  readonly options: Options
  /** What the devtools call a task that wraps the user's. */
  readonly name?: string
  /** Data is fresh for this many ms. Default 0. */
  readonly staleTime?: number
  /** Without these, data is never fresh, and none is restored. */
  readonly freshness?: FreshnessRules
  /** For a list of pages: the cursors of data that takes the place of what was there `before`. */
  readonly cursorsFor?: (data: unknown, before: Freshness) => Freshness['cursors']
  /** The args that the task gets, if they may be newer than the call's. An extension's win over them. */
  readonly newestArgs?: unknown[]
  /** Calls the callbacks of this name in place of those in `options`, and returns what each returned. */
  callBack?(name: CallbackName, args: unknown[]): unknown[]
  onOutcome?(outcome: Outcome, call: Call): void
  /** Calls `start` when the task may be called. */
  whenReady?(start: () => void): void
}

/** How a write reaches the request behind one of its targets. */
export interface TargetRef {
  send(event: EventOf<`layer.${'apply' | 'confirm' | 'rollback'}` | 'invalidate'>): void
  /** The request's data now, if the target stands for one request. */
  peek?(): Pick<PublicContext, 'hasData' | 'data'> | undefined
  /** That of a hook's request, which may not have `layering` yet. */
  readonly driver?: Effects
}

/** What layers do to the context of their target. */
export interface Layering {
  apply(context: RequestContext, event: EventOf<'layer.apply'>): void
  confirm(context: RequestContext, event: EventOf<'layer.confirm'>): void
  rollBack(context: RequestContext, event: EventOf<'layer.rollback'>): void
  /** Puts the layers on other data, or on none. */
  move(context: RequestContext, value: { data: unknown } | undefined): void
}

/** One more page for a list. */
export interface PageLoad {
  readonly direction: 'next' | 'previous'
  /** Whether this page follows on from data that takes the place of what was there `before`. */
  follows(data: unknown, before: Freshness): boolean
  /** The list with the result of this page. */
  addTo(known: Freshness, result: unknown): unknown
}

/** One request to run the task. It waits, runs, and ends once. */
export interface Call {
  readonly id: number
  readonly args: unknown[]
  /** Of its args, if it was made under `concurrency: 'once'`. */
  readonly hash?: number
  /** A write keeps the task and options of the moment it was called; a read takes the newest. */
  readonly config?: Config
  /** Stands in for the usual task in this call alone, and not in the reloads and polls that repeat its args. */
  readonly task?: Config['task']
  readonly isBackground?: boolean
  /** A `loadMore`: the task loads only this page, which is added to the data. */
  readonly page?: PageLoad
  readonly layer?: Change
  readonly patches?: readonly { target: TargetRef; layer: Change }[]
  /** How many loads in a row, up to this one, the callbacks of a failed or cancelled load have asked for. */
  readonly restarts?: number
  /** Only effects touch these, so they never change which transition is taken. */
  waiters?: Waiter[]
  runId?: string
  beganAt?: number
  /** Its run began, but was cancelled before its task was called. These are the counters to go back to. */
  heldBack?: Pick<PublicContext, 'runCount' | 'startedAt' | 'attempt'>
}

/** What the listeners of a cache are notified of. */
export type RunNotice = Outcome | { status: 'start' } | { status: 'retry'; error: unknown }

/** How a call ended. */
export type Outcome =
  | { status: 'success'; result: unknown }
  /** `isShown`: it became status `error`. `isLoop`: the callbacks caused it, so they are not called. */
  | { status: 'error'; error: unknown; isShown: boolean; isLoop?: boolean }
  /** `hasNewData`: data that was set has taken the place of its result. */
  | { status: 'cancelled'; reason: CancelReason; hasNewData?: boolean }

/** The args that an extension has put in place of a call's own. Other args are another request, with its own `runId`. */
export type Revision = Pick<Call, 'args' | 'runId'>

/** A run that an extension holds, and may end with a result. */
export interface Held {
  readonly phase: 'held'
  readonly overlapsLayer: boolean
  /** What the attempt resolved with, or with `isData`, what the extension has given in its place. */
  readonly result?: { readonly value: unknown; readonly isData?: boolean }
  /** A function of a transition threw, so the run must fail. */
  readonly hasThrown?: boolean
}

/** Where a run is: before an attempt, in one, in the wait before the next, or with an extension. */
export type Stage =
  | { readonly phase: 'waiting' }
  /** `id` tells its events from those of earlier attempts. `overlapsLayer`: a layer was pending at some time in it. */
  | { readonly phase: 'attempt'; readonly id: number; readonly hasTimer: boolean; readonly overlapsLayer: boolean }
  /** `awaitsNetwork`: an `online` event ends the wait. */
  | { readonly phase: 'backoff'; readonly wait: number; readonly awaitsNetwork: boolean }
  | Held

/** The call under way, and how far it has come. */
export interface Run {
  readonly call: Call
  readonly stage: Stage
  /** It leaves `status` alone: so does its call, or restored data has arrived since it began. */
  readonly isBackground: boolean
  readonly isPoll?: boolean
  readonly hasCalledTask: boolean
  /** Failed attempts since the run began, or since its stream's last value. */
  readonly failures: number
  /** The last failure, and when its `retryAfter` ends. */
  readonly failure?: { readonly error: unknown; readonly retryAt?: number }
  /** Failed attempts that were blamed on the network, and used up no retry. */
  readonly excused?: number
  /** The stream's last value, boxed because it may be `undefined`. */
  readonly streamed?: { value: unknown }
  /** The tick in which a reload started it. */
  readonly tick?: object
  readonly revision?: Revision
}

/** What an action can do. */
export interface Stepper {
  readonly context: RequestContext
  raise(event: ChartEvent): void
  defer(effect: () => void): void
}

/** What a write adds to the life of each call. */
export interface WriteRules {
  /** The event that submits a new call, with its layers, or that fails it if one of them throws. */
  submit(context: RequestContext, event: EventOf<'run'>, type: 'call.delay' | 'call.release'): ChartEvent
  accept(step: Stepper, call: Call): void
  end(step: Stepper, calls: readonly Call[], outcome: Outcome): void
}

/** The side effects that an action may ask for, and the options, which reach the chart by reference. */
export interface Effects {
  readonly kind: Kind
  readonly environment: ResolvedEnvironment
  readonly config: Config
  readonly actor: AnyActorRef | undefined
  readonly writes?: WriteRules
  layering?: Layering
  /** What the context starts with: data that an entry had before, or the context of the actor that it replaces. */
  carried?: Partial<RequestContext>
  /** Set while the task observes a source. */
  readonly observations?: object
  /** Somebody can see the state. It changes a microtask before the chart is told of an unmount. */
  readonly isWatched: boolean
  /** The cache that resource keys in `patches` and `invalidates` belong to. */
  readonly cache: unknown
  /** Set if the actor was made with plain XState, and no handle runs it. */
  readonly input?: { readonly args?: readonly unknown[] }
  defer(effect: () => void): void
  send(event: ChartEvent): void
  /** `undo` is given for a run's first attempt: the counters to go back to if the task is not called after all. */
  startAttempt(context: RequestContext, id: number, undo?: Call['heldBack']): void
  abortAttempt(reason: CancelReason | Error): void
  callBack(call: Call, name: CallbackName, ...args: unknown[]): unknown[]
  /** Notifies the listeners of the request's cache, and returns whether there were any. */
  emit(call: Call, notice: RunNotice, hasCalledTask?: boolean): boolean | undefined
  deliver(call: Call, outcome: Outcome, hasCalledTask?: boolean): void
  /** These two are for an entry, whose data has an age. Other data is never fresh. */
  noteArrival?(context: RequestContext): void
  isFresh?(context: RequestContext): boolean
  stopObserving(): void
}

/** The whole context of the request chart. Each group of fields is written by the file that it names. */
export interface RequestContext extends PublicContext, Freshness {
  readonly driver: Effects

  // ../extend
  extension?: object

  // run.ts
  run: Run | undefined
  /** When the `retryAfter` of the last run's failure ends. It holds even if `setData` has cleared that failure. */
  retryAt?: number
  pollCount?: number

  // features/calls.ts; run.ts empties the first two
  queue: Queue<Call>
  /** The call that waits for its debounce or throttle, and when its burst began; or for a watcher's `wait`. */
  delayed?: { call: Call; since?: number; wait?: number }
  releasedAt?: number
  /** What a write's polls repeat. */
  lastConfig?: Config

  // features/args.ts
  hasHadArgs: boolean
  /** `initialData`, for as long as `reset` goes back to it. */
  initial?: { data: unknown }

  // features/attempt.ts; `reset` forgets them
  /** What `concurrency: 'once'` remembers. */
  successes?: ArgsIndex<{ args: unknown[]; result: unknown }>
  /** Its calls that have been queued, and have yet to end. `reset` leaves them. */
  queuedOnce?: ArgsIndex<Call>

  // features/optimistic.ts, with `cursors`
  layers: readonly Layer[]
  confirmedAt?: number

  // features/freshness.ts, with the fields of `Freshness`
  /** A read starts as soon as nothing else is under way. */
  needsReload?: boolean
  /** The tick in which the last load began. */
  loadTick?: object
  /** A watcher has started a load by joining just after one failed. */
  hasWatcherRetried?: boolean
  focusedAt?: number

  // features/polling.ts
  /** What starts polling again: any load or new polling watcher, or only a call. */
  pollStop?: 'load' | 'call'
  /** The wait that `nextRunAt` was worked out from. */
  pollInterval?: number
  /** When polls are counted from, until a run has ended. */
  openedAt?: number

  // features/surroundings.ts
  isDetached?: boolean
  isOffline?: boolean
  isHidden?: boolean
}

/** What some public events also carry, for the library alone. */
interface Internals {
  run: { config?: Config; task?: Config['task']; restarts?: number }
  reload: { config?: Config; restarts?: number }
  invalidate: { restarts?: number }
  setArgs: { restarts?: number }
  cancel: { pollStop?: RequestContext['pollStop'] }
  /** An updater has made `data` of the old data, so it is no updater itself. */
  setData: { isEdit?: boolean }
  restore: { freshness?: Partial<Freshness> }
  'layer.apply': { layer: Change }
  /** `onBusy` is called if the page cannot start now. */
  loadMore: { page?: PageLoad; waiter?: Waiter; onBusy?: () => void; restarts?: number }
  'call.delay': { call: Call }
  'call.release': { call: Call; isAccepted?: boolean }
  'call.fail': { call: Call }
}

type WithInternals<E> = E extends { type: keyof Internals } ? E & Internals[E['type']] : E

/** What a cache sends to its entries, and to the other requests that belong to it. */
type CacheEvent =
  | {
      type: '~watch'
      args: readonly unknown[]
      /** The data that the watcher needs a load for: any but fresh, only missing or invalidated, or all. */
      loads: 'ifStale' | 'ifInvalid' | 'always'
      /** That load may wait this many ms, for the watcher's debounce. */
      wait?: number
      polls?: boolean
      restarts?: number
    }
  | { type: '~offer'; restored: Restored }
  /** `added` is the context that extensions start with. */
  | { type: '~forget'; restarts?: number; added?: object }
  | { type: '~withdraw'; callId: number }

/** Every event of the chart, as its guards and actions see it. */
export type ChartEvent = WithInternals<PublicEvent> | CacheEvent

export type EventOf<Type extends ChartEvent['type']> = Extract<ChartEvent, { type: Type }>

export const noLayers: readonly Layer[] = []

/** The context before any call. Fields that most requests never use are left out, to keep each actor small. */
export function createContext(driver: Effects): RequestContext {
  const { environment, config } = driver
  const { initialData: data, machine } = config.options
  const hasData = data !== undefined
  const context: RequestContext = {
    status: hasData ? 'success' : 'idle',
    data,
    confirmed: data,
    hasData,
    updatedAt: undefined,
    args: undefined,
    attempt: 0,
    runCount: 0,
    startedAt: undefined,
    finishedAt: undefined,
    driver,
    run: undefined,
    queue: emptyQueue,
    layers: noLayers,
    hasHadArgs: false,
  }
  if (hasData) context.initial = { data }
  if (machine) context.extension = firstExtensionOf(machine)
  if (!environment.isOnline()) context.isOffline = true
  if (!environment.isVisible()) context.isHidden = true
  return Object.assign(context, driver.carried)
}

/** The first values of the context that extensions have added to a chart. The function that makes its context has them. */
export function firstExtensionOf(machine: AnyStateMachine | undefined): object | undefined {
  return (machine?.config.context as { extension?: object } | undefined)?.extension
}

let lastId = 0

/** Unique among calls and attempts. */
export const nextId = (): number => ++lastId

export function createCall(args: readonly unknown[] = [], waiter?: Waiter, config?: Config, task?: Call['task']): Call {
  return { id: nextId(), args: args as unknown[], config, task, waiters: waiter && [waiter] }
}

/** The options that govern `call`: by default the one under way, and with none, the newest options. */
export function optionsOf(context: RequestContext, call: Call | undefined = context.run?.call): Options {
  return (call?.config ?? context.driver.config).options
}

export function now(context: RequestContext): number {
  return context.driver.environment.now()
}

export function isRead(context: RequestContext): boolean {
  return context.driver.kind === 'read'
}

export function hasWaitingCall(context: RequestContext): boolean {
  return context.queue.size > 0 || !!context.delayed
}

/** The call under way, and those that wait. The first and the last may be missing. */
export function callsOf({ run, queue, delayed }: RequestContext): (Call | undefined)[] {
  return [run?.call, ...toArray(queue), delayed?.call]
}

/** A run is under way that loads all the data, and not just a further page. */
export function isLoadingAll({ run }: RequestContext): boolean {
  return !!run && !run.call.page
}

/** For what happens only inside `active`. The model checker shows that there is a run exactly there. */
export function runOf(context: RequestContext): Run {
  return context.run as Run
}

/** A read's args have changed since its run began, so the run's result is not for the data on show. */
export function isOutdated(context: RequestContext): boolean {
  return isRead(context) && runOf(context).call.args !== context.args
}
