import { createActor, type AnyActor, type AnyActorRef, type AnyMachineSnapshot, type AnyStateMachine } from 'xstate'
import { catchUp, weakly, type Weak } from '../environment/host'
import { CancelledError } from '../errors/classes'
import { createContext, type ChartEvent, type Config, type Kind } from '../machines/request/context'
import type { RequestContext } from '../machines/request/context'
import { needsEvents, type Driver } from '../machines/request/effects/Driver'
import { startsRunning, type Charts } from '../machines/request/fastPath'
import { changesPauses, pollIntervalOf } from '../machines/request/features/polling'
import { previewFirstLoad, previewRead, type Preview } from '../machines/request/preview'
import type { AsyncState } from '../machines/request/state'
import { idleState, isIn, stateOf, toState } from '../machines/request/toState'
import type { Inspector, Options } from '../machines/request/types'
import { inspectActor, tellInspector } from './inspectActor'
import { registryOf, type Registry } from './Registry'
import { rootScope, type Scope } from './Scope'
import { Spinner, withSpinner } from './Spinner'

type State = AsyncState<unknown>

/** Whoever shows a handle's state: a hook, a cache entry, a pool. */
export interface Owner {
  /** The snapshot or the spinner has changed. The public state may be the same. */
  notify(): void
  /** A hook's: renders its component again. */
  forceRender?(): void
  /** The cache has been reset, and the chart has forgotten its data. */
  onReset?(): void
}

/**
 * The life of one request actor, and its snapshot as public state. Every hook, entry and adapter goes through one.
 * Making a handle has no effect, and the actor is made only when it is first needed.
 */
export class Handle {
  readonly driver: Driver
  life: 'new' | 'started' | 'disposed' = 'new'
  isDetached = false
  /** The options that the chart was last told about. */
  #applied: Options
  #shown?: { of: AnyMachineSnapshot | undefined; state: State }
  #previewed?: { args: unknown; options: Options; preview: Preview }
  #inspector?: Inspector
  #spinner?: Spinner
  #member?: Weak<Handle>
  readonly #charts: Charts
  readonly #parent: AnyActorRef | undefined

  constructor(
    charts: Charts,
    kind: Kind,
    config: Config,
    readonly owner: Owner,
    public scope: Scope = rootScope,
    parent?: AnyActorRef,
  ) {
    this.#charts = charts
    this.#parent = parent
    this.driver = new charts.Driver(kind, config)
    this.#setCache(scope.cache)
    this.#applied = config.options
  }

  /** Reading this makes the actor, but does not start it. */
  get actor(): AnyActor {
    const { whole, fromIdle } = this.#charts
    return (
      (this.driver.actor as AnyActor | undefined) ??
      this.#createActor(this.options.machine ?? (fromIdle && !this.#isInspected() ? fromIdle() : whole))
    )
  }

  get options(): Options {
    return this.driver.config.options
  }

  get snapshot(): AnyMachineSnapshot | undefined {
    return this.driver.actor?.getSnapshot() as AnyMachineSnapshot | undefined
  }

  get context(): RequestContext {
    return (this.snapshot?.context as RequestContext | undefined) ?? createContext(this.driver)
  }

  /** With `send` and `driver`, this makes a handle the target of a write. */
  peek(): RequestContext {
    return this.context
  }

