import { LONGEST_TIMER } from '../../environment/resolveEnvironment'
import { releaseDelay } from '../../policies/releaseDelay'
import { optionsOf, type RequestContext } from './context'

export type DelayName = 'backoff' | 'poll' | 'release' | 'timeout'

type Delay = (scope: { context: RequestContext }) => number

const durations: Record<DelayName, Delay> = {
  backoff: ({ context }) => context.run!.backoff!,
  poll: ({ context }) => Math.max(0, (context.nextRunAt ?? Infinity) - context.driver.environment.now()),
  release: ({ context }) => {
    const { call, since } = context.delayed!
    return releaseDelay(optionsOf(context, call), context.driver.environment.now(), since, context.releasedAt) ?? 0
  },
  timeout: ({ context }) => optionsOf(context).timeout!,
}

/** XState's own clock fires a longer timer at once. A handle gives its actor a clock with no such limit. */
const capped =
  (name: DelayName): Delay =>
  (scope) =>
    Math.min(durations[name](scope), scope.context.driver.isStandalone ? LONGEST_TIMER : Infinity)

export function createDelays(): Record<DelayName, Delay> {
  return { backoff: capped('backoff'), poll: capped('poll'), release: capped('release'), timeout: capped('timeout') }
}
