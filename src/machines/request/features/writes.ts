// What only a write does: it queues, drops or shares a call, can fail before it runs, and goes on under new data.
// Its lists of transitions take the place of a read's, and keep their order.
import { and, not } from 'xstate'
import { findByArgs, hashArgs, withItems } from '../../../policies/argsIndex'
import { isEqual } from '../../../policies/isEqual'
import { emptyQueue, push, toArray } from '../../../policies/queue'
import { createCall, hasWaitingCall, runOf } from '../context'
import type { Call, EventOf, RequestContext, WriteRules } from '../context'
import { cancelEach, endCall, settleOn } from '../run'
import { event, steps, type Step, type Transitions } from '../setup'
import { withAttempt } from './attempt'
import { accept, concurrencyOf, dropReload, makeCall, makeDelayedCall, replaceQueue, restartRun } from './calls'
import { showCall, startReload, startRun, type Release } from './calls'
import { cancelCalls, detachRead } from './cancellation'
import { storeError } from './data'
import { setUpdated } from './freshness'
import { putLayersOn, setConfirmed, settleOwnLayers, settlePatches, withLayers } from './optimistic'
import { requestPoll } from './polling'
import { setDetached } from './surroundings'

const MAX_QUEUE = 100_000

/** A read's driver has none of these, so an app with no write does not ship them. */
export const writeRules: WriteRules = {
  submit(context, event, type) {
    let call = callFor(context, event)
    if (concurrencyOf(context, call) === 'once') call = { ...call, hash: hashArgs(call.args) }
    try {
      return { type, call: withLayers(call, context) }
    } catch (error) {
      return { type: 'call.fail', call, error }
    }
  },

  accept: putLayersOn,

  end(step, calls, outcome) {
    const { context } = step
    settleOwnLayers(step, calls, outcome)
    for (const { id, args, hash } of calls) {
      if (hash === undefined) continue
      context.queuedOnce &&= withItems(context.queuedOnce, hash, (others) => others.filter((call) => call.id !== id))
      if (outcome.status !== 'success') continue
      const { result } = outcome
      context.successes = withItems(context.successes, hash, (others) => [...others, { args, result }])
    }
  },
}

function callFor(context: RequestContext, { args, waiter, config, task }: EventOf<'run'>): Call {
  return createCall(args, waiter, config ?? context.driver.config, task)
}

/** The remembered success that `concurrency: 'once'` gives this call. */
function findSuccess(context: RequestContext, call: Call): { result: unknown } | undefined {
  return findByArgs(context.successes, call)
}

/** The running or waiting call whose run `concurrency: 'once'` lets this call share. */
function findEqualCall(context: RequestContext, call: Call): Call | undefined {
  if (call.hash === undefined) return undefined
  const running = runOf(context).call
  return isEqual(running.args, call.args) ? running : findByArgs(context.queuedOnce, call)
}

/** If the call showed while it waited, neither a poll nor `reload` may send its args now. */
function turnAway(context: RequestContext, { isAccepted }: Pick<Release, 'isAccepted'>): void {
  if (!isAccepted) return
  const newest = context.delayed?.call ?? toArray(context.queue).at(-1) ?? runOf(context).call
  context.args = newest.args
  context.lastConfig = newest.config
}

/** Takes off the layers of a call that shares the outcome of another. */
function removeLayers(step: Step, call: Call): void {
  settleOwnLayers(step, [call])
  step.defer(() => settlePatches(call))
}

