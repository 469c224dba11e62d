// Cancellation: by the user, by an owner that has gone, or by data that takes the place of a read's result.
import type { CancelReason } from '../../../errors/classes'
import { isLoadingAll, isRead, hasWaitingCall, runOf, type EventOf, type RequestContext } from '../context'
import { cancelAll, endRun, settleOn } from '../run'
import { event, steps, type Step, type Transitions } from '../setup'
import { needReload, withFreshness } from './freshness'
import { requestPoll, stopPolling } from './polling'
import { setDetached } from './surroundings'

function cancel(step: Step, reason: CancelReason, hasNewData?: boolean): void {
  const { context } = step
  cancelAll(step, reason, hasNewData)
  needReload(context, false)
  if (context.status === 'pending') context.status = 'cancelled'
}

function stopObserving(step: Step): void {
  step.defer(() => step.context.driver.stopObserving())
}

/** Whether a load of the whole data is under way, or is to come. */
function isLoadDue(context: RequestContext): boolean {
  return !!context.needsReload || isLoadingAll(context) || hasWaitingCall(context)
}

export const withCancellation = /* @__PURE__ */ withFreshness.extend({
  actions: /* @__PURE__ */ steps({
    cancelCalls(step, event: EventOf<'cancel' | 'detach' | 'setArgs' | '~forget'>) {
      cancel(step, event.type === 'detach' ? 'unmounted' : (event.type === 'cancel' && event.reason) || 'cancelled')
      // Hiding a write does not end its polling for good.
      if (event.type === 'cancel') stopPolling(step.context, event.pollStop)
      stopObserving(step)
    },

    /** Cancels the run under way and no other: waiting calls go on, and so does a read's polling. */
    abandonRun(step, { reason }: EventOf<'abandon'>) {
      const { context } = step
      const keepsPolling = runOf(context).isBackground || isRead(context)
      endRun(step, { status: 'cancelled', reason })
      if (context.status === 'pending') settleOn(context, 'cancelled')
      if (keepsPolling) requestPoll(step)
    },

    interruptRead(step, event: EventOf<'reset' | 'setData' | 'setError' | 'restore' | 'abandon'>) {
      const { context } = step
      if (!isRead(context)) return
      // The load for an invalidation would undo an edit, and an edit is no answer to an invalidation.
      const mustLoadAgain = event.type === 'setData' && !!event.isEdit && !!context.isInvalidated && isLoadDue(context)
      cancel(step, 'cancelled', event.type === 'setData')
      needReload(context, mustLoadAgain)
      if (event.type === 'reset') stopObserving(step)
    },

    detachRead(step) {
      const { context } = step
      needReload(context, isLoadDue(context) || !!context.driver.observations)
      cancelAll(step, 'unmounted')
      setDetached(context, true)
      stopObserving(step)
    },
  }),
})

export const cancelCalls = { type: 'cancelCalls', params: event } as const
export const detachRead = { guard: 'isRead', target: '.detached', actions: 'detachRead' } as const

export const cancellation = {
  anywhere: {
    cancel: { target: '.settling', actions: cancelCalls },
    // The owner has gone, so a read stops. writes.ts has what a write does.
    detach: detachRead,
    attach: { actions: ['noteAttached', 'requestPoll'] },
  } satisfies Transitions<typeof withCancellation>,

  whileActive: {
    abandon: { target: 'settling', actions: { type: 'abandonRun', params: event } },
  } satisfies Transitions<typeof withCancellation>,

  whileDetached: { attach: { target: 'settling', actions: ['noteAttached', 'requestPoll'] } } satisfies Transitions<
    typeof withCancellation
  >,
}
