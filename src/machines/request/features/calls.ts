// From `run` until a call starts, waits or is turned away: its debounce or throttle, and then `concurrency`.
import { CancelledError } from '../../../errors/classes'
import { isEqual } from '../../../policies/isEqual'
import { emptyQueue, push, shift, toArray } from '../../../policies/queue'
import { releaseDelay } from '../../../policies/releaseDelay'
import { createCall, hasWaitingCall, isRead, now, optionsOf, runOf } from '../context'
import type { Call, EventOf, RequestContext } from '../context'
import { beginRun, cancelEach, cancelQueue, endCall, endRun, rollBackOwnLayers, rollBackPatches } from '../run'
import { MAX_RESTARTS, settleOn } from '../run'
import { capped, event, steps, type Draft, type Step } from '../setup'
import type { Concurrency } from '../types'
import { changeArgs, withArgs } from './args'
import { needReload, setUpdated } from './freshness'
import { setConfirmed, withLayers } from './optimistic'
import { requestPoll, resumePolling } from './polling'

const MAX_QUEUE = 100_000

type Release = EventOf<'call.release'>

function concurrencyOf(context: RequestContext, call: Call): Concurrency {
  return optionsOf(context, call).concurrency ?? (isRead(context) ? 'restart' : 'queue')
}

/** The remembered success that `concurrency: 'once'` gives this call. */
function findSuccess(context: RequestContext, call: Call): { result: unknown } | undefined {
  if (concurrencyOf(context, call) !== 'once') return undefined
  return toArray(context.successes ?? emptyQueue).find(({ args }) => isEqual(args, call.args))
}

/** The running or waiting call whose run `concurrency: 'once'` lets this call share. */
function findEqualCall(context: RequestContext, call: Call): Call | undefined {
  if (concurrencyOf(context, call) !== 'once') return undefined
  return [runOf(context).call, ...toArray(context.queue)].find(({ args }) => isEqual(args, call.args))
}

function callFor(context: RequestContext, { args = [], waiter, config, task, restarts }: EventOf<'run'>): Call {
  if (!isRead(context)) return createCall(args, waiter, config ?? context.driver.config, task)
  // A read's run is current for as long as it holds the very array that the context does.
  return { ...createCall(isEqual(args, context.args) ? context.args : args, waiter), task, restarts }
}

function submit(step: Step, event: EventOf<'run'>, type: 'call.delay' | 'call.release'): void {
  const call = callFor(step.context, event)
  try {
    step.raise({ type, call: withLayers(call, step.context) })
  } catch (error) {
    step.raise({ type: 'call.fail', call, error })
  }
}

/** From here on the call shows in `args` and `status`, and is what `reload` and a poll repeat. */
export function showCall({ context }: Draft, { args, config }: Call): void {
  context.args = args
  context.status = 'pending'
  context.lastConfig = config
  resumePolling(context, 'call')
}

function accept(step: Step, { call, isAccepted }: Omit<Release, 'type'>): void {
  if (isAccepted) return
  const { layer, patches, args } = call
  if (isRead(step.context) && args !== step.context.args) changeArgs(step, args)
  showCall(step, call)
  if (layer) step.raise({ type: 'layer.apply', layer })
  if (patches) step.defer(() => patches.forEach(({ target, layer }) => target.send({ type: 'layer.apply', layer })))
}

function start(context: RequestContext, call: Call): void {
  needReload(context, false)
  beginRun(context, call)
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
  rollBackOwnLayers(step, [call])
  step.defer(() => rollBackPatches(call))
}

function openThrottle(context: RequestContext): void {
  if (context.driver.config.options.throttle) context.releasedAt = now(context)
}

