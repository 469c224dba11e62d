import type { AnyStateMachine, AnyStateNode } from 'xstate'
import {
  choicesOf,
  isJunction,
  isWithin,
  nameOf,
  onlySwallows,
  statesOf,
  targetOf,
  triggerOf,
  type Transition,
} from './structure'

/** A way through the chart that is drawn as one: a transition, and those that lead on from it through junctions. */
export interface Route {
  /** Where it is drawn from: the state that declares it, or one that inherits it. */
  readonly source: AnyStateNode
  readonly target: AnyStateNode | undefined
  readonly transitions: readonly Transition[]
  /** The event or delay. Empty if it is eventless. */
  readonly trigger: string
  readonly guard?: string
  /** What it does, for one that changes no state. */
  readonly action?: string
}

/** A transition that was taken, and the innermost state that it was taken in. */
export interface Step {
  readonly from: AnyStateNode
  readonly transition: Transition
  /** The event that the actor received, which may have raised this transition's own. */
  readonly cause: string
}

/** Every transition of a chart that does something, just as it is declared. */
export function allRoutes(machine: AnyStateMachine): Route[] {
  const transitions = statesOf(machine.root).flatMap((state) => choicesOf(state).flat())
  return transitions
    .filter((transition) => !onlySwallows(transition))
    .flatMap((transition) =>
      (transition.target ?? [undefined]).map((target) => ({
        source: transition.source,
        target,
        transitions: [transition],
        trigger: triggerOf(transition),
        guard: transition.guard ? nameOf(transition.guard) : undefined,
        action: targetOf(transition) ? undefined : transition.actions.map(nameOf).join(', '),
      })),
    )
}

/** Where `steps` followed `route`, or -1 if they did not. */
export function indexIn(steps: readonly Step[], { source, transitions }: Route): number {
  return steps.findIndex(
    ({ from }, start) =>
      isWithin(from, source) &&
      transitions.every((transition, index) => steps[start + index]?.transition === transition),
  )
}

/** Splits steps into ways. A way is a transition that changes the state or a layer, and the junctions after it. */
export function waysOf(steps: readonly Step[]): Step[][] {
  const ways: Step[][] = []
  for (const step of steps) {
    if (isJunction(step.transition.source) && ways.length) ways.at(-1)!.push(step)
    else ways.push([step])
  }
  return ways.filter(([first]) => targetOf(first!.transition) || first!.transition.eventType.startsWith('layer.'))
}
