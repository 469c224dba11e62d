import { isJunction, targetOf } from '../chart/structure'
import type { Step } from './ActorRecord'

/** Splits steps into ways. A way is a transition that changes the state or a layer, and the junctions after it. */
export function waysOf(steps: readonly Step[]): Step[][] {
  const ways: Step[][] = []
  for (const step of steps) {
    if (isJunction(step.transition.source) && ways.length) ways.at(-1)!.push(step)
    else ways.push([step])
  }
  return ways.filter(([first]) => targetOf(first!.transition) || first!.transition.eventType.startsWith('layer.'))
}
