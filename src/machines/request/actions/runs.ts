import { currentTick } from '../../../environment/tick'
import { isCancelled, type CancelReason } from '../../../errors/classes'
import { push, emptyQueue, shift } from '../../../policies/queue'
import { hasWaitingCall, isBackground, isOutdated, isRead, optionsOf, type Call, type RequestContext } from '../context'
import { createCall } from '../createCall'
import type { Outcome } from '../effects/deliver'
import type { EventOf } from '../events'
import { noteFreshData, setConfirmed, settleOn } from './data'
import { cancelWaitingCalls, concludeCall, stopTimeout } from './endings'
import { requestPoll } from './polling'
import type { Action, Step } from './step'

export type RunActionName =
  | 'startQueuedCall'
  | 'startBackgroundRun'
  | 'startOwedRead'
  | 'startReload'
  | 'shareReload'
  | 'dropResult'
  | 'readAgain'
  | 'succeedRun'
  | 'completeStream'
  | 'failRun'
  | 'supersedeRun'
  | 'abandonRun'
  | 'moveRunToBackground'
  | 'cancelCalls'
  | 'interruptRead'
  | 'detachRead'

/** How runs begin and end. */
export const runActions: Record<RunActionName, Action> = {
  startQueuedCall({ context }) {
    const [call, rest] = shift(context.queue)
    context.queue = rest
    beginRun(context, call)
  },

  startBackgroundRun({ context }, event: { task?: Call['pageTask'] }) {
    const call = createCall(context.args!, undefined, context.lastConfig)
    const { isStale } = context
    beginRun(context, { ...call, isBackground: true, pageTask: event.task })
    // Neither one more page, nor a run under layers, which may yet fail, makes up for a read that is owed.
    if (event.task || context.layers.length) context.isStale = isStale
  },

  startOwedRead({ context }) {
    const call = { ...createCall(context.args!), isBackground: context.status !== 'pending' }
    // The write whose layer held this read back may invalidate it in the same tick.
    beginRun(context, call, context.runCount ? currentTick() : undefined)
  },

  startReload(step, event: EventOf<'reload' | 'invalidate'>) {
    const { context } = step
    const hasSucceeded = context.status === 'success'
    cancelAll(step, 'superseded')
    if (!hasSucceeded) context.status = 'pending'
    if (event.type === 'reload' && context.isPollStopped) context.isPollStopped = false
    const waiter = event.type === 'reload' ? event.waiter : undefined
    beginRun(context, { ...createCall(context.args!, waiter), isBackground: hasSucceeded }, currentTick())
  },

  shareReload(step, event: EventOf<'reload'>) {
    const { call } = step.context.run!
    const { waiter } = event
    if (step.context.isPollStopped) step.context.isPollStopped = false
    if (waiter) step.defer(() => (call.waiters ??= []).push(waiter))
  },

  dropResult(step) {
    const { context } = step
    stopTimeout(step)
    context.run = { ...context.run!, failures: 0, tick: undefined }
  },

  readAgain({ context }) {
    context.run = { ...context.run!, tick: currentTick() }
    context.attempt = 0
    context.isStale = false
  },

  succeedRun(step, { value }: EventOf<'attempt.resolve'>) {
    const { context } = step
    const { call, overlapsLayer } = context.run!
    // New args may have taken the earlier pages away.
    const result = call.pageTask ? [...((context.confirmed as unknown[] | undefined) ?? []), value] : value
    if (isOutdated(context)) keepAsPrevious(context, result)
    // The result of an optimistic write becomes data as its layer is confirmed.
    else if (call.layer) noteFreshData(context)
    else setConfirmed(context, result)
    if (overlapsLayer && !isOutdated(context)) context.isStale = true
    succeed(step, result)
  },

  completeStream(step) {
    const { context } = step
    const result = context.run!.streamed ? context.run!.streamed.value : context.confirmed
    // A write may have been reset since its last value.
    if (context.hasData) noteFreshData(context)
    else setConfirmed(context, result)
    succeed(step, result)
  },

  failRun(step) {
    const { context } = step
    const { failure: error } = context.run!
    // New args end a wait in `observe`, and that is no failure.
    if (isOutdated(context) && isCancelled(error)) return endRun(step, { status: 'cancelled', reason: 'superseded' })
    // One failed poll must not blank a page.
    const status = isBackground(context.run!) && context.status === 'success' ? 'success' : 'error'
    const isShown = status === 'error' && !hasWaitingCall(context)
    if (isShown) context.error = error
    endRun(step, { status: 'error', error, isShown })
    settleOn(context, status)
    requestPoll(step)
  },

  supersedeRun: (step) => endRun(step, { status: 'cancelled', reason: 'superseded' }),

  abandonRun: (step, { reason }: EventOf<'abandon'>) => abandonRun(step, reason),

  moveRunToBackground({ context }) {
    context.run = { ...context.run!, isRestored: true }
  },

  cancelCalls(step, event: EventOf<'cancel' | 'detach' | 'setArgs'>) {
    const { context } = step
    cancelAll(step, event.type === 'detach' ? 'unmounted' : (event.type === 'cancel' && event.reason) || 'cancelled')
    if (context.status === 'pending') context.status = 'cancelled'
    // Hiding a write does not end its polling for good.
    if (event.type === 'cancel') context.isPollStopped = true
    step.defer(() => context.driver.stopObserving())
  },

  interruptRead(step, event: EventOf<'reset' | 'setData' | 'setError'>) {
    const { context } = step
    if (!isRead(context)) return
    cancelAll(step, 'cancelled')
    if (context.status === 'pending') context.status = 'cancelled'
    if (event.type === 'reset') step.defer(() => context.driver.stopObserving())
  },

  detachRead(step) {
    const { context } = step
    const { driver, run } = context
    const wasInterrupted = (!!run && !run.call.pageTask) || hasWaitingCall(context) || driver.isObserving()
    const isStale = context.isStale || wasInterrupted
    cancelAll(step, 'unmounted')
    context.isStale = isStale
    context.isDetached = true
    step.defer(() => driver.stopObserving())
  },
}