export const withCalls = /* @__PURE__ */ withArgs.extend({
  guards: {
    mustDelayCall: ({ context }, { config = context.driver.config, restarts = 0 }: EventOf<'run'>) => {
      const { options } = config
      // Calls that replace each other while they wait would never reach the state that ends a loop.
      if (restarts > MAX_RESTARTS) return false
      // A call must not overtake one that already waits.
      if (context.delayed) return true
      if (options.debounce === undefined && !options.throttle) return false
      if (isRead(context) && !context.hasHadArgs) return false
      return releaseDelay(options, now(context), undefined, context.releasedAt) !== undefined
    },
    shouldRestart: ({ context }, { call }: Release) => concurrencyOf(context, call) === 'restart',
    shouldDrop: ({ context }, { call }: Release) => concurrencyOf(context, call) === 'drop',
    shouldQueueLatest: ({ context }, { call }: Release) => concurrencyOf(context, call) === 'queueLatest',
    hasSucceededOnce: ({ context }, { call }: Release) => !!findSuccess(context, call),
    hasEqualCall: ({ context }, { call }: Release) => !!findEqualCall(context, call),
    isQueueFull: ({ context }) => context.queue.size >= MAX_QUEUE,
    hasQueuedCall: ({ context }) => context.queue.size > 0,
    hasDelayedCall: ({ context }) => !!context.delayed,
  },
  actions: /* @__PURE__ */ steps({
    makeCall(step, event: EventOf<'run'>) {
      openThrottle(step.context)
      submit(step, event, 'call.release')
    },

    makeDelayedCall: (step, event: EventOf<'run'>) => submit(step, event, 'call.delay'),

    runAgain: (step, event: EventOf<'reload'>) => step.raise({ ...event, type: 'run', args: step.context.args }),

    refuseCall: (step, event: EventOf<'run'>) => cancelEach(step, [callFor(step.context, event)], 'unmounted'),

    dropReload: (step, { waiter }: EventOf<'reload'>) =>
      step.defer(() => waiter?.reject(new CancelledError('dropped'))),

    delayCall(step, { call }: EventOf<'call.delay'>) {
      const { context } = step
      const replaced = context.delayed
      accept(step, { call })
      context.delayed = { call, since: replaced?.since ?? now(context) }
      if (replaced) cancelEach(step, [replaced.call], 'superseded')
      step.raiseAfter('release', { type: 'delay.end' })
    },

    releaseDelayedCall(step) {
      const { delayed } = step.context
      if (!delayed) return
      step.context.delayed = undefined
      openThrottle(step.context)
      step.raise({ type: 'call.release', call: delayed.call, isAccepted: true })
    },

    startRun(step, event: Release) {
      accept(step, event)
      start(step.context, event.call)
    },

    restartRun(step, event: Release) {
      // The new layers go on before the old ones come off, so that a target never sees a gap with none.
      accept(step, event)
      endRun(step, { status: 'cancelled', reason: 'superseded' })
      cancelQueue(step, 'superseded')
      start(step.context, event.call)
    },

    queueCall(step, event: Release) {
      accept(step, event)
      step.context.queue = push(step.context.queue, event.call)
    },

    replaceQueue(step, event: Release) {
      accept(step, event)
      cancelQueue(step, 'superseded')
      step.context.queue = push(emptyQueue, event.call)
    },

    startQueuedCall({ context }) {
      const [call, rest] = shift(context.queue)
      context.queue = rest
      start(context, call)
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
  delays: {
    release: ({ context }) => {
      const { delayed, releasedAt } = context
      return capped(
        context,
        delayed?.wait ?? releaseDelay(optionsOf(context, delayed?.call), now(context), delayed?.since, releasedAt) ?? 0,
      )
    },
  },
})

const delayCall = { type: 'delayCall', params: event } as const
const failCall = { type: 'failCall', params: event } as const
const hasSucceededOnce = { type: 'hasSucceededOnce', params: event } as const
const shareSuccess = { type: 'shareSuccess', params: event } as const

export const calls = {
  anywhere: /* @__PURE__ */ withCalls.createStateConfig({
    on: {
      run: [
        { guard: 'isRefusingCalls', actions: { type: 'refuseCall', params: event } },
        { guard: { type: 'mustDelayCall', params: event }, actions: { type: 'makeDelayedCall', params: event } },
        { actions: { type: 'makeCall', params: event } },
      ],
      'call.delay': { target: '.delayed', actions: delayCall },
      'delay.end': { actions: 'releaseDelayedCall', meta: { delay: 'release' } },
      'call.release': [
        { guard: hasSucceededOnce, target: '.settling', actions: shareSuccess },
        { target: '.active.starting', actions: { type: 'startRun', params: event } },
      ],
      'call.fail': { target: '.settling', actions: failCall },
      reload: [
        { guard: 'hasNoArgs', actions: { type: 'dropReload', params: event } },
        { guard: 'isWrite', actions: { type: 'runAgain', params: event } },
        { target: '.active.starting', actions: { type: 'startReload', params: event } },
      ],
    },
  }),

  whileActive: /* @__PURE__ */ withCalls.createStateConfig({
    on: {
      'call.delay': { actions: delayCall },
      'call.release': [
        {
          guard: { type: 'shouldRestart', params: event },
          target: '.starting',
          actions: { type: 'restartRun', params: event },
        },
        { guard: hasSucceededOnce, actions: shareSuccess },
        { guard: { type: 'hasEqualCall', params: event }, actions: { type: 'shareEqualCall', params: event } },
        { guard: { type: 'shouldDrop', params: event }, actions: { type: 'dropCall', params: event } },
        { guard: { type: 'shouldQueueLatest', params: event }, actions: { type: 'replaceQueue', params: event } },
        { guard: 'isQueueFull', actions: { type: 'overflowQueue', params: event } },
        { actions: { type: 'queueCall', params: event } },
      ],
      'call.fail': { actions: failCall },
      '~withdraw': { actions: { type: '~withdraw', params: event } },
    },
  }),
}
