import type { AnyActorRef } from 'xstate'
import type { EnvironmentEvent } from '../../../environment/Environment'
import { resolveEnvironment, type ResolvedEnvironment } from '../../../environment/resolveEnvironment'
import { CancelledError, type CancelReason } from '../../../errors/classes'
import { guarded } from '../../../errors/guarded'
import { isEqual } from '../../../policies/isEqual'
import { isThenable } from '../../../policies/kinds'
import type { Call, CallbackName, ChartEvent, Config, Effects, Kind, Outcome, RequestContext } from '../context'
import { callsOf, createContext, runOf, type Layering, type RunNotice } from '../context'
import type { Source } from '../task'
import type { Options } from '../types'
import { Attempt, type Gate } from './Attempt'
import { handled, Observations } from './Observations'

/** A load that is asked for within this many ms of `onError` is taken to come from it, through a timer or a render. */
const AFTER_CALLBACK = 50

/** The cache that a request belongs to, as far as its driver knows it. */
export interface Supervisor {
  /** Is told of each step, or with no `context`, that the request has left. */
  readonly tracker?: { track(driver: Driver, context?: RequestContext): void }
  /** The request has begun to run, or has stopped. */
  count(driver: Driver, isRunning: boolean): void
  /** Returns whether a listener was notified. */
  emit?(driver: Driver, call: Call, notice: RunNotice): boolean
  /** Returns whether it has taken `start`, to call it later. */
  hold?(driver: Driver, start: () => void): boolean
}

/**
 * The side effects of one request actor, and the options that reach its chart by reference.
 * It decides nothing: the chart's actions tell it what to do, and it reports back with events.
 */
export class Driver implements Effects {
  readonly environment: ResolvedEnvironment
  actor: AnyActorRef | undefined
  attempt: Attempt | undefined
  readonly writes?: Effects['writes']
  layering?: Layering
  carried?: Effects['carried']
  isWatched = true
  cache: unknown
  registry?: Supervisor
  gate?: Gate
  /** For a `FullDriver`: is called after each step, before its effects. Must cause nothing. */
  beforeEffects?: () => void
  #isRunning = false
  observations?: Observations
  #effects?: (() => void)[]
  #stopListening?: () => void
  /** A `cancel` from a callback waits in the mailbox, behind the step that may be about to call a task. */
  #hasCancelInMailbox?: boolean
  /** The callbacks of a load that failed or was cancelled: a load that they ask for is restart number `restarts`. */
  #callbacks?: { restarts: number; areRunning: boolean; failedAt?: number }

  constructor(
    readonly kind: Kind,
    public config: Config,
  ) {
    this.environment = resolveEnvironment(config.options.environment)
  }

  /** The number that a load asked for now has in a row of restarts, if it is one. */
  get restarts(): number | undefined {
    const { restarts, areRunning, failedAt = -Infinity } = this.#callbacks ?? {}
    if (!restarts) return undefined
    return areRunning || Math.abs(this.environment.now() - failedAt) < AFTER_CALLBACK ? restarts : undefined
  }

  /** The same for new args. Typing brings those while a slow `onCancel` runs, so only a failure counts. */
  get restartsByArgs(): number | undefined {
    return this.#callbacks?.areRunning ? undefined : this.restarts
  }

  send(event: ChartEvent): void {
    if (this.actor?.getSnapshot().status !== 'active') return
    if (event.type === 'cancel') this.#hasCancelInMailbox = true
    const isLoad = this.#callbacks && /^(run|reload|invalidate|loadMore|~watch)$/.test(event.type)
    const restarts = isLoad ? this.restarts : event.type === 'setArgs' && this.restartsByArgs
    this.actor.send(restarts ? { ...event, restarts } : event)
  }

