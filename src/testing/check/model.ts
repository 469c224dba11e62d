import type { AnyEventObject, AnyMachineSnapshot, AnyStateMachine, AnyStateNode } from 'xstate'

/** A snapshot, with the time and the timers that an actor would hold beside it. */
export interface World<C> {
  readonly snapshot: AnyMachineSnapshot
  readonly context: C
  /** The innermost active state, and its path, such as `active.running`. */
  readonly state: AnyStateNode
  readonly path: string
  readonly now: number
  readonly timers: readonly Timer[]
  /** The moves that led here, newest first. */
  readonly trail?: Trail
}

export interface Timer {
  readonly id: string
  readonly event: AnyEventObject
  readonly delay: number
  /** The same for all timers that one move has set. */
  readonly setBy?: Trail
}

export interface Trail {
  readonly name: string
  readonly before?: Trail
}

/** Something that happens. Its name is unique in a world, and reads as a step in a sentence. */
export interface Move {
  readonly name: string
  readonly event?: AnyEventObject
  /** The ms that pass first. */
  readonly wait?: number
  /** The timer that fires. */
  readonly timer?: Timer
}

/** Whether each rule holds, by its name. */
export type Rules = Record<string, boolean>

/** A chart, what can happen to it, and what must hold. */
export interface Model<C> {
  readonly machine: AnyStateMachine
  readonly input?: unknown
  /** Is set to the time of the world that a move is made in. */
  readonly clock?: { now: number }
  /** For a chart whose actions write to the objects that it is sent: copies of them, for one move. */
  copy?(snapshot: AnyMachineSnapshot, event: AnyEventObject): [AnyMachineSnapshot, AnyEventObject]
  /** Worlds with one key count as one, so it must hold all that a guard can tell apart, and have few values. */
  keyOf(world: World<C>): unknown
  /** What a guard can tell apart too, but may take any number of values, as a counter does. */
  valuesOf?(world: World<C>): Record<string, unknown>
  /** What can happen, besides a timer firing. */
  movesOf(world: World<C>): Move[]
  /** What must hold in each world. `after` gives the world that a move leads to, if it is on offer. */
  rules(world: World<C>, after: (move: string) => World<C> | undefined): Rules
  /** What must hold of each move. */
  rulesOfMove?(before: World<C>, move: Move, after: World<C>): Rules | undefined
  isAtRest(world: World<C>): boolean
  /** Whether this move comes by itself sooner or later, with no call from the user. Timers always do. */
  isInevitable(move: Move): boolean
}

/** The names of the moves of a trail, oldest first. */
export function stepsOf(trail: Trail | undefined): string[] {
  const names = []
  for (; trail; trail = trail.before) names.push(trail.name)
  return names.reverse()
}

/** Every state of a chart, from this one down. */
export function statesOf(state: AnyStateNode): AnyStateNode[] {
  return [state, ...Object.values(state.states).flatMap(statesOf)]
}
