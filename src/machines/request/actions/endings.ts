import type { CancelReason } from '../../../errors/classes'
import { emptyQueue, toArray } from '../../../policies/queue'
import type { Call, RequestContext } from '../context'
import { deliver, rollBackPatches, type Outcome } from '../effects/deliver'
import type { Step } from './step'

/** The attempt has answered or ended, so its `timeout` no longer counts. */
export function stopTimeout(step: Step): void {
  const { run } = step.context
  if (!run!.hasTimeout) return
  step.context.run = { ...run!, hasTimeout: false }
  step.cancel('timeout')
}

/** Ends a call: its own layer settles in this step, and all else hears of it once the snapshot is stored. */
export function concludeCall(step: Step, call: Call, outcome: Outcome, hasCalledTask?: boolean): void {
  const { driver } = step.context
  if (call.layer) {
    step.raise(
      outcome.status === 'success'
        ? { type: 'layer.confirm', callId: call.id, result: outcome.result }
        : { type: 'layer.rollback', callIds: [call.id] },
    )
  }
  step.defer(() => deliver(driver, call, outcome, hasCalledTask))
}

/** Ends calls that never started. */
export function cancelEach(step: Step, calls: readonly Call[], reason: CancelReason): void {
  if (!calls.length) return
  const { driver } = step.context
  rollBackOwnLayers(step, calls)
  step.defer(() => calls.forEach((call) => deliver(driver, call, { status: 'cancelled', reason })))
}

/** Takes off the layers of calls that end with no outcome of their own. */
export function removeLayers(step: Step, calls: readonly Call[]): void {
  rollBackOwnLayers(step, calls)
  step.defer(() => calls.forEach(rollBackPatches))
}

/** Empties the queue, and returns the calls that it held. */
export function takeQueue(context: RequestContext): Call[] {
  const calls = toArray(context.queue)
  context.queue = emptyQueue
  return calls
}

/** Ends every call that waits, in the queue or for its debounce or throttle. */
export function cancelWaitingCalls(step: Step, reason: CancelReason): void {
  const { context } = step
  const calls = takeQueue(context)
  if (context.delayed) {
    calls.push(context.delayed.call)
    context.delayed = undefined
    step.cancel('release')
  }
  cancelEach(step, calls, reason)
}

/** One event for them all, because the remaining layers are applied again after each. */
function rollBackOwnLayers(step: Step, calls: readonly Call[]): void {
  const callIds = calls.filter((call) => call.layer).map((call) => call.id)
  if (callIds.length) step.raise({ type: 'layer.rollback', callIds })
}
