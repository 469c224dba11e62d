import type { AnyActorRef, InspectionEvent } from 'xstate'
import { guarded } from '../errors/guarded'
import type { Inspector } from '../machines/request/types'

const inspected = new WeakMap<AnyActorRef, WeakSet<Inspector>>()

/**
 * Announces an actor to an inspector, once, and passes on all that it does from then on.
 * XState's own `inspect` option announces an actor as it is made, which may be in a render that React discards.
 */
export function inspectActor(actor: AnyActorRef, inspector: Inspector): void {
  const inspectors = inspected.get(actor) ?? new WeakSet()
  if (inspectors.has(inspector)) return
  inspected.set(actor, inspectors.add(inspector))
  const next = (event: InspectionEvent): void => tellInspector(inspector, event)
  actor.system.inspect(next)
  next({ type: '@xstate.actor', actorRef: actor, rootId: actor.sessionId })
}

/** XState calls inspectors in the middle of a transition, where a throw would end the actor. */
export function tellInspector(inspector: Inspector | undefined, event: InspectionEvent): void {
  guarded('inspect', () => (typeof inspector === 'function' ? inspector(event) : inspector?.next?.(event)))
}
