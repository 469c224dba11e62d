// Freshness: how old the data is, whether it is known to be out of date, and what loads it again. `isInvalidated` says
// that it must not pass for fresh, and `needsReload` that a load should start as soon as it can.
import { currentTick } from '../../../environment/tick'
import { holdsReads } from '../../layer/layers'
import { createCall, hasWaitingCall, isRead, now, optionsOf, runOf } from '../context'
import type { EventOf, RequestContext } from '../context'
import { beginRun, cancelAll, forgetPolls, settleOn } from '../run'
import { event, steps, type Step, type Transitions } from '../setup'
import { setConfirmed, withOptimistic } from './optimistic'
import { resumePolling } from './polling'
import { noteEnvironment } from './surroundings'

const FOCUS_GAP = 5000

export function needReload(context: RequestContext, isNeeded: boolean): void {
  if (isNeeded !== !!context.needsReload) context.needsReload = isNeeded
}

/** The data is, or may be, out of date. */
export function doubt(context: RequestContext, needsReload = !!context.needsReload): void {
  context.isInvalidated = true
  context.loadTick = undefined
  needReload(context, needsReload)
}

/** A load that began after any invalidation has succeeded, or the app has said what the data is. */
export function validate(context: RequestContext): void {
  if (context.isInvalidated) context.isInvalidated = false
}

/** An attempt to load all the data begins. One under layers does not make up for a reload. */
export function setLoading(context: RequestContext, isWhole: boolean): void {
  context.loadTick = currentTick()
  if (isWhole) needReload(context, false)
}

/** Data has arrived. */
export function setUpdated(context: RequestContext): void {
  context.updatedAt = now(context)
  context.driver.noteArrival?.(context)
  if (context.isPreviousData) context.isPreviousData = false
  if (context.lastError !== undefined) context.error = context.lastError = undefined
}

/** The data has gone, and with it all that was known about its age. */
export function forgetUpdate(context: RequestContext): void {
  context.updatedAt = undefined
  forgetPolls(context)
  validate(context)
}

function mayRefresh(context: RequestContext): boolean {
  return isRead(context) && !!context.args && !context.driver.isFresh?.(context)
}

function startReload(step: Step, event: EventOf<'reload' | 'invalidate' | '~watch'>): void {
  const { context } = step
  const isBackground = context.status === 'success'
  cancelAll(step, 'superseded')
  needReload(context, false)
  resumePolling(context, event.type === 'invalidate' ? 'load' : 'call')
  if (event.type === 'reload') forgetPolls(context)
  if (!isBackground) context.status = 'pending'
  const call = createCall(context.args, event.type === 'reload' ? event.waiter : undefined)
  beginRun(context, { ...call, isBackground, restarts: event.restarts }, currentTick())
}

export const withFreshness = /* @__PURE__ */ withOptimistic.extend({
  guards: {
    // It waits for pending layers, which would make its result doubtful, unless there is nothing to show meanwhile.
    owesRead: ({ context: { needsReload, args, layers, hasData, status } }) =>
      !!needsReload && !!args && (!holdsReads(layers) || !hasData || status === 'pending'),
    canShareReload: ({ context }) => runOf(context).tick === currentTick() && !hasWaitingCall(context),
    reloadsOnFocus: ({ context }) => {
      const { reloadOnFocus = false } = optionsOf(context)
      if (reloadOnFocus === false || !mayRefresh(context)) return false
      const gap = reloadOnFocus === true ? FOCUS_GAP : reloadOnFocus
      return gap < Infinity && Math.abs(now(context) - (context.focusedAt ?? -Infinity)) >= gap
    },
    reloadsOnReconnect: ({ context }) => !!optionsOf(context).reloadOnReconnect && mayRefresh(context),
    '~isValidRead': ({ context }) => isRead(context) && !context.isInvalidated,
  },
  actions: /* @__PURE__ */ steps({
    startReload,

    shareReload(step, { waiter }: EventOf<'reload'>) {
      const { call } = runOf(step.context)
      resumePolling(step.context, 'call')
      forgetPolls(step.context)
      if (waiter) step.defer(() => (call.waiters ??= []).push(waiter))
    },

    oweRead({ context }) {
      if (isRead(context) && context.args) needReload(context, true)
    },

    startOwedRead({ context }) {
      needReload(context, false)
      resumePolling(context, 'load')
      const call = { ...createCall(context.args), isBackground: context.status !== 'pending' }
      // The write whose layer held this read back may invalidate it in the same tick.
      beginRun(context, call, context.runCount ? currentTick() : undefined)
    },

    noteFocus({ context }) {
      context.focusedAt = now(context)
    },

    '~invalidate': ({ context }) => doubt(context),
  }),
})

/** Takes data that was set or restored. */
export function storeData({ context }: Step, event: EventOf<'setData' | 'restore'>): void {
  setConfirmed(context, event)
  setUpdated(context)
  context.updatedAt = event.updatedAt ?? context.updatedAt
  settleOn(context, 'success')
  if (event.type === 'restore') return
  context.changedAt = now(context)
  // An edit of old data is still old data.
  if (!event.isEdit) validate(context)
}

const reload = { type: 'startReload', params: event } as const

export const freshness = {
  anywhere: {
    invalidate: [
      { guard: 'isReadWithArgs', target: '.active.starting', actions: ['~invalidate', reload] },
      { guard: '~isValidRead', actions: '~invalidate' },
    ],
    'source.next': { actions: 'oweRead' },
  } satisfies Transitions<typeof withFreshness>,

  whileActive: {
    reload: { guard: 'canShareReload', actions: { type: 'shareReload', params: event } },
    invalidate: { guard: 'canShareReload', actions: '~invalidate' },
  } satisfies Transitions<typeof withFreshness>,

  // Background runs start only here, which is why they are skipped while another run is under way.
  whileSettled: {
    focus: { guard: 'reloadsOnFocus', target: 'active.starting', actions: ['noteFocus', 'startBackgroundRun'] },
    visible: {
      guard: 'reloadsOnFocus',
      target: 'active.starting',
      actions: [noteEnvironment, 'noteFocus', 'startBackgroundRun'],
    },
    online: {
      guard: 'reloadsOnReconnect',
      target: 'active.starting',
      actions: [noteEnvironment, 'startBackgroundRun'],
    },
  } satisfies Transitions<typeof withFreshness>,
}

export const reloadIfNeeded = { guard: 'owesRead', target: 'active.starting', actions: 'startOwedRead' } as const
