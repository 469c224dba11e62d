import { guarded } from '../../../errors/guarded'
import type { AsyncError } from '../../../errors/Register'
import { TimeoutError } from '../../../errors/classes'
import { backoffDelay, retryAfterOf } from '../../../policies/retry'
import { isOutdated, optionsOf } from '../context'
import { nextId } from '../createCall'
import { Attempt } from '../effects/Attempt'
import type { EventOf } from '../events'
import { isDroppable, setConfirmed, settleOn } from './data'
import { stopTimeout } from './endings'
import type { Action, Draft, Step } from './step'

export type AttemptActionName =
  | 'startTimeout'
  | 'timeOutAttempt'
  | 'noteFailure'
  | 'noteEmptyStream'
  | 'noteProgress'
  | 'storeStreamValue'
  | 'planRetry'
  | 'clearNextRun'

/** The entry action of `running`. */
export function startAttempt(draft: Draft): void {
  const { context } = draft
  const { driver } = context
  const { call, hasCalledTask } = context.run!
  const refusal = optionsOf(context).breaker?.['~gate'].refusal()
  const attemptId = nextId()
  const overlapsLayer = context.layers.length > 0 && isDroppable(context)
  const number = ++context.attempt
  context.run = { ...context.run!, attemptId, hasCalledTask: hasCalledTask || !refusal, overlapsLayer }
  if (context.progress !== undefined) context.progress = undefined
  if (context.isStale && !overlapsLayer && !call.pageTask) context.isStale = false
  if (refusal) return draft.defer(() => driver.send({ type: 'attempt.reject', attemptId, error: refusal }))

  const { runCount, startedAt } = context
  if (!hasCalledTask) {
    context.runCount++
    context.startedAt = driver.environment.now()
  }
  draft.defer(() => {
    // A callback of the run before has cancelled, and a write that is sent cannot be taken back.
    if (driver.hasCancelInMailbox && !hasCalledTask) return void (call.heldBack = { runCount, startedAt, attempt: 0 })
    if (!hasCalledTask) guarded('onStart', driver.configOf(call).options.onStart, call.args)
    new Attempt(driver, call, attemptId, number).start()
  })
}

/** The rest of an attempt, and the wait before the next. */
export const attemptActions: Record<AttemptActionName, Action> = {
  startTimeout(step) {
    const { context } = step
    const { attemptId } = context.run!
    context.run = { ...context.run!, hasTimeout: true }
    step.raiseAfter('timeout', { type: 'attempt.timeout', attemptId: attemptId!, timeout: optionsOf(context).timeout! })
  },

  timeOutAttempt(step, { timeout }: EventOf<'attempt.timeout'>) {
    const { driver } = step.context
    const error = new TimeoutError(timeout)
    noteFailure(step, error)
    step.defer(() => driver.attempt?.abort(error))
  },

  noteFailure: (step, { error }: EventOf<'attempt.reject'>) => noteFailure(step, error),

  noteEmptyStream(step) {
    noteFailure(step, new Error('The stream ended with no value. Yield at least one, or set "initialData".'))
  },

  noteProgress({ context }, { value }: EventOf<'attempt.progress'>) {
    if (!isOutdated(context)) context.progress = value
  },

  storeStreamValue(step, { value }: EventOf<'attempt.yield'>) {
    const { context } = step
    stopTimeout(step)
    if (isOutdated(context)) return
    context.run = { ...context.run!, failures: 0, streamed: { value } }
    setConfirmed(context, value)
    settleOn(context, 'success')
  },

  planRetry(step) {
    const { context } = step
    const { environment } = context.driver
    const { attempt, run } = context
    const { retry, onRetry } = optionsOf(context)
    const backoff = backoffDelay(
      retry,
      run!.failures,
      run!.failure,
      () => guarded('environment.random', environment.random) ?? 1,
    )
    context.run = { ...run!, backoff }
    context.nextRunAt = environment.now() + backoff
    step.defer(() => guarded('onRetry', onRetry, run!.failure as AsyncError, attempt))
  },

  clearNextRun({ context }) {
    context.nextRunAt = context.pollInterval = undefined
  },
}

function noteFailure(step: Step, failure: unknown): void {
  const { context } = step
  stopTimeout(step)
  // A reload must not join a run whose attempt has already failed.
  context.run = { ...context.run!, failures: context.run!.failures + 1, failure, tick: undefined }
  if (isOutdated(context)) return
  context.lastError = failure
  const retryAfter = retryAfterOf(failure)
  if (retryAfter) context.noPollBefore = context.driver.environment.now() + retryAfter
}