export function beginRun(context: RequestContext, call: Call, tick?: object): void {
  context.run = { call, attemptId: undefined, hasCalledTask: false, failures: 0, overlapsLayer: false, tick }
  context.attempt = 0
  if (context.isStale) context.isStale = false
  if (context.noPollBefore) context.noPollBefore = undefined
}

/** Ends the run under way, and aborts its attempt if it was cancelled. The caller decides the status. */
export function endRun(step: Step, outcome: Outcome): void {
  const { context } = step
  const { driver } = context
  const { call, hasCalledTask } = context.run!
  stopTimeout(step)
  context.run = undefined
  context.finishedAt = driver.environment.now()
  if (outcome.status === 'cancelled') step.defer(() => driver.attempt?.abort(outcome.reason))
  if (call.heldBack) Object.assign(context, call.heldBack)
  concludeCall(step, call, outcome, hasCalledTask && !call.heldBack)
}

/** Cancels the run under way and no other: waiting calls go on, and so does a read's polling. */
function abandonRun(step: Step, reason: CancelReason): void {
  const { context } = step
  const keepsPolling = isBackground(context.run!) || isRead(context)
  endRun(step, { status: 'cancelled', reason })
  if (context.status === 'pending') settleOn(context, 'cancelled')
  if (keepsPolling) requestPoll(step)
}

function succeed(step: Step, result: unknown): void {
  const { context } = step
  const { call } = context.run!
  if (optionsOf(context).concurrency === 'once' && !call.isBackground) {
    context.successes = push(context.successes ?? emptyQueue, { args: call.args, result })
  }
  endRun(step, { status: 'success', result })
  settleOn(context, 'success')
  requestPoll(step)
}

function keepAsPrevious(context: RequestContext, result: unknown): void {
  if (!optionsOf(context).keepPreviousData) return
  context.data = context.confirmed = result
  context.isPreviousData = true
}

function cancelAll(step: Step, reason: CancelReason): void {
  const { context } = step
  if (context.run) endRun(step, { status: 'cancelled', reason })
  cancelWaitingCalls(step, reason)
  if (context.isStale) context.isStale = false
}
