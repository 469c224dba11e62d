import { isJunction, targetOf, transitionId } from '../chart/structure'
import type { ActorRecord, Step } from './ActorRecord'

/** Splits steps into ways: each is one transition, with those that lead on from it through junctions. */
export function waysOf(steps: readonly Step[]): Step[][] {
  const ways: Step[][] = []
  for (const step of steps) {
    if (isJunction(step.transition.source) && ways.length) ways.at(-1)!.push(step)
    else ways.push([step])
  }
  return ways
}

/** Adds the ways of an actor's latest steps to those that it is known to take. */
export function noteWays(record: ActorRecord): void {
  for (const way of waysOf(record.steps)) {
    const { from, transition } = way[0]!
    if (!targetOf(transition) && !/^(layer|attempt)\./.test(transition.eventType)) continue
    record.ways.set(`${from.id} ${way.map((step) => transitionId(step.transition)).join(' ')}`, way)
  }
}