  getState(): State {
    const { snapshot } = this
    const shown = this.#shown
    if (shown && snapshot === shown.of) return shown.state
    const { initialData, machine } = this.options
    if (!snapshot && initialData === undefined && !machine) return idleState
    const state = snapshot ? stateOf(snapshot) : toState(this.context, { phase: 'none' })
    return (this.#shown = { of: snapshot, state: withSpinner(state, this.options, this.#spinner) }).state
  }

  /** The state that `setArgs(args)` will lead to, for a render that comes before it. Changes nothing. */
  preview(args: readonly unknown[] | null, options: Options): State {
    const { state } = this.#previewArgs(args, options)
    // A request that is already on show counts a run only once its task has been called.
    const { runCount } = this.driver.actor ? this.context : state
    return withSpinner({ ...state, args: args ?? undefined, runCount } as State, options, this.#spinner)
  }

  /** Whether the chart is in this state; with `preview`, whether it will be once it has that state's args. */
  matches(state: string, preview?: State): boolean {
    const { options = this.options } = this.#previewed ?? {}
    const snapshot = preview ? this.#previewArgs(preview.args ?? null, options).snapshot : this.snapshot
    if (snapshot) return isIn(snapshot, state)
    return (this.context.hasData ? '.settled.success.' : '.idle.').includes(`.${state}.`)
  }

  send(event: ChartEvent): void {
    this.ensureStarted()
    if (this.life !== 'started')
      return void ('waiter' in event && event.waiter?.reject(new CancelledError('unmounted')))
    // If the `online` event was missed, a new call must not wait for it.
    if ((this.snapshot?.context as RequestContext | undefined)?.isOffline) catchUp()
    this.driver.send(event)
  }

  ensureStarted(): void {
    if (this.life === 'new') this.#start()
  }

  /** `areNew` says that the caller has compared them itself, so the chart must not. */
  setArgs(args: readonly unknown[] | null, areNew = true): void {
    if (args ? !this.startRunning(args) : this.life !== 'new') this.send({ type: 'setArgs', args, areNew })
  }

  /** Acts on a change in `driver.config`, or in the providers, that cannot wait for the next attempt. */
  applyOptions(scope: Scope = this.scope): void {
    const { options } = this
    const applied = this.#applied
    if ((options === applied && scope === this.scope) || this.life === 'disposed') return
    if (scope.cache !== this.driver.cache) this.#setCache(scope.cache)
    const wasInspected = !!(this.scope.inspectors.length || applied.inspect)
    this.scope = scope
    if (this.life === 'started') this.#showToInspectors()
    else if (!wasInspected && this.#isInspected()) this.ensureStarted()
    this.#applied = options
    if (!this.isDetached && needsEvents(options) !== needsEvents(applied)) this.#updateListening()
    if (this.life === 'started' && this.#changesWaits(applied)) this.send({ type: 'poll.plan' })
  }

  /** The owner is there, for the first time or again. */
  attach(): void {
    const wasDetached = this.isDetached
    // A write that has never been called has nothing to forget, and a page may have thousands.
    if (!this.driver.writes || this.options.initialData !== undefined) this.register()
    this.driver.isWatched = true
    this.isDetached = false
    if (this.life === 'new' && (this.driver.actor || this.#isInspected())) return this.#start()
    this.#updateListening()
    if (wasDetached && this.life === 'started') this.send({ type: 'attach' })
  }

  /** Lets the cache's `reset` find it, even at rest or detached. */
  register(): void {
    const registry = this.driver.registry as Registry | undefined
    registry?.members.delete(this.#member as Weak<Handle>)
    // A mounted hook is kept alive anyway.
    registry?.add((this.#member = weakly(this, this.isDetached || !this.owner.forceRender)))
  }

  /** The owner has gone, perhaps to come back. No timer or listener stays, once accepted writes have finished. */
  detach(): void {
    if (this.isDetached) return
    this.driver.isWatched = false
    this.isDetached = true
    if (this.#member) this.register()
    if (this.life === 'started') this.send({ type: 'detach' })
    else this.driver.listen(false)
  }

  /** The actor's observer. */
  next({ context }: { context: RequestContext }): void {
    this.#previewed = undefined
    this.#updateSpinner(context)
    this.driver.flush(context)
    this.owner.notify()
  }

  /** The actor's observer: somebody has stopped it. */
  complete(): void {
    this.life = 'disposed'
    this.#spinner?.hide()
    this.driver.abandon(this.context)
  }

  #setCache(cache: unknown): void {
    const { driver } = this
    driver.track()
    driver.cache = cache
    driver.registry = registryOf(cache)
    if (driver.actor) driver.track(this.context)
    if (this.#member) this.register()
  }

  #previewArgs(args: readonly unknown[] | null, options: Options): Preview {
    const { snapshot: from } = this
    const previewed = this.#previewed
    const plain = args && !from && previewFirstLoad(options)
    if (plain) return plain
    if (previewed?.args === args && previewed.options === options) return previewed.preview
    const events: ChartEvent[] = [{ type: 'setArgs', args, areNew: true }]
    if (this.isDetached) events.push({ type: 'attach' })
    return (this.#previewed = { args, options, preview: previewRead({ ...this.driver.config, options }, events, from) })
      .preview
  }

  /** Takes the fast path to a read's first attempt, if nothing could happen on the way. */
  startRunning(args: readonly unknown[]): boolean {
    const { actor, carried } = this.driver
    if (this.life !== 'new' || actor || carried || this.isDetached) return false
    if (this.#isInspected() || !startsRunning(this.options)) return false
    this.#createActor(this.#charts.fromRunning(), args)
    this.#start()
    return true
  }

  #createActor(machine: AnyStateMachine, args?: readonly unknown[]): AnyActor {
    const { driver } = this
    const input = { driver, args }
    const actor = createActor(machine, {
      id: this.options.label,
      input,
      clock: driver.environment,
      parent: this.#parent,
    })
    actor.subscribe(this)
    return actor
  }

  #start(): void {
    const { actor } = this
    this.life = 'started'
    if (this.driver.writes) this.register()
    this.#showToInspectors()
    if (this.isDetached) actor.send({ type: 'detach' })
    actor.start()
  }

  #showToInspectors(): void {
    const { actor, options } = this
    for (const inspector of this.scope.inspectors) {
      // A child is seen through its parent's system.
      if (!this.#parent) inspectActor(actor, inspector)
      if (options.breaker) inspectActor(options.breaker.actor, inspector)
    }
    if (this.#parent || !options.inspect) return
    inspectActor(actor, (this.#inspector ??= (event) => tellInspector(this.options.inspect, event)))
  }

  #isInspected(): boolean {
    return !!(this.scope.inspectors.length || this.options.inspect)
  }

  #updateListening(): void {
    if (this.driver.needsEvents()) this.driver.listen(true, this.life === 'started' ? this.context : undefined)
    else if (this.life !== 'started' || !this.context.run) this.driver.listen(false)
  }

  #changesWaits(before: Options): boolean {
    const { poll } = this.options
    if (changesPauses(before, this.options)) return true
    if (poll === before.poll) return false
    if (typeof poll !== 'function' || typeof before.poll !== 'function') return true
    // An inline function is new on every render. Only a new answer counts, and a random one is no change.
    const { context } = this
    if (context.run || context.pollStop || !context.args) return false
    const interval = pollIntervalOf(context)
    return interval !== context.pollInterval && interval === pollIntervalOf(context)
  }

  #updateSpinner(context: RequestContext): void {
    const { options } = this
    if (!this.#spinner && !options.loadingDelay && !options.minLoading) return
    this.#spinner ??= new Spinner(this.driver.environment, () => this.#redraw(), this.actor)
    if (context.isDetached) this.#spinner.hide()
    else this.#spinner.update(this.getState().status === 'pending', options)
  }

  #redraw(): void {
    this.#shown = undefined
    this.owner.notify()
  }
}

/** A watcher has joined the entry that owns this handle. */
export function watch(handle: Handle, event: Extract<ChartEvent, { type: '~watch' }>): void {
  const { driver } = handle
  driver.isWatched = true
  handle.isDetached = false
  if (driver.needsEvents()) driver.listen(true, handle.life === 'started' ? handle.context : undefined)
  // A thousand watchers of one key have nothing to tell the chart after the first.
  if ((event.restarts || !handle.startRunning(event.args)) && handle.snapshot?.can(event) !== false) handle.send(event)
}

/** Cancels all, and stops the actor for good. */
export function dispose(handle: Handle): void {
  const { life, driver } = handle
  handle.life = 'disposed'
  if (life !== 'disposed') driver.listen(false)
  if (life !== 'started') return
  const { actor } = handle
  // Stopping empties the mailbox, so it has to wait until the last event has been taken.
  actor.subscribe(({ context }: { context: RequestContext }) => context.isDetached && !context.run && actor.stop())
  driver.send({ type: 'cancel' })
  driver.send({ type: 'detach' })
}

/** Whether `applyOptions` has anything to do. The chart reads all other options as it needs them. */
export function mustApply(before: Options, after: Options): boolean {
  return (
    before !== after &&
    (before.poll !== after.poll ||
      changesPauses(before, after) ||
      before.breaker !== after.breaker ||
      !before.inspect !== !after.inspect ||
      needsEvents(before) !== needsEvents(after))
  )
}
