import { isJunction, targetOf } from '../chart/structure'
import type { ActorRecord, Step } from './ActorRecord'

/**
 * Adds to the ways that an actor is known to take. A way is one transition that changes the state or a layer, with
 * those that lead on from it through junctions.
 */
export function noteWays(record: ActorRecord): void {
  const ways: Step[][] = []
  for (const step of record.steps) {
    if (isJunction(step.transition.source) && ways.length) ways.at(-1)!.push(step)
    else ways.push([step])
  }
  for (const way of ways) {
    const { transition } = way[0]!
    if (!targetOf(transition) && !transition.eventType.startsWith('layer.')) continue
    if (!record.ways.some((known) => isSameWay(known, way))) record.ways = [...record.ways, way]
  }
}

function isSameWay(a: readonly Step[], b: readonly Step[]): boolean {
  return (
    a[0]!.from === b[0]!.from &&
    a.length === b.length &&
    a.every((step, index) => step.transition === b[index]!.transition)
  )
}
