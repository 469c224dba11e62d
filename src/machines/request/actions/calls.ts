import { CancelledError } from '../../../errors/classes'
import { isEqual } from '../../../policies/isEqual'
import { emptyQueue, push, toArray } from '../../../policies/queue'
import { hasWaitingCall, isRead, type Call, type RequestContext } from '../context'
import { createCall, withLayers } from '../createCall'
import type { EventOf } from '../events'
import { findEqualCall, findSuccess } from '../once'
import { adoptArgs } from './args'
import { setConfirmed, settleOn } from './data'
import { cancelEach, concludeCall, removeLayers, takeQueue } from './endings'
import { requestPoll } from './polling'
import { beginRun, endRun } from './runs'
import type { Action, Step } from './step'

type Release = EventOf<'call.release'>

export type CallActionName =
  | 'makeCall'
  | 'makeDelayedCall'
  | 'runAgain'
  | 'refuseCall'
  | 'dropReload'
  | 'delayCall'
  | 'releaseDelayedCall'
  | 'startRun'
  | 'restartRun'
  | 'queueCall'
  | 'replaceQueue'
  | 'overflowQueue'
  | 'dropCall'
  | 'failCall'
  | 'shareSuccess'
  | 'shareEqualCall'

/** From `run` until a call starts, waits or is turned away. */
export const callActions: Record<CallActionName, Action> = {
  makeCall(step, event: EventOf<'run'>) {
    noteRelease(step)
    submit(step, event, 'call.release')
  },

  makeDelayedCall: (step, event: EventOf<'run'>) => submit(step, event, 'call.delay'),

  runAgain: (step, event: EventOf<'reload'>) => step.raise({ ...event, type: 'run', args: step.context.args }),

  refuseCall: (step, event: EventOf<'run'>) => cancelEach(step, [callFor(step, event)], 'unmounted'),

  dropReload(step, { waiter }: EventOf<'reload'>) {
    step.defer(() => waiter?.reject(new CancelledError('dropped')))
  },

  delayCall(step, { call }: EventOf<'call.delay'>) {
    const { context } = step
    const replaced = context.delayed
    accept(step, { call })
    context.delayed = { call, since: replaced?.since ?? context.driver.environment.now() }
    if (replaced) cancelEach(step, [replaced.call], 'superseded')
    step.raiseAfter('release', { type: 'delay.end' })
  },

  releaseDelayedCall(step) {
    const { delayed } = step.context
    if (!delayed) return
    step.context.delayed = undefined
    noteRelease(step)
    step.raise({ type: 'call.release', call: delayed.call, isAccepted: true })
  },

  startRun(step, event: Release) {
    accept(step, event)
    beginRun(step.context, event.call)
  },

  restartRun(step, event: Release) {
    // The new layers go on before the old ones come off, so that a target never sees a gap with none.
    accept(step, event)
    endRun(step, { status: 'cancelled', reason: 'superseded' })
    cancelEach(step, takeQueue(step.context), 'superseded')
    beginRun(step.context, event.call)
  },

  queueCall(step, event: Release) {
    accept(step, event)
    step.context.queue = push(step.context.queue, event.call)
  },

  replaceQueue(step, event: Release) {
    accept(step, event)
    cancelEach(step, takeQueue(step.context), 'superseded')
    step.context.queue = push(emptyQueue, event.call)
  },

  overflowQueue(step, { call, isAccepted }: Release) {
    const error = new RangeError('100,000 calls are already waiting. Await some of them before you make more.')
    if (isAccepted) forgetTurnedAway(step.context)
    step.raise({ type: 'call.fail', call, error })
  },

  dropCall(step, { call, isAccepted }: Release) {
    if (isAccepted) forgetTurnedAway(step.context)
    cancelEach(step, [call], 'dropped')
  },

  failCall(step, { call, error }: EventOf<'call.fail'>) {
    const { context } = step
    context.lastError = error
    const isAlone = !context.run && !hasWaitingCall(context)
    if (isAlone) {
      context.error = error
      settleOn(context, 'error')
      requestPoll(step)
    }
    concludeCall(step, call, { status: 'error', error, isShown: isAlone })
  },

  shareSuccess(step, { call, isAccepted }: Release) {
    const { context } = step
    const { result } = findSuccess(context, call)!
    removeLayers(step, [call])
    step.defer(() => call.waiters?.forEach((waiter) => waiter.resolve(result)))
    if (context.run) return void (isAccepted && forgetTurnedAway(context))
    context.args = call.args
    context.lastConfig = call.config
    context.isPollStopped = false
    setConfirmed(context, result)
    settleOn(context, 'success')
    requestPoll(step)
  },

  shareEqualCall(step, { call, isAccepted }: Release) {
    if (isAccepted) forgetTurnedAway(step.context)
    const shared = findEqualCall(step.context, call)!
    removeLayers(step, [call])
    step.defer(() => (shared.waiters ??= []).push(...(call.waiters ?? [])))
  },
}

function callFor({ context }: Step, { args = [], waiter, config }: EventOf<'run'>): Call {
  if (!isRead(context)) return createCall(args, waiter, config ?? context.driver.config)
  // A read's run is current for as long as it holds the very array that the context does.
  return createCall(isEqual(args, context.args) ? context.args! : args, waiter)
}

function submit(step: Step, event: EventOf<'run'>, type: 'call.delay' | 'call.release'): void {
  const call = callFor(step, event)
  try {
    step.raise({ type, call: withLayers(call, step.context) })
  } catch (error) {
    step.raise({ type: 'call.fail', call, error })
  }
}

/** A call that showed while it waited has been turned away, so neither a poll nor `reload` may send its args. */
function forgetTurnedAway(context: RequestContext): void {
  const newest = toArray(context.queue).at(-1) ?? context.run!.call
  context.args = newest.args
  context.lastConfig = newest.config
}

/** Opens the window of a throttle. */
function noteRelease({ context }: Step): void {
  if (context.driver.config.options.throttle) context.releasedAt = context.driver.environment.now()
}

/** From here on the call shows: in `args`, in `status` and through its layers. */
function accept(step: Step, { call, isAccepted }: Omit<Release, 'type'>): void {
  if (isAccepted) return
  const { context } = step
  if (isRead(context) && call.args !== context.args) adoptArgs(step, call.args)
  context.args = call.args
  context.status = 'pending'
  context.lastConfig = call.config
  if (context.isPollStopped) context.isPollStopped = false
  if (call.layer) step.raise({ type: 'layer.apply', layer: call.layer })
  const { patches } = call
  if (patches) step.defer(() => patches.forEach(({ port, layer }) => port.send({ type: 'layer.apply', layer })))
}