const rules = /* @__PURE__ */ withAttempt.extend({
  guards: {
    isWrite: /* @__PURE__ */ not('isRead'),
    cancelsOnUnmount: ({ context }) => !!context.driver.config.options.cancelOnUnmount,
    '~isDetached': ({ context }) => !!context.isDetached,
    shouldDrop: ({ context }, { call }: Release) => concurrencyOf(context, call) === 'drop',
    shouldQueueLatest: ({ context }, { call }: Release) => concurrencyOf(context, call) === 'queueLatest',
    hasSucceededOnce: ({ context }, { call }: Release) => !!findSuccess(context, call),
    hasEqualCall: ({ context }, { call }: Release) => !!findEqualCall(context, call),
    isQueueFull: ({ context }) => context.queue.size >= MAX_QUEUE,
  },
  actions: /* @__PURE__ */ steps({
    noteDetached: ({ context }) => setDetached(context, true),

    runAgain: (step, event: EventOf<'reload'>) => step.raise({ ...event, type: 'run', args: step.context.args }),

    refuseCall: (step, event: EventOf<'run'>) => cancelEach(step, [callFor(step.context, event)], 'unmounted'),

    queueCall(step, event: Release) {
      const { context } = step
      const { call } = event
      accept(step, event)
      context.queue = push(context.queue, call)
      if (call.hash === undefined) return
      context.queuedOnce = withItems(context.queuedOnce, call.hash, (others) => [...others, call])
    },

    overflowQueue(step, event: Release) {
      const error = new RangeError('100,000 calls are already waiting. Await some of them before you make more.')
      turnAway(step.context, event)
      step.raise({ type: 'call.fail', call: event.call, error })
    },

    dropCall(step, event: Release) {
      turnAway(step.context, event)
      cancelEach(step, [event.call], 'dropped')
    },

    /** Cancels one of the calls that wait behind a write's run. */
    '~withdraw'(step, { callId }: EventOf<'~withdraw'>) {
      const { context } = step
      const { queue, delayed } = context
      const isWithdrawn = (call?: Call): call is Call => call?.id === callId
      const calls = toArray(queue)
      context.queue = calls.filter((call) => !isWithdrawn(call)).reduce(push<Call>, emptyQueue)
      if (isWithdrawn(delayed?.call)) {
        context.delayed = undefined
        step.cancel('release')
      }
      cancelEach(step, [...calls, delayed?.call].filter(isWithdrawn), 'cancelled')
      turnAway(context, { isAccepted: true })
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
      endCall(step, call, { status: 'error', error, isShown: isAlone })
    },

    shareSuccess(step, event: Release) {
      const { context } = step
      const { call } = event
      const data = findSuccess(context, call)?.result
      removeLayers(step, call)
      step.defer(() => call.waiters?.forEach((waiter) => waiter.resolve(data)))
      if (context.run) return turnAway(context, event)
      showCall(step, call)
      setConfirmed(context, { data })
      setUpdated(context)
      settleOn(context, 'success')
      requestPoll(step)
    },

    shareEqualCall(step, event: Release) {
      const { call } = event
      const shared = findEqualCall(step.context, call) ?? runOf(step.context).call
      turnAway(step.context, event)
      removeLayers(step, call)
      step.defer(() => (shared.waiters ??= []).push(...(call.waiters ?? [])))
    },
  }),
})

export const withWrites = /* @__PURE__ */ rules.extend({
  guards: { isRefusingCalls: /* @__PURE__ */ and(['~isDetached', 'cancelsOnUnmount']) },
})

const failCall = { type: 'failCall', params: event } as const
const hasSucceededOnce = { type: 'hasSucceededOnce', params: event } as const
const shareSuccess = { type: 'shareSuccess', params: event } as const

export const writes = {
  anywhere: {
    run: [{ guard: 'isRefusingCalls', actions: { type: 'refuseCall', params: event } }, makeDelayedCall, makeCall],
    'call.release': [{ guard: hasSucceededOnce, target: '.settling', actions: shareSuccess }, startRun],
    // With its owner gone, a write finishes what it has accepted.
    detach: [
      detachRead,
      { guard: 'cancelsOnUnmount', target: '.settling', actions: [cancelCalls, 'noteDetached'] },
      { actions: 'noteDetached' },
    ],
    'call.fail': { target: '.settling', actions: failCall },
    reload: [dropReload, { guard: 'isWrite', actions: { type: 'runAgain', params: event } }, startReload],
  } satisfies Transitions<typeof withWrites>,

  whileActive: {
    'call.release': [
      restartRun,
      { guard: hasSucceededOnce, actions: shareSuccess },
      { guard: { type: 'hasEqualCall', params: event }, actions: { type: 'shareEqualCall', params: event } },
      { guard: { type: 'shouldDrop', params: event }, actions: { type: 'dropCall', params: event } },
      { guard: { type: 'shouldQueueLatest', params: event }, actions: replaceQueue },
      { guard: 'isQueueFull', actions: { type: 'overflowQueue', params: event } },
      { actions: { type: 'queueCall', params: event } },
    ],
    'call.fail': { actions: failCall },
    '~withdraw': { actions: { type: '~withdraw', params: event } },
    // Only `cancel` drops the calls that a write has accepted.
    reset: { guard: 'isWrite', actions: 'clearState' },
    setError: { guard: 'isWrite', actions: storeError },
  } satisfies Transitions<typeof withWrites>,
}
