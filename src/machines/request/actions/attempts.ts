import { guarded } from '../../../errors/guarded'
import type { AsyncError } from '../../../errors/Register'
import { TimeoutError } from '../../../errors/TimeoutError'
import { backoffDelay } from '../../../policies/retry'
import { isOutdated, optionsOf, type RequestContext } from '../context'
import { nextId } from '../createCall'
import { Attempt } from '../effects/Attempt'
import type { EventOf } from '../events'
import { isDroppable, setConfirmed, settleOn } from './data'
import type { Action } from './step'

export type AttemptActionName =
  | 'startAttempt'
  | 'clearTimeout'
  | 'timeOutAttempt'
  | 'noteFailure'
  | 'noteEmptyStream'
  | 'noteProgress'
  | 'storeStreamValue'
  | 'planRetry'
  | 'clearNextRun'

/** One call of the task, and the wait before the next. */
export const attemptActions: Record<AttemptActionName, Action> = {
  startAttempt(step) {
    const { context } = step
    const { driver } = context
    const { call, hasCalledTask, failures, streamed, tick } = context.run!
    const { timeout, breaker } = optionsOf(context)
    const refusal = breaker?.['~gate'].refusal()
    const attemptId = nextId()
    const overlapsLayer = context.layers.length > 0 && isDroppable(context)
    const number = ++context.attempt
    context.run = { call, attemptId, hasCalledTask: hasCalledTask || !refusal, failures, streamed, overlapsLayer, tick }
    if (context.progress !== undefined) context.progress = undefined
    if (refusal) return step.raise({ type: 'attempt.reject', attemptId, error: refusal })

    if (!hasCalledTask) {
      context.runCount++
      context.startedAt = driver.environment.now()
    }
    if (timeout !== undefined) {
      context.run = { ...context.run, hasTimeout: true }
      step.raiseAfter('timeout', { type: 'attempt.timeout', attemptId, timeout })
    }
    step.defer(() => {
      if (!hasCalledTask) guarded('onStart', driver.configOf(call).options.onStart, call.args)
      new Attempt(driver, call, attemptId, number).start()
    })
  },

  clearTimeout(step) {
    if (step.context.run!.hasTimeout) step.cancel('timeout')
  },

  timeOutAttempt(step, { timeout }: EventOf<'attempt.timeout'>) {
    const { driver } = step.context
    const error = new TimeoutError(timeout)
    noteFailure(step.context, error)
    step.defer(() => driver.attempt?.abort(error))
  },

  noteFailure: ({ context }, { error }: EventOf<'attempt.reject'>) => noteFailure(context, error),

  noteEmptyStream({ context }) {
    noteFailure(context, new Error('The stream ended with no value. Yield at least one, or set "initialData".'))
  },

  noteProgress({ context }, { value }: EventOf<'attempt.progress'>) {
    if (!isOutdated(context)) context.progress = value
  },

  storeStreamValue({ context }, { value }: EventOf<'attempt.yield'>) {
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
    const backoff = backoffDelay(retry, run!.failures, run!.failure, environment.random)
    context.run = { ...run!, backoff }
    context.nextRunAt = environment.now() + backoff
    step.defer(() => guarded('onRetry', onRetry, run!.failure as AsyncError, attempt))
  },

  clearNextRun({ context }) {
    context.nextRunAt = context.pollInterval = undefined
  },
}

function noteFailure(context: RequestContext, failure: unknown): void {
  // A reload must not join a run whose attempt has already failed.
  context.run = { ...context.run!, failures: context.run!.failures + 1, failure, tick: undefined }
  if (!isOutdated(context)) context.lastError = failure
}
