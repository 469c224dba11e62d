import { createActor, type AnyActor, type AnyActorRef, type AnyMachineSnapshot, type AnyStateMachine } from 'xstate'
import { CancelledError } from '../errors/classes'
import { setArgs } from '../machines/request/actions/args'
import { pollIntervalOf } from '../machines/request/actions/polling'
import { createContext, type Config, type Kind, type RequestContext } from '../machines/request/context'
import { Driver, needsNews } from '../machines/request/effects/Driver'
import type { ChartEvent } from '../machines/request/events'
import type { Inspector, Options } from '../machines/request/options'
import { requestMachine } from '../machines/request/requestMachine'
import { runningMachine, startsRunning } from '../machines/request/runningMachine'
import type { AsyncState, StateMeta } from '../machines/request/state'
import type { Port } from '../machines/request/target'
import { activeState, toState, unstartedState } from '../machines/request/toState'
import { inspectActor, tellInspector } from './inspectActor'
import { rootScope, type Scope } from './Scope'
import { Spinner, withSpinner } from './Spinner'

type State = AsyncState<unknown>

/** Whoever shows a handle's state: a hook, a cache entry, a pool. */
export interface Owner {
  /** The snapshot or the spinner has changed. The public state may be the same. */
  notify(): void
  /** The same for the snapshot, but before the effects of that step have run. Must cause nothing. */
  beforeEffects?(): void
}

/**
 * The life of one request actor, and its snapshot as public state. Every hook, entry and adapter goes through one.
 * Making a handle has no effect, and the actor is made only when it is first needed.
 */
export class Handle {
  declare readonly driver: Driver
  declare private readonly owner: Owner
  declare private scope: Scope
  declare private readonly parent?: AnyActorRef
  declare private life: 'new' | 'started' | 'disposed'
  declare private isDetached: boolean
  /** The options that the chart was last told about. */
  declare private applied: Options
  declare private state: State | undefined
  declare private stateOf: AnyMachineSnapshot | undefined
  declare private inspector?: Inspector
  declare private spinner?: Spinner

  constructor(kind: Kind, config: Config, owner: Owner, scope: Scope = rootScope, parent?: AnyActorRef) {
    this.driver = new Driver(kind, config)
    this.owner = owner
    this.scope = scope
    this.life = 'new'
    this.isDetached = false
    this.applied = config.options
    this.state = this.stateOf = undefined
    if (scope.cache) this.driver.cache = scope.cache
    if (parent) this.parent = parent
  }

  /** Reading this makes the actor, but does not start it. */
  get actor(): AnyActor {
    return (this.driver.actor as AnyActor) ?? this.createActor(this.options.machine ?? requestMachine)
  }

  get options(): Options {
    return this.driver.config.options
  }

  get context(): RequestContext {
    return (this.driver.actor?.getSnapshot() as { context: RequestContext })?.context ?? createContext(this.driver)
  }

  get port(): Port {
    return { send: (event) => this.send(event), peek: () => this.context }
  }

  getState(): State {
    const snapshot = this.driver.actor?.getSnapshot() as AnyMachineSnapshot | undefined
    if (this.state && snapshot === this.stateOf) return this.state
    if (!snapshot && this.options.initialData === undefined) return unstartedState('idle')
    this.stateOf = snapshot
    const meta: StateMeta = snapshot ? (activeState(snapshot).meta as StateMeta) : { phase: 'none' }
    return (this.state = withSpinner(toState(this.context, meta), this.options, this.spinner))
  }

  /** The state that `setArgs(args)` will lead to, for a render that comes before it. Changes nothing. */
  preview(args: readonly unknown[] | null, options: Options): State {
    const isPlain = !this.driver.actor && options.initialData === undefined && !options.loadingDelay
    if (args && isPlain) return { ...unstartedState('pending'), args: args as unknown[] }
    const context = { ...this.context, run: undefined, delayed: undefined }
    const isDelayed = context.hasHadArgs && options.debounce !== undefined
    setArgs(context, args, options)
    const isFetching = !!args && !(context.hasData && options.reloadOnMount === false)
    const state = toState(context, { phase: isFetching ? (isDelayed ? 'delayed' : 'running') : 'none' })
    return withSpinner(Object.assign(state, { isFetching }), options, this.spinner)
  }

  /** Whether the chart is in this state; with `preview`, whether it will be once it has that state's args. */
  matches(state: string, preview?: State): boolean {
    const snapshot = !preview && (this.driver.actor?.getSnapshot() as AnyMachineSnapshot | undefined)
    const path = snapshot ? activeState(snapshot).path.join('.') : pathOfUnstarted(preview ?? this.getState())
    return `.${path}.`.includes(`.${state}.`)
  }

  send(event: ChartEvent): void {
    this.ensureStarted()
    if (this.life !== 'started')
      return void ('waiter' in event && event.waiter?.reject(new CancelledError('unmounted')))
    // With no owner and no run, the chart has had no news of the network.
    if (this.isDetached && 'config' in event && needsNews(this.options)) this.driver.listen(true, this.context)
    this.driver.send(event)
  }

  ensureStarted(): void {
    if (this.life === 'new') this.start()
  }

  /** `areNew` says that the caller has compared them itself, so the chart must not. */
  setArgs(args: readonly unknown[] | null, areNew = true): void {
    const isPlain = !this.driver.actor && !this.isDetached && !this.isInspected() && startsRunning(this.options)
    if (args && isPlain && this.life === 'new') {
      this.createActor(runningMachine(), args)
      this.start()
    } else if (args || this.life !== 'new') {
      this.send({ type: 'setArgs', args, areNew })
    }
  }

