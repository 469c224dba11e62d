import { createActor, type ActorOptions, type AnyActor, type AnyStateMachine } from 'xstate'

/**
 * Makes an actor whose named actions are `effects`. Each runs once the snapshot of its step is stored, and so is free
 * to call the app's code, and to send events to any actor.
 */
export function runChart<Scope>(
  machine: AnyStateMachine,
  effects: Record<string, (scope: Scope) => void>,
  options: ActorOptions<AnyStateMachine>,
): AnyActor {
  const due: (() => void)[] = []
  const actions = Object.entries(effects).map(([name, effect]) => [
    name,
    (scope: Scope) => due.push(() => effect(scope)),
  ])
  const actor = createActor(machine.provide({ actions: Object.fromEntries(actions) }), options)
  actor.subscribe(() => due.splice(0).forEach((effect) => effect()))
  return actor
}
