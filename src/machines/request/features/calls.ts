// From `run` until a call starts or waits: its debounce or throttle, and then `concurrency`. writes.ts has the policies
// that only a write can have.
import { CancelledError } from '../../../errors/classes'
import { isEqual } from '../../../policies/isEqual'
import { emptyQueue, push, shift } from '../../../policies/queue'
import { releaseDelay } from '../../../policies/releaseDelay'
import { createCall, isRead, now, optionsOf, type Call, type EventOf, type RequestContext } from '../context'
import { beginRun, cancelEach, cancelQueue, endRun, MAX_RESTARTS } from '../run'
import { event, steps, type Draft, type Step, type Transitions } from '../setup'
import type { Concurrency } from '../types'
import { changeArgs, withArgs } from './args'
import { needReload } from './freshness'
import { resumePolling } from './polling'

export type Release = EventOf<'call.release'>

export function concurrencyOf(context: RequestContext, call: Call): Concurrency {
  return optionsOf(context, call).concurrency ?? (isRead(context) ? 'restart' : 'queue')
}

function submit(step: Step, event: EventOf<'run'>, type: 'call.delay' | 'call.release'): void {
  const { context } = step
  const { args = [], waiter, task, restarts } = event
  step.raise(
    context.driver.writes?.submit(context, event, type) ?? {
      type,
      // A read's run is current for as long as it holds the very array that the context does.
      call: { ...createCall(isEqual(args, context.args) ? context.args : args, waiter), task, restarts },
    },
  )
}

/** From here on the call shows in `args` and `status`, and is what `reload` and a poll repeat. */
export function showCall({ context }: Draft, { args, config }: Call): void {
  context.args = args
  context.status = 'pending'
  context.lastConfig = config
  resumePolling(context, 'call')
}

export function accept(step: Step, { call, isAccepted }: Omit<Release, 'type'>): void {
  if (isAccepted) return
  const { args } = call
  if (isRead(step.context) && args !== step.context.args) changeArgs(step, args)
  showCall(step, call)
  step.context.driver.writes?.accept(step, call)
}

function start(context: RequestContext, call: Call): void {
  needReload(context, false)
  beginRun(context, call)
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
    hasQueuedCall: ({ context }) => context.queue.size > 0,
    hasDelayedCall: ({ context }) => !!context.delayed,
  },
  actions: /* @__PURE__ */ steps({
    makeCall(step, event: EventOf<'run'>) {
      openThrottle(step.context)
      submit(step, event, 'call.release')
    },

    makeDelayedCall: (step, event: EventOf<'run'>) => submit(step, event, 'call.delay'),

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
  }),
  delays: {
    release: ({ context }) => {
      const { delayed, releasedAt } = context
      return (
        delayed?.wait ?? releaseDelay(optionsOf(context, delayed?.call), now(context), delayed?.since, releasedAt) ?? 0
      )
    },
  },
})

const delayCall = { type: 'delayCall', params: event } as const

export const makeDelayedCall = {
  guard: { type: 'mustDelayCall', params: event },
  actions: { type: 'makeDelayedCall', params: event },
} as const
export const makeCall = { actions: { type: 'makeCall', params: event } } as const
export const startRun = { target: '.active.starting', actions: { type: 'startRun', params: event } } as const
export const restartRun = {
  guard: { type: 'shouldRestart', params: event },
  target: '.starting',
  actions: { type: 'restartRun', params: event },
} as const
export const replaceQueue = { type: 'replaceQueue', params: event } as const
export const dropReload = { guard: 'hasNoArgs', actions: { type: 'dropReload', params: event } } as const
export const startReload = { target: '.active.starting', actions: { type: 'startReload', params: event } } as const

export const calls = {
  anywhere: {
    run: [makeDelayedCall, makeCall],
    'call.delay': { target: '.delayed', actions: delayCall },
    'delay.end': { actions: 'releaseDelayedCall', meta: { delay: 'release' } },
    'call.release': startRun,
    reload: [dropReload, startReload],
  } satisfies Transitions<typeof withCalls>,

  whileActive: {
    'call.delay': { actions: delayCall },
    'call.release': [restartRun, { actions: replaceQueue }],
  } satisfies Transitions<typeof withCalls>,
}
