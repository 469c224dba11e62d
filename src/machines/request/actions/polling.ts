import { guarded } from '../../../errors/guarded'
import { checkAmount } from '../../../policies/checkAmount'
import { retryAfterOf } from '../../../policies/retry'
import type { RequestContext } from '../context'
import type { EventOf } from '../events'
import { toState } from '../toState'
import type { Action, Step } from './step'

export type PollingActionName =
  'requestPoll' | 'planPoll' | 'noteEnvironment' | 'noteFocus' | 'noteAttached' | 'noteDetached'

/** Polls, and the news of the outside world that decides when they may run. */
export const pollingActions: Record<PollingActionName, Action> = {
  requestPoll,

  planPoll({ context }) {
    const interval = pollIntervalOf(context)
    context.pollInterval = interval
    if (interval === undefined) return void (context.nextRunAt = undefined)
    // Counting from the end of a run keeps polls from overlapping, and lets a plan be made again at any time.
    const from = context.finishedAt ?? (context.openedAt ??= context.driver.environment.now())
    context.nextRunAt = Math.max(
      from + Math.max(interval, retryAfterOf(context.lastError)),
      context.noPollBefore ?? from,
    )
  },

  noteEnvironment({ context }, { type }: EventOf<'online' | 'offline' | 'visible' | 'hidden'>) {
    if (type === 'online' || type === 'offline') context.isOffline = type === 'offline'
    else context.isHidden = type === 'hidden'
  },

  noteFocus({ context }) {
    context.focusedAt = context.driver.environment.now()
  },

  noteAttached({ context }) {
    context.isDetached = false
  },

  noteDetached({ context }) {
    context.isDetached = true
  },
}

/** Raised, so that `poll` sees the state once the layers of this step have settled. */
export function requestPoll(step: Step): void {
  if (step.context.driver.config.options.poll) step.raise({ type: 'poll.plan' })
}

/** The wait that the `poll` option asks for now, or `undefined` if it is off. */
export function pollIntervalOf(context: RequestContext): number | undefined {
  const { poll } = context.driver.config.options
  if (typeof poll !== 'function') return poll || undefined
  return guarded('poll', () => {
    const interval = poll(toState(context, { phase: 'none' }))
    return (interval !== false && checkAmount('poll', interval)) || undefined
  })
}
