// What follows a failed attempt: a backoff, a wait for the network, or the end of the run.
import { not } from 'xstate'
import { isCancelled } from '../../../errors/classes'
import { explain } from '../../../errors/explain'
import { guarded } from '../../../errors/guarded'
import { LoopError } from '../../../errors/LoopError'
import { backoffDelay, retryAfterOf, shouldRetry, statusOf } from '../../../policies/retry'
import { hasWaitingCall, isOutdated, now, optionsOf, runOf, type RequestContext } from '../context'
import { endRun, settleOn, stopTimeout, updateRun, waiting, MAX_RESTARTS } from '../run'
import { steps, type Step, type State } from '../setup'
import { withCalls } from './calls'
import { requestPoll } from './polling'
import { leaveIfOutdated, noteEnvironment } from './surroundings'

/**
 * The first wait, in ms, after a failure that uses up no retry because the browser says that it is offline. Each is
 * twice the last. With no event to confirm it, the browser can be wrong for as long as the page lives, so they end.
 */
const OFFLINE_WAIT = 30_000
const OFFLINE_WAITS = 5

export function setFailure(step: Step, error: unknown): void {
  const { context } = step
  const retryAfter = retryAfterOf(error)
  const failure = { error, retryAt: retryAfter && !isOutdated(context) ? now(context) + retryAfter : undefined }
  stopTimeout(step)
  // A reload must not join a run whose attempt has already failed.
  updateRun(context, { stage: waiting, failures: runOf(context).failures + 1, failure, tick: undefined })
  if (!isOutdated(context)) context.lastError = error
}

/** The wait after a failure that the network is likely to have caused. */
function offlineWait(context: RequestContext): number | undefined {
  const { excused = 0, failure } = runOf(context)
  const mayWait = optionsOf(context).waitForOnline !== false && statusOf(failure?.error) === undefined
  if (mayWait && excused < OFFLINE_WAITS && context.driver.environment.seemsOffline())
    return OFFLINE_WAIT * 2 ** excused
}

const rules = /* @__PURE__ */ withCalls.extend({
  guards: {
    canRetry: ({ context }) => {
      const { failures, failure } = runOf(context)
      return !isOutdated(context) && shouldRetry(optionsOf(context).retry, failures, failure?.error)
    },
    mustWaitForOnline: ({ context }) => {
      if (!context.isOffline) return false
      const { waitForOnline = 'retries' } = optionsOf(context)
      return waitForOnline === 'retries' ? context.attempt > 0 : waitForOnline
    },
    '~awaitsNetwork': ({ context }) => {
      const { stage } = runOf(context)
      return stage.phase === 'backoff' && stage.awaitsNetwork
    },
    '~isLooping': ({ context }) => (runOf(context).call.restarts ?? 0) > MAX_RESTARTS,
  },
  actions: /* @__PURE__ */ steps({
    planRetry(step) {
      const { context } = step
      const { driver, attempt } = context
      const { call, failures, failure, excused = 0 } = runOf(context)
      const random = (): number => guarded('environment.random', driver.environment.random) ?? 1
      const forNetwork = offlineWait(context)
      const wait = forNetwork ?? backoffDelay(optionsOf(context).retry, failures, failure?.error, random)
      updateRun(context, { stage: { phase: 'backoff', wait, awaitsNetwork: !!forNetwork } })
      if (forNetwork) updateRun(context, { failures: failures - 1, excused: excused + 1 })
      context.nextRunAt = now(context) + wait
      step.defer(() => driver.emit(call, { status: 'retry', error: failure?.error }))
      step.defer(() => driver.callBack(call, 'onRetry', failure?.error, attempt))
    },

    failRun(step) {
      const { context } = step
      const { failure, isBackground } = runOf(context)
      const error = failure?.error
      // New args end a wait in `observe`, and that is no failure.
      if (isOutdated(context) && isCancelled(error)) return endRun(step, { status: 'cancelled', reason: 'superseded' })
      // One failed poll must not blank a page.
      const status = isBackground && context.status === 'success' ? 'success' : 'error'
      const isShown = status === 'error' && !hasWaitingCall(context)
      if (isShown) context.error = error
      endRun(step, { status: 'error', error, isShown })
      settleOn(context, status)
      requestPoll(step)
    },

    '~stopLoop'(step) {
      const { context } = step
      const error = new LoopError(explain('Looping callbacks'))
      context.error = context.lastError = error
      endRun(step, { status: 'error', error, isShown: true, isLoop: true })
      settleOn(context, 'error')
      requestPoll(step)
    },
  }),
  delays: {
    backoff: ({ context }) => {
      const { stage } = runOf(context)
      return stage.phase === 'backoff' ? stage.wait : 0
    },
  },
})

export const withRetry = /* @__PURE__ */ rules.extend({
  guards: { mayGoOnline: /* @__PURE__ */ not('mustWaitForOnline') },
})

const pauseIfOffline = { guard: 'mustWaitForOnline', target: 'paused' } as const

export const retry = {
  starting: {
    always: [
      { guard: '~isLooping', target: '#request.settling', actions: '~stopLoop' },
      pauseIfOffline,
      { target: 'running' },
    ],
  } satisfies State<typeof withRetry>,

  failing: {
    always: [
      { guard: 'canRetry', target: 'backoff', actions: 'planRetry' },
      { target: '#request.settling', actions: 'failRun' },
    ],
  } satisfies State<typeof withRetry>,

  backoff: {
    meta: { phase: 'backoff' },
    exit: 'clearNextRun',
    always: leaveIfOutdated,
    after: { backoff: [pauseIfOffline, { target: 'running' }] },
    on: { online: { guard: '~awaitsNetwork', target: 'running', actions: noteEnvironment } },
  } satisfies State<typeof withRetry>,

  paused: {
    meta: { phase: 'paused' },
    always: [leaveIfOutdated, { guard: 'mayGoOnline', target: 'running' }],
  } satisfies State<typeof withRetry>,
}
