import { report } from '../../errors/guarded'
import { settleOn } from '../request/actions/data'
import { stopTimeout } from '../request/actions/endings'
import { requestPoll } from '../request/actions/polling'
import { endRun } from '../request/actions/runs'
import type { Action } from '../request/actions/step'
import { hasWaitingCall, isRead } from '../request/context'

/** The actions behind the ways out of an added state. */
export const exitActions: Record<string, Action> = {
  abortAttempt(step) {
    const { driver } = step.context
    stopTimeout(step)
    step.defer(() => driver.attempt?.abort('superseded'))
  },

  // A failure that an extension has dealt with does not use up one of the `retry` option's.
  forgiveFailure({ context }) {
    context.run = { ...context.run!, failures: Math.max(0, context.run!.failures - 1) }
  },

  chooseFailure({ context }, event: { type: string; error?: unknown }) {
    const run = context.run!
    const hasOwnError = 'error' in event && event.type !== 'attempt.reject'
    const fallback = 'failure' in run ? run.failure : new Error('An extension failed the run, and gave no error.')
    context.lastError = hasOwnError ? event.error : fallback
    context.run = { ...run, failure: context.lastError }
  },

  cancelRun(step) {
    const { context } = step
    const { isBackground } = context.run!.call
    endRun(step, { status: 'cancelled', reason: context.isDetached ? 'unmounted' : 'cancelled' })
    settleOn(context, context.status === 'pending' ? 'cancelled' : context.status)
    // A poll must not send the write that was just turned down.
    if (isBackground || isRead(context)) requestPoll(step)
    else if (!hasWaitingCall(context)) context.isPollStopped = true
  },

  reportError(step, { error }: { error: unknown }) {
    step.defer(() => report('An invoked actor failed', error))
  },
}
