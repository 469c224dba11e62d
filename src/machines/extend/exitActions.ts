import { report } from '../../errors/guarded'
import { hasWaitingCall, isRead, runOf } from '../request/context'
import { requestPoll, stopPolling } from '../request/features/polling'
import { endRun, settleOn, stopTimeout, updateRun } from '../request/run'
import type { Step } from '../request/setup'

/** The actions behind the ways out of an added state. */
export const exitActions: Record<string, (step: Step, event: { type: string; error?: unknown }) => void> = {
  abortAttempt(step) {
    stopTimeout(step)
    step.defer(() => step.context.driver.abortAttempt('superseded'))
  },

  // A failure that an extension has dealt with does not use up one of the `retry` option's.
  forgiveFailure: ({ context }) => updateRun(context, { failures: Math.max(0, runOf(context).failures - 1) }),

  chooseFailure({ context }, event) {
    const { failure = { error: new Error('An extension failed the run, and gave no error.') } } = runOf(context)
    const hasOwnError = 'error' in event && event.type !== 'attempt.reject'
    context.lastError = hasOwnError ? event.error : failure.error
    updateRun(context, { failure: { ...failure, error: context.lastError } })
  },

  cancelRun(step) {
    const { context } = step
    const { isBackground } = runOf(context).call
    endRun(step, { status: 'cancelled', reason: context.isDetached ? 'unmounted' : 'cancelled' })
    settleOn(context, context.status === 'pending' ? 'cancelled' : context.status)
    // A poll must not send the write that was just turned down.
    if (isBackground || isRead(context)) requestPoll(step)
    else if (!hasWaitingCall(context)) stopPolling(context)
  },

  reportError: (step, { error }) => step.defer(() => report('An invoked actor failed', error)),
}
