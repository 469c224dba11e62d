import type { Step } from '../recording/ActorRecord'
import type { Route } from './Diagram'
import { isWithin } from './structure'

/** Where `steps` followed `route`, or -1 if they did not. */
export function indexIn(steps: readonly Step[], { source, transitions }: Route): number {
  return steps.findIndex(
    ({ from }, start) =>
      isWithin(from, source) &&
      transitions.every((transition, index) => steps[start + index]?.transition === transition),
  )
}