  /** Acts on a change in `driver.config`, or in the providers, that cannot wait for the next attempt. */
  applyOptions(scope: Scope = this.scope): void {
    const { options, applied } = this
    if ((options === applied && scope === this.scope) || this.life === 'disposed') return
    if (scope.cache !== this.scope.cache) this.driver.cache = scope.cache
    const wasInspected = !!(this.scope.inspectors.length || applied.inspect)
    this.scope = scope
    if (this.life === 'started') this.showToInspectors()
    else if (!wasInspected && this.isInspected()) this.ensureStarted()
    this.applied = options
    if (!this.isDetached && needsNews(options) !== needsNews(applied)) this.updateListening()
    if (this.life === 'started' && this.changesWaits(applied)) this.send({ type: 'poll.plan' })
  }

  /** The owner is there, for the first time or again. */
  attach(): void {
    const wasDetached = this.isDetached
    this.driver.isWatched = true
    this.isDetached = false
    if (this.life === 'new' && (this.driver.actor || this.isInspected())) return this.start()
    this.updateListening()
    if (wasDetached && this.life === 'started') this.send({ type: 'attach' })
  }

  /** The owner has gone, perhaps to come back. No timer or listener stays, once accepted writes have finished. */
  detach(): void {
    if (this.isDetached) return
    this.driver.isWatched = false
    this.isDetached = true
    if (this.life === 'started') this.send({ type: 'detach' })
    else this.driver.listen(false)
  }

  /** Cancels all, and stops the actor for good. */
  dispose(): void {
    if (this.life === 'disposed') return
    const wasStarted = this.life === 'started'
    this.life = 'disposed'
    this.driver.listen(false)
    if (!wasStarted) return
    this.driver.send({ type: 'cancel' })
    this.driver.send({ type: 'detach' })
  }

  /** The actor's observer. */
  next({ context }: { context: RequestContext }): void {
    this.owner.beforeEffects?.()
    this.updateSpinner(context)
    this.driver.flush(context)
    this.owner.notify()
    // Stopping empties the mailbox, so it has to wait until the last event has been taken.
    if (this.life === 'disposed' && context.isDetached && !context.run && !this.parent) this.actor.stop()
  }

  /** The actor's observer: somebody has stopped it. */
  complete(): void {
    this.life = 'disposed'
    this.spinner?.hide()
    this.driver.abandon()
  }

  private createActor(machine: AnyStateMachine, args?: readonly unknown[]): AnyActor {
    const { driver, parent } = this
    const actor = createActor(machine, {
      id: this.options.label,
      input: { driver, args },
      clock: driver.environment,
      parent,
    })
    actor.subscribe(this)
    return actor
  }

  private start(): void {
    const { actor } = this
    this.life = 'started'
    this.showToInspectors()
    if (this.isDetached) actor.send({ type: 'detach' })
    actor.start()
  }

  private showToInspectors(): void {
    const { actor, options } = this
    for (const inspector of this.scope.inspectors) {
      // A child is heard through its parent's system.
      if (!this.parent) inspectActor(actor, inspector)
      if (options.breaker) inspectActor(options.breaker.actor, inspector)
    }
    if (this.parent || !options.inspect) return
    inspectActor(actor, (this.inspector ??= (event) => tellInspector(this.options.inspect, event)))
  }

  private isInspected(): boolean {
    return !!(this.scope.inspectors.length || this.options.inspect)
  }

  private updateListening(): void {
    if (needsNews(this.options)) this.driver.listen(true, this.life === 'started' ? this.context : undefined)
    else if (this.life !== 'started' || !this.context.run) this.driver.listen(false)
  }

  private changesWaits(before: Options): boolean {
    const { poll, pollWhenHidden, waitForOnline } = this.options
    if (pollWhenHidden !== before.pollWhenHidden || waitForOnline !== before.waitForOnline) return true
    if (poll === before.poll) return false
    if (typeof poll !== 'function' || typeof before.poll !== 'function') return true
    // An inline function is new on every render. Only a new answer counts, and a random one is not news.
    const { context } = this
    if (context.run || context.isPollStopped || !context.args) return false
    const interval = pollIntervalOf(context)
    return interval !== context.pollInterval && interval === pollIntervalOf(context)
  }

  private updateSpinner(context: RequestContext): void {
    const { options } = this
    if (!this.spinner && !options.loadingDelay && !options.minLoading) return
    this.spinner ??= new Spinner(this.driver.environment, () => this.redraw(), this.actor)
    if (context.isDetached) this.spinner.hide()
    else this.spinner.update(this.getState().status === 'pending', options)
  }

  private redraw(): void {
    this.state = undefined
    this.owner.notify()
  }
}

/** Whether `applyOptions` has anything to do. The chart reads all other options as it needs them. */
export function mustApply(before: Options, after: Options): boolean {
  return (
    before !== after &&
    (before.poll !== after.poll ||
      before.pollWhenHidden !== after.pollWhenHidden ||
      before.waitForOnline !== after.waitForOnline ||
      before.breaker !== after.breaker ||
      !before.inspect !== !after.inspect ||
      needsNews(before) !== needsNews(after))
  )
}

function pathOfUnstarted({ status, phase }: State): string {
  if (phase === 'none') return status === 'success' ? 'settled.success' : 'idle'
  return phase === 'running' ? 'active.running' : 'delayed'
}
