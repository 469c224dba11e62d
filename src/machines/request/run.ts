// How runs and calls begin and end. Every feature builds on these. Whether a failure ends a run is up to features/retry.ts.
import type { CancelReason } from '../../errors/classes'
import { emptyQueue, toArray } from '../../policies/queue'
import { hasWaitingCall, now, runOf } from './context'
import type { Call, Outcome, RequestContext, Run, Stage } from './context'
import type { Step } from './setup'
import type { Status } from './state'

/** How often in a row the callbacks of a load that failed or was cancelled may start it again. */
export const MAX_RESTARTS = 49

export const waiting: Stage = { phase: 'waiting' }

export function beginRun(context: RequestContext, call: Call, tick?: object): void {
  context.run = { call, stage: waiting, isBackground: !!call.isBackground, hasCalledTask: false, failures: 0, tick }
  context.attempt = 0
  if (!call.isBackground) forgetPolls(context)
}

export function forgetPolls(context: RequestContext): void {
  context.pollCount &&= 0
}

export function updateRun(context: RequestContext, changes: Partial<Run>): void {
  context.run = { ...runOf(context), ...changes }
}

/** The attempt has answered or ended, so its `timeout` no longer counts. */
export function stopTimeout(step: Step): void {
  const { stage } = runOf(step.context)
  if (stage.phase !== 'attempt' || !stage.hasTimer) return
  updateRun(step.context, { stage: { ...stage, hasTimer: false } })
  step.cancel('timeout')
}

/** Ends the run under way, and aborts its attempt if it was cancelled. The caller decides the status. */
export function endRun(step: Step, outcome: Outcome): void {
  const { context } = step
  const { call, hasCalledTask, failure, isPoll } = runOf(context)
  stopTimeout(step)
  context.run = undefined
  context.finishedAt = now(context)
  if (isPoll) context.pollCount = (context.pollCount ?? 0) + 1
  if (context.retryAt !== failure?.retryAt) context.retryAt = failure?.retryAt
  if (outcome.status === 'cancelled') step.defer(() => context.driver.abortAttempt(outcome.reason))
  if (call.heldBack) Object.assign(context, call.heldBack)
  endCall(step, call, outcome, hasCalledTask && !call.heldBack)
}

/** Ends a call: its own layer settles in this step, and all others are notified once the snapshot is stored. */
export function endCall(step: Step, call: Call, outcome: Outcome, hasCalledTask?: boolean): void {
  const { driver } = step.context
  driver.writes?.end(step, [call], outcome)
  step.defer(() => driver.deliver(call, outcome, hasCalledTask))
}

/** Ends calls that never started. */
export function cancelEach(step: Step, calls: readonly Call[], reason: CancelReason): void {
  if (!calls.length) return
  const { driver } = step.context
  const outcome = { status: 'cancelled', reason } as const
  driver.writes?.end(step, calls, outcome)
  step.defer(() => calls.forEach((call) => driver.deliver(call, outcome)))
}

/** Ends the calls in the queue. */
export function cancelQueue(step: Step, reason: CancelReason): void {
  const calls = toArray(step.context.queue)
  step.context.queue = emptyQueue
  cancelEach(step, calls, reason)
}

/** Ends the run, and every call that waits: in the queue, or for its debounce or throttle. */
export function cancelAll(step: Step, reason: CancelReason, hasNewData?: boolean): void {
  const { context } = step
  const { run, delayed } = context
  if (run) endRun(step, { status: 'cancelled', reason, hasNewData })
  cancelQueue(step, reason)
  if (!delayed) return
  context.delayed = undefined
  step.cancel('release')
  cancelEach(step, [delayed.call], reason)
}

/** Takes on a status, unless an accepted call has yet to deliver. */
export function settleOn(context: RequestContext, status: Status): void {
  const { run } = context
  const isAwaited = run && !run.isBackground && !(run.streamed && context.hasData)
  context.status = isAwaited || hasWaitingCall(context) ? 'pending' : status
}
