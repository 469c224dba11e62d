import { createActor, type Actor } from 'xstate'
import { randomId } from '../environment/host'
import { resolveEnvironment } from '../environment/resolveEnvironment'
import { guarded } from '../errors/guarded'
import { laneMachine } from '../machines/pool/laneMachine'
import { poolMachine } from '../machines/pool/poolMachine'
import type { PoolMachine } from '../machines/pool/types'
import type { Config } from '../machines/request/context'
import { needsEvents } from '../machines/request/effects/Driver'
import type { Waiter } from '../machines/request/events'
import { changesPauses } from '../machines/request/features/polling'
import type { Inspector, Options } from '../machines/request/types'
import { requestMachine } from '../machines/request/machine'
import type { Owner } from './Handle'
import { inspectActor, tellInspector } from './inspectActor'
import { Lane, type LaneOwner } from './Lane'
import { LaneTable } from './LaneTable'
import type { Scope } from './Scope'

export interface PoolConfig extends Config {
  readonly options: Options & { key?: (...args: unknown[]) => unknown; limit?: number }
}

/** To stop an actor, XState visits every timer of its system. So that waits while many lanes may have one. */
const MAX_BUSY_TO_SWEEP = 100
const MAX_RETIRED = 10_000

const ignore = (): void => {}

/** The life of a pool's actor and of its lanes. Making one has no effect. */
export class Pool implements LaneOwner {
  readonly table = new LaneTable()
  readonly lanes = new Map<unknown, Lane>()
  scope: Scope
  config: PoolConfig
  isDetached = false
  isWatched = true
  readonly #owner: Owner
  /** The options that are read once. */
  readonly #first: Options
  /** The options that the charts were last told about. */
  #applied: PoolConfig['options']
  #root: Actor<PoolMachine> | undefined
  #inspector: Inspector | undefined
  #stopListening: (() => void) | undefined
  #callCount = 0
  #isStarted = false
  #isSweepPlanned = false

  constructor(config: PoolConfig, owner: Owner, scope: Scope) {
    this.config = config
    this.#owner = owner
    this.scope = scope
    this.#first = this.#applied = config.options
  }

  /** Reading this makes the actor, but does not start it. */
  get actor(): Actor<PoolMachine> {
    const { label, environment } = this.#first
    const { limit } = this.#applied
    return (this.#root ??= createActor(poolMachine, {
      id: label,
      input: { limit },
      clock: resolveEnvironment(environment),
    }))
  }

  run(args: unknown[], waiter?: Waiter): void {
    this.laneFor(args).handle.send({ type: 'run', args, config: this.config, waiter })
  }

  laneFor(args: unknown[]): Lane {
    const key = this.#keyFor(args)
    return this.lanes.get(key) ?? this.#addLane(key)
  }

  /** Visits the lanes that have a slot last: a slot that came free would start a lane that is next to be cancelled. */
  eachLane(visit: (lane: Lane) => void): void {
    const lanes = [...this.lanes.values()]
    ;[...lanes.filter((lane) => !lane.hasSlot), ...lanes.filter((lane) => lane.hasSlot)].forEach(visit)
  }

  /** Tells the charts of a change in `config`, or in the providers, that cannot wait for the next call. */
  applyOptions(scope: Scope): void {
    const { options } = this.config
    const applied = this.#applied
    const hasMoved = scope !== this.scope
    this.#applied = options
    this.scope = scope
    if (options.limit !== applied.limit) this.#root?.send({ type: 'setLimit', limit: options.limit ?? Infinity })
    if (hasMoved || options.poll !== applied.poll || changesPauses(applied, options))
      this.eachLane((lane) => lane.handle.applyOptions(scope))
    if (this.#isStarted) this.#showToInspectors()
    else if (this.#isInspected()) this.ensureStarted()
    this.#updateListening()
  }

  ensureStarted(): void {
    if (this.#isStarted) return
    this.#isStarted = true
    const { actor } = this
    this.#showToInspectors()
    if (this.isDetached) actor.send({ type: 'detach' })
    actor.start()
  }

  attach(): void {
    this.setWatched(true)
    const wasDetached = this.isDetached
    this.isDetached = false
    if (this.#root) this.ensureStarted()
    this.#updateListening()
    if (!wasDetached) return
    this.#root?.send({ type: 'attach' })
    this.eachLane((lane) => lane.handle.attach())
  }

  detach(): void {
    if (this.isDetached) return
    this.isDetached = true
    this.#updateListening()
    if (this.#isStarted) this.actor.send({ type: 'detach' })
    this.eachLane((lane) => lane.handle.detach())
  }

  /** Whether somebody can see a failure. It changes a microtask before the charts are sent `detach`. */
  setWatched(isWatched: boolean): void {
    this.isWatched = isWatched
    for (const lane of this.lanes.values()) lane.handle.driver.isWatched = isWatched
  }

  record(lane: Lane): void {
    if (this.lanes.get(lane.key) === lane) this.table.record(lane)
  }

  notify(): void {
    this.#owner.notify()
    if (this.#isSweepPlanned || !this.table.retired.size) return
    this.#isSweepPlanned = true
    // Stopping an actor empties its mailbox, in which a call made from a callback may wait. By then, none does.
    void Promise.resolve().then(() => this.#sweep())
  }

  #isInspected(): boolean {
    return !!(this.scope.inspectors.length || this.config.options.inspect)
  }

  #showToInspectors(): void {
    for (const inspector of this.scope.inspectors) inspectActor(this.actor, inspector)
    if (!this.config.options.inspect) return
    inspectActor(this.actor, (this.#inspector ??= (event) => tellInspector(this.config.options.inspect, event)))
  }

  /** A host learns of an outage only while somebody listens, and there may be no lane yet to do so. */
  #updateListening(): void {
    const isNeeded = !this.isDetached && needsEvents(this.config.options)
    if (isNeeded === !!this.#stopListening) return
    const { subscribe } = resolveEnvironment(this.#first.environment)
    this.#stopListening?.()
    this.#stopListening = isNeeded ? (guarded('environment.subscribe', subscribe, ignore) ?? ignore) : undefined
  }

  #keyFor(args: unknown[]): unknown {
    const { key } = this.config.options
    if (key) return guarded('key', key, ...args) ?? randomId()
    while (this.lanes.has(++this.#callCount));
    return this.#callCount
  }

  #addLane(key: unknown): Lane {
    this.ensureStarted()
    const { machine = requestMachine, environment, label: name = 'lane' } = this.#first
    const label = Object(key) === key ? name : `${name} ${String(key)}`
    const lane = new Lane(key, this, { machine: laneMachine(machine), environment, label })
    this.lanes.set(key, lane)
    lane.handle.register()
    lane.handle.driver.isWatched = this.isWatched
    if (this.isDetached) lane.handle.detach()
    return lane
  }

  #sweep(): void {
    const { retired, restingCount } = this.table
    this.#isSweepPlanned = false
    const busyCount = this.lanes.size - restingCount - this.actor.getSnapshot().context.waitingCount
    if (busyCount > MAX_BUSY_TO_SWEEP && retired.size <= MAX_RETIRED) return
    for (const lane of retired.keys()) {
      retired.delete(lane)
      this.lanes.delete(lane.key)
      this.actor.send({ type: 'lane.evict', actor: lane.handle.actor })
    }
  }
}
