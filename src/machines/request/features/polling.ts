// Polling. A run that succeeds or fails calls `requestPoll`; the chart then waits in `scheduled`, or in `paused` while
// the page is hidden or offline. That holds back only the next poll: the retries of a run go on in a hidden page.
//
//   What stops it                        `pollStop`    What starts it again
//   `cancel`, `reset`                    'call'        `run` (once it is the call on show), `reload`, new args
//   `cache.cancel`                       'load'        those, and focus, a reconnect, an invalidation, a polling watcher
import { and, not, or } from 'xstate'
import { guarded } from '../../../errors/guarded'
import { checkAmount } from '../../../policies/checkAmount'
import { retryAfterOf } from '../../../policies/retry'
import { createCall, now, optionsOf, type Call, type RequestContext } from '../context'
import { beginRun, updateRun } from '../run'
import { steps, type Step, type State, type Transitions } from '../setup'
import { toState } from '../toState'
import type { Options } from '../types'
import { withSurroundings } from './surroundings'

/** Whether a wait that is under way must be looked at again, `poll` aside. */
export function changesPauses(before: Options, after: Options): boolean {
  return before.pollWhenHidden !== after.pollWhenHidden || before.waitForOnline !== after.waitForOnline
}

/** Raised, so that `poll` sees the state once the layers of this step have settled. */
export function requestPoll(step: Step): void {
  if (step.context.driver.config.options.poll) step.raise({ type: 'poll.plan' })
}

export function stopPolling(context: RequestContext, until: RequestContext['pollStop'] = 'call'): void {
  if (context.pollStop !== 'call') context.pollStop = until
}

/** `by` is 'call' for what the app asked for by name, and 'load' for any other start of a run. */
export function resumePolling(context: RequestContext, by: 'call' | 'load'): void {
  if (by === 'call' || context.pollStop === by) context.pollStop &&= undefined
}

/** For a poll, and for focus, a reconnect and a further page too. */
export function startInBackground(context: RequestContext, more?: Partial<Call>): void {
  resumePolling(context, 'load')
  beginRun(context, { ...createCall(context.args, undefined, context.lastConfig), isBackground: true, ...more })
}

/** The wait that the `poll` option asks for now, or `undefined` if it is off. */
export function pollIntervalOf(context: RequestContext): number | undefined {
  const { poll } = context.driver.config.options
  if (typeof poll !== 'function') return poll || undefined
  return guarded('poll', () => {
    const interval = poll(toState(context, { phase: 'none' }))
    return (interval !== false && checkAmount('poll', interval)) || undefined
  })
}

const rules = /* @__PURE__ */ withSurroundings.extend({
  guards: {
    canPoll: ({ context }) => !!context.args && !context.pollStop && !context.isDetached,
    isPollOff: ({ context }) => !!context.isDetached || context.pollInterval === undefined,
    mustPausePoll: ({ context }) => {
      const { pollWhenHidden, waitForOnline } = optionsOf(context)
      return !!((context.isHidden && !pollWhenHidden) || (context.isOffline && waitForOnline !== false))
    },
    isPollDue: ({ context }) => {
      const { nextRunAt = Infinity, finishedAt = context.openedAt ?? -Infinity } = context
      // A clock that is behind the last run has been set back, and cannot say how long ago that was.
      return now(context) >= nextRunAt || now(context) < finishedAt
    },
  },
  actions: /* @__PURE__ */ steps({
    requestPoll,

    planPoll({ context }) {
      const interval = pollIntervalOf(context)
      context.pollInterval = interval
      if (interval === undefined) return void (context.nextRunAt = undefined)
      // Counting from the end of a run keeps polls from overlapping, and lets a plan be made again at any time.
      const from = context.finishedAt ?? (context.openedAt ??= now(context))
      context.nextRunAt = Math.max(from + Math.max(interval, retryAfterOf(context.lastError)), context.retryAt ?? from)
    },

    clearNextRun({ context }) {
      context.nextRunAt = context.pollInterval = undefined
    },

    startBackgroundRun: ({ context }) => startInBackground(context),

    '~markPoll': ({ context }) => updateRun(context, { isPoll: true }),
  }),
  delays: {
    poll: ({ context }) => Math.max(0, (context.nextRunAt ?? Infinity) - now(context)),
  },
})

// Both ways between `scheduled` and `paused` ask the same guards, so whichever `provide` replaces, the chart cannot spin.
export const withPolling = /* @__PURE__ */ rules
  .extend({ guards: { mayResumePoll: /* @__PURE__ */ or(['isPollOff', /* @__PURE__ */ not('mustPausePoll')]) } })
  .extend({ guards: { '~pausesPoll': /* @__PURE__ */ and(['mustPausePoll', /* @__PURE__ */ not('mayResumePoll')]) } })

const startPoll = ['startBackgroundRun', '~markPoll'] as const

export const polling = {
  whileSettled: {
    'poll.plan': { guard: 'canPoll', target: '.polling.scheduled', actions: 'planPoll' },
  } satisfies Transitions<typeof withPolling>,

  state: {
    initial: 'scheduled',
    exit: 'clearNextRun',
    states: {
      scheduled: {
        meta: { phase: 'scheduled' },
        always: [
          { guard: 'isPollOff', target: '#request.settling' },
          { guard: '~pausesPoll', target: 'paused' },
          { guard: 'isPollDue', target: '#request.active.starting', actions: startPoll },
        ],
        after: { poll: { target: '#request.active.starting', actions: startPoll } },
      },
      paused: {
        meta: { phase: 'paused' },
        always: { guard: 'mayResumePoll', target: 'scheduled' },
      },
    },
  } satisfies State<typeof withPolling>,
}
