import type { AnyActorRef, AnyMachineSnapshot } from 'xstate'
import { activeState } from '../machines/request/toState'

/**
 * Returns a live array of the chart's states, by path: the current one, then one more at each change.
 *
 * @example
 * const states = recordStates(request)
 * await request.runAsync()
 * // ['idle', 'active.running', 'settled.success']
 */
export function recordStates(request: { readonly actor: AnyActorRef } | AnyActorRef): readonly string[] {
  const actor = 'actor' in request ? request.actor : request
  const states: string[] = []
  const record = (snapshot: AnyMachineSnapshot): void => {
    const state = activeState(snapshot).path.join('.')
    if (state !== states.at(-1)) states.push(state)
  }
  record(actor.getSnapshot() as AnyMachineSnapshot)
  actor.subscribe(record)
  return states
}
