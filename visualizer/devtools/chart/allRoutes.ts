import type { AnyStateMachine } from 'xstate'
import type { Route } from './Diagram'
import { choicesOf, nameOf, onlySwallows, statesOf, targetOf, triggerOf } from './structure'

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
