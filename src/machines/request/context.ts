import type { Layer } from '../../policies/layers'
import { emptyQueue, type Queue } from '../../policies/queue'
import type { Driver } from './effects/Driver'
import type { Waiter } from './events'
import type { Options } from './options'
import type { PublicContext } from './publicContext'
import type { Port } from './target'
import type { Task } from './task'

export type Kind = 'read' | 'write'

/** The user's task and options. */
export interface Config {
  readonly task: Task<unknown, unknown[]>
  readonly options: Options
  /** For the devtools, if `task` is a wrapper: what to call the request. */
  readonly name?: string
}

/** One request to run the task. It waits, runs, and ends once. */
export interface Call {
  readonly id: number
  readonly args: unknown[]
  /** A write keeps the task and options of the moment it was called; a read takes the newest. */
  readonly config?: Config
  readonly isBackground?: boolean
  /** A `loadMore`: this task stands in for the usual one, and its result is appended to the data. */
  readonly pageTask?: Config['task']
  readonly layer?: Layer
  readonly patches?: readonly { port: Port; layer: Layer }[]
  /** Only effects touch these three, so they never change which transition is taken. */
  waiters?: Waiter[]
  runId?: string
  /** Its run began, but was cancelled before its task was called. These are the counters to go back to. */
  heldBack?: Pick<PublicContext, 'runCount' | 'startedAt' | 'attempt'>
}

/** The call under way, and how far it has come. */
export interface Run {
  readonly call: Call
  /** Tells the events of the live attempt from those of earlier ones. */
  readonly attemptId?: number
  readonly hasCalledTask?: boolean
  readonly hasTimeout?: boolean
  /** Stored data has arrived since it began, so from then on it counts as a background run. */
  readonly isRestored?: boolean
  /** Failed attempts since the run began, or since its stream's last value. */
  readonly failures: number
  /** Why the last of them failed. */
  readonly failure?: unknown
  /** The wait before the next attempt, in ms. */
  readonly backoff?: number
  /** The stream's last value, boxed because it may be `undefined`. */
  readonly streamed?: { value: unknown }
  /** A layer was pending at some time during this attempt. */
  readonly overlapsLayer?: boolean
  /** The tick in which a reload started it. */
  readonly tick?: object
}

/** The whole context of the request chart. What it adds is the library's own, and stays out of the public types. */
export interface RequestContext extends PublicContext {
  readonly driver: Driver
  run: Run | undefined
  queue: Queue<Call>
  /** The call that waits for its debounce or throttle, and when its burst began. */
  delayed?: { call: Call; since: number }
  layers: readonly Layer[]
  /** A read is owed, and starts as soon as nothing else is under way. */
  isStale?: boolean
  isDetached?: boolean
  isOffline?: boolean
  isHidden?: boolean
  isPollStopped?: boolean
  /** The wait that `nextRunAt` was worked out from. */
  pollInterval?: number
  /** When polls are counted from, until a run has ended. */
  openedAt?: number
  /** When the last failure's `retryAfter` ends. It holds even if `setData` has cleared that failure. */
  noPollBefore?: number
  focusedAt?: number
  releasedAt?: number
  /** `initialData`, for as long as `reset` goes back to it. */
  initial?: { data: unknown }
  /** What a write's polls repeat. */
  lastConfig?: Config
  /** What `concurrency: 'once'` remembers. */
  successes?: Queue<{ args: unknown[]; result: unknown }>
  hasHadArgs: boolean
  /** The chart comes from `provide` or `extendMachine`, so no shortcut may skip a part of it. */
  isCustomChart?: boolean
}

export const noLayers: readonly Layer[] = []

/** The context before any call. Fields that most requests never use are left out, to keep each actor small. */
export function createContext(driver: Driver): RequestContext {
  const { environment, config } = driver
  const data = config.options.initialData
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
  if (!environment.isOnline()) context.isOffline = true
  if (!environment.isVisible()) context.isHidden = true
  return context
}

/** The options that govern `call`: by default the one under way, and with none, the newest options. */
export function optionsOf(context: RequestContext, call: Call | undefined = context.run?.call): Options {
  return (call?.config ?? context.driver.config).options
}

export function isRead(context: RequestContext): boolean {
  return context.driver.kind === 'read'
}

export function hasWaitingCall(context: RequestContext): boolean {
  return context.queue.size > 0 || !!context.delayed
}

export function isBackground({ call, isRestored }: Run): boolean {
  return !!(call.isBackground || isRestored)
}

/** A read's args have changed since its run began, so the run's result is not for the data on show. */
export function isOutdated(context: RequestContext): boolean {
  return isRead(context) && context.run!.call.args !== context.args
}
