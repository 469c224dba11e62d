import type { AnyMachineSnapshot } from 'xstate'
import type { AsyncState } from '../machines/request/state'
import { activeState } from '../machines/request/toState'
import type { Chart, ExtensionField, RequestMachine } from '../machines/request/types'
import { VersionedMap } from '../policies/VersionedMap'
import { hasSameFields } from './hasSameFields'
import type { Lane } from './Lane'

const MAX_SETTLED = 1000

/** The state of a pool. */
export type PoolState<T = unknown, A extends unknown[] = unknown[], K = unknown, M extends Chart = RequestMachine> = {
  /** The state of each lane, by key, oldest first. Of those that have settled, the 1,000 newest are kept. */
  readonly lanes: ReadonlyMap<K, AsyncState<T, A> & ExtensionField<M>>
  /** How many lanes have a slot: their run is in an attempt, or between two. */
  readonly activeCount: number
  /** How many calls wait: for a slot, or behind the run of their lane. */
  readonly queuedCount: number
}

/** What a pool shows of its lanes. Each change costs the same, however many lanes there are. */
export class LaneTable {
  /** Lanes that were reset, or pushed out by newer ones, with their last state. They no longer show. */
  readonly retired = new Map<Lane, AsyncState<unknown>>()
  /** The lanes whose status is `error`. */
  readonly failed = new Set<Lane>()
  /** How often a lane's chart has changed state. */
  stepCount = 0
  readonly #settled = new Set<Lane>()
  readonly #states = new VersionedMap<unknown, AsyncState<unknown>>()
  #activeCount = 0
  #queuedCount = 0
  #state: PoolState | undefined

  get restingCount(): number {
    return this.#settled.size + this.retired.size
  }

  getState(): PoolState {
    const activeCount = this.#activeCount
    const queuedCount = this.#queuedCount
    const next = { lanes: this.#states.snapshot(), activeCount, queuedCount }
    return this.#state && hasSameFields(this.#state, next) ? this.#state : (this.#state = next)
  }

  record(lane: Lane): void {
    const state = lane.handle.getState()
    const node = activeState(lane.handle.actor.getSnapshot() as AnyMachineSnapshot)
    this.#count(lane, { active: +lane.hasSlot, queued: +lane.isWaiting + state.queuedCount, node })
    const isAtRest = !state.isFetching && state.phase === 'none'
    // A write forgets its args when it is reset.
    if (isAtRest && !state.args && state.status !== 'error') return this.#retire(lane)

    const known = this.#states.get(lane.key) ?? this.retired.get(lane)
    if (known && hasSameFields(known, state)) return
    this.#states.set(lane.key, state)
    this.retired.delete(lane)
    this.#settled.delete(lane)
    if (state.status === 'error') this.failed.add(lane)
    else this.failed.delete(lane)
    if (isAtRest && this.#settled.add(lane).size > MAX_SETTLED) this.#retire(this.#settled.values().next().value!)
  }

  #count(lane: Lane, counts: Lane['counted']): void {
    this.#activeCount += counts.active - lane.counted.active
    this.#queuedCount += counts.queued - lane.counted.queued
    if (counts.node !== lane.counted.node) this.stepCount++
    lane.counted = counts
  }

  #retire(lane: Lane): void {
    if (this.#states.get(lane.key)) this.#states.set(lane.key)
    this.#settled.delete(lane)
    this.failed.delete(lane)
    this.retired.set(lane, lane.handle.getState())
  }
}
