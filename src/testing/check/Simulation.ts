import { createActor, type ActorScope, type AnyEventObject, type AnyMachineSnapshot } from 'xstate'
import type { AnyStateNode, AnyTransitionDefinition, InspectionEvent } from 'xstate'
import { activeState } from '../../machines/request/toState'
import type { Model, Move, Timer, Trail, World } from './model'

/** XState has no limit of its own, so transitions that lead back to each other would hang the walk. */
const MAX_MICROSTEPS = 10_000

type Scope = ActorScope<AnyMachineSnapshot, AnyEventObject>

/** Makes a model's moves with the chart's own guards, actions and delays. No effect runs: timers are only recorded. */
export class Simulation<C> {
  readonly entered: Set<AnyStateNode> = new Set()
  readonly taken: Set<AnyTransitionDefinition> = new Set()
  readonly #scope: Scope
  #timers: readonly Timer[] = []
  #trail?: Trail
  #microsteps = 0
  readonly #model: Model<C>

  constructor(model: Model<C>) {
    this.#model = model
    this.#scope = this.#createScope()
  }

  start(): World<C> {
    const { machine, input, clock } = this.#model
    return this.#toWorld(machine.getInitialSnapshot(this.#scope, input) as AnyMachineSnapshot, clock?.now ?? 0)
  }

  /** Timers fire in any order, because the moves that set them can come at any time. Those of one move cannot. */
  movesOf(world: World<C>): Move[] {
    const { timers } = world
    const mayFire = ({ delay, setBy }: Timer): boolean =>
      delay < Infinity && !timers.some((other) => other.setBy === setBy && other.delay < delay)
    return [...this.#model.movesOf(world), ...timers.filter(mayFire).map(toMove)]
  }

  /** The world that a move leads to. It throws what the chart throws. */
  make(world: World<C>, { name, event, wait = 0, timer }: Move): World<C> {
    const model = this.#model
    const now = world.now + wait
    if (model.clock) model.clock.now = now
    this.#timers = timer ? world.timers.filter((other) => other !== timer) : world.timers
    this.#trail = { name, before: world.trail }
    this.#microsteps = 0
    if (!event) return this.#toWorld(world.snapshot, now)
    const [snapshot, sent] = model.copy?.(world.snapshot, event) ?? [world.snapshot, event]
    return this.#toWorld(model.machine.transition(snapshot, sent, this.#scope) as AnyMachineSnapshot, now)
  }

  #toWorld(snapshot: AnyMachineSnapshot, now: number): World<C> {
    if (snapshot.status === 'error') throw snapshot.error
    const timers = this.#timers
    const trail = this.#trail
    const state = activeState(snapshot)
    this.entered.add(state)
    return { snapshot, context: snapshot.context as C, state, path: state.path.join('.'), now, timers, trail }
  }

  /** XState's `transition` would make a new actor for each event, so this borrows the scope of one that never starts. */
  #createScope(): Scope {
    let scope: unknown
    const snapshot = { status: 'active', output: undefined, error: undefined } as const
    const logic = {
      // Actions look up what `provide` has replaced on their actor's logic.
      implementations: this.#model.machine.implementations,
      getInitialSnapshot: (given: object) => ((scope = given), snapshot),
      getPersistedSnapshot: () => snapshot,
      transition: () => snapshot,
    }
    createActor(logic, { inspect: (event) => this.#inspect(event) })
    return { ...(scope as Scope), actionExecutor: (action) => this.#execute(action), defer() {}, stopChild() {} }
  }

  #execute({ type, params }: { type: string; params: unknown }): void {
    if (type === 'xstate.cancel') {
      const { sendId } = params as { sendId: string }
      this.#timers = this.#timers.filter(({ id }) => id !== sendId)
    } else if (type === 'xstate.raise') {
      const { event, id = event.type, delay } = params as Pick<Timer, 'event'> & Partial<Timer>
      if (delay === undefined) return
      this.#timers = [...this.#timers.filter((other) => other.id !== id), { id, event, delay, setBy: this.#trail }]
    }
  }

  #inspect(event: InspectionEvent): void {
    if (event.type !== '@xstate.microstep') return
    const state = activeState(event.snapshot as AnyMachineSnapshot)
    if (++this.#microsteps > MAX_MICROSTEPS) throw new Error(`Transitions through "${state.key}" never come to a stop.`)
    this.entered.add(state)
    for (const transition of event._transitions) this.taken.add(transition)
  }
}

function toMove(timer: Timer): Move {
  const { id, event, delay } = timer
  const [, after, state] = /^xstate\.after\.(.+?)\.(?:.*\.)?([^.]+)$/.exec(id) ?? []
  const subject = !after ? `the ${id} timer` : +after >= 0 ? `the ${after} ms timer of ${state}` : `the ${after} timer`
  return { name: `${subject} fires${delay ? '' : ' at once'}`, event, wait: delay, timer }
}
