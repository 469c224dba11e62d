import { releaseDelay } from '../../policies/releaseDelay'
import { optionsOf, type RequestContext } from './context'

export type DelayName = 'backoff' | 'poll' | 'release' | 'timeout'

type Delay = (scope: { context: RequestContext }) => number

export const delays: Record<DelayName, Delay> = {
  backoff: ({ context }) => context.run!.backoff!,
  poll: ({ context }) => Math.max(0, (context.nextRunAt ?? Infinity) - context.driver.environment.now()),
  release: ({ context }) => {
    const { call, since } = context.delayed!
    return releaseDelay(optionsOf(context, call), context.driver.environment.now(), since, context.releasedAt) ?? 0
  },
  timeout: ({ context }) => optionsOf(context).timeout!,
}