  defer(effect: () => void): void {
    ;(this.#effects ??= []).push(effect)
  }

  /** Runs the effects of the step that led to `context`. Events that they send wait in the actor's mailbox. */
  flush(context: RequestContext): void {
    this.track(context)
    const effects = this.#effects
    const { run, isDetached } = context
    this.#effects = undefined
    if (!run) this.#hasCancelInMailbox = false
    effects?.forEach((effect) => effect())
    if ((isDetached && !run) || this.observations?.areOutdated(context)) this.stopObserving()
    this.listen(!isDetached && this.needsEvents(), context)
  }

  track(context?: RequestContext): void {
    if (this.#isRunning !== (this.#isRunning = !!context?.run)) this.registry?.count(this, this.#isRunning)
    this.registry?.tracker?.track(this, context)
  }

  needsEvents(options: Options = this.config.options): boolean {
    return needsEvents(options)
  }

  /** Listens to the environment only while an option needs it. `known` is what the chart believes so far. */
  listen(isNeeded: boolean, known?: RequestContext): void {
    if (isNeeded === !!this.#stopListening) return
    const { environment } = this
    const send = (type: EnvironmentEvent): void => this.send({ type })
    this.#stopListening?.()
    this.#stopListening = isNeeded
      ? (guarded('environment.subscribe', environment.subscribe, send) ?? (() => {}))
      : undefined
    if (!isNeeded || !known) return
    if (!known.isOffline !== environment.isOnline()) send(known.isOffline ? 'online' : 'offline')
    if (!known.isHidden !== environment.isVisible()) send(known.isHidden ? 'visible' : 'hidden')
  }

  startAttempt(context: RequestContext, id: number, undo?: Call['heldBack']): void {
    const { call } = runOf(context)
    // A callback of the run before has cancelled, and a write that is sent cannot be taken back.
    if (undo && this.#hasCancelInMailbox) return void (call.heldBack = undo)
    const attempt = (this.attempt = new Attempt(this, context, id))
    this.whenReady(() => {
      if (undo && attempt.isLive) this.emit(call, { status: 'start' })
      if (undo && attempt.isLive) this.callBack(call, 'onStart', call.args)
      if (attempt.isLive) attempt.start()
    })
  }

  whenReady(start: () => void): void {
    if (!this.registry?.hold?.(this, start)) start()
  }

  abortAttempt(reason: CancelReason | Error): void {
    this.attempt?.abort(reason)
  }

  callBack({ config = this.config }: Call, name: CallbackName, ...args: unknown[]): unknown[] {
    const callback = config.options[name] as ((...args: unknown[]) => unknown) | undefined
    return callback ? [guarded(name, callback, ...args)] : []
  }

  emit(call: Call, notice: RunNotice, hasCalledTask?: boolean): boolean | undefined
  emit(call: Call, notice: RunNotice): boolean | undefined {
    return this.registry?.emit?.(this, call, notice)
  }

  /** Notifies everyone of how a call ended: the cache, its callbacks and then its promises. */
  deliver(call: Call, outcome: Outcome, hasCalledTask?: boolean): void {
    const { args, waiters, restarts = 0 } = call
    const { status } = outcome
    const callBack = (name: CallbackName, ...given: unknown[]): unknown[] => this.callBack(call, name, ...given, args)
    const mayLoop = this.kind === 'read' && status !== 'success'
    const callbacks = (this.#callbacks = mayLoop ? { restarts: restarts + 1, areRunning: true } : undefined)
    let results: unknown[] = []

    this.emit(call, outcome, hasCalledTask)
    if (status === 'cancelled') results = callBack('onCancel', outcome.reason)
    else if (status === 'success') results = [...callBack('onSuccess', outcome.result), ...callBack('onSettled')]
    else if (!outcome.isLoop) results = [...callBack('onError', outcome.error), ...callBack('onSettled')]
    waiters?.forEach((waiter) => {
      if (status === 'success') waiter.resolve(outcome.result)
      else waiter.reject(status === 'error' ? outcome.error : new CancelledError(outcome.reason))
    })

    if (!callbacks) return
    const failedAt = status === 'error' && results.length ? this.environment.now() : undefined
    const end = (): unknown => Object.assign(callbacks, { areRunning: false, failedAt })
    if (results.some(isThenable)) void Promise.allSettled(results).then(end)
    else end()
  }

  /** The `observe` of a task's context. */
  observe(source: Source<unknown>, { isLive, call }: Attempt): Promise<unknown> {
    if (!isLive) return handled(Promise.reject(new CancelledError('cancelled')))
    if (!isEqual(this.observations?.args, call.args)) this.stopObserving()
    this.observations ??= new Observations(call.args, () => this.send({ type: 'source.next' }))
    return handled(this.observations.newest(source))
  }

  stopObserving(): void {
    this.observations?.release()
    this.observations = undefined
  }

  /** A stopped actor takes no more transitions, so what it still holds is let go here, with no callbacks. */
  abandon(context: RequestContext): void {
    this.track()
    this.abortAttempt('cancelled')
    this.stopObserving()
    this.listen(false)
    for (const call of callsOf(context))
      call?.waiters?.forEach((waiter) => waiter.reject(new CancelledError('cancelled')))
  }

  /** Inspectors serialise the context, and this leads back to the actor. */
  toJSON(): unknown {
    return { kind: this.kind, label: this.config.options.label }
  }
}

/** What a handle makes its actor with. */
export interface HandleInput {
  readonly driver: Driver
}

/** Gives a driver its actor, and returns that actor's first context. */
export function adopt({ driver }: HandleInput, actor: AnyActorRef): RequestContext {
  driver.actor = actor
  return createContext(driver)
}

/** Whether these options depend on focus, visibility or the network. */
export function needsEvents({ retry, poll, reloadOnFocus, reloadOnReconnect, waitForOnline }: Options): boolean {
  return !!(retry || poll || reloadOnReconnect || reloadOnFocus || reloadOnFocus === 0 || waitForOnline === true)
}
