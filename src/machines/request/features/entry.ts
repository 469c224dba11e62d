// What other owners than a hook send: a cache's watchers and restored data, a list's further pages, and the input of
// an actor that was made with plain XState.
import { currentTick } from '../../../environment/tick'
import {
  createCall,
  isLoadingAll,
  isOutdated,
  now,
  runOf,
  type ChartEvent,
  type EventOf,
  type RequestContext,
} from '../context'
import { updateRun } from '../run'
import { event, steps, type Step, type Transitions } from '../setup'
import { acceptWhole, succeed } from './attempt'
import { interrupt, runUpdater, store } from './data'
import { doubt, needReload, setUpdated } from './freshness'
import { setConfirmed } from './optimistic'
import { requestPoll, resumePolling, startInBackground } from './polling'
import { setDetached } from './surroundings'
import { withWrites } from './writes'

/**
 * A component that mounts when a load fails, and unmounts when one starts, would load for ever. So once a watcher that
 * joined has tried again in vain, those that join within this many ms do not.
 */
const RETRY_GAP = 5000

function hasJustFailed(context: RequestContext): boolean {
  const { status, lastError, isDetached, finishedAt = -Infinity } = context
  const hasFailed = status !== 'success' || lastError !== undefined
  return hasFailed && !isDetached && Math.abs(now(context) - finishedAt) < RETRY_GAP
}

function needsLoad(context: RequestContext, { loads }: EventOf<'~watch'>): boolean {
  if (loads === 'always') return true
  if (context.hasWatcherRetried && hasJustFailed(context)) return false
  // Watchers that mount together share one load, even if its task has already returned.
  if (context.loadTick === currentTick() && (context.hasData || context.status === 'error')) return false
  return loads === 'ifStale' ? !context.driver.isFresh?.(context) : !context.hasData || !!context.isInvalidated
}

/** The run's result, if its attempt resolved with `value`. */
export function resultOf(context: RequestContext, value: unknown): unknown {
  const { page } = runOf(context).call
  return page ? page.addTo(context, value) : value
}

export function acceptResult(step: Step, result: unknown): void {
  const { context } = step
  const { layer, page } = runOf(context).call
  if (isOutdated(context) || !(layer || page)) return acceptWhole(step, result)
  if (page) {
    // One more page says nothing about the others, so they stay as old as they were.
    setConfirmed(context, { data: result })
    context.error = context.lastError = undefined
    // That has hidden the failure of any load for an invalidation, so it is made again.
    if (context.isInvalidated) doubt(context, true)
  } else {
    // The result of an optimistic write becomes data as its layer is confirmed.
    setUpdated(context)
  }
  succeed(step, result)
}

export const withEntry = /* @__PURE__ */ withWrites.extend({
  guards: {
    '~needsLoad': ({ context }, event: EventOf<'~watch'>) =>
      !context.run && !context.delayed && needsLoad(context, event),
    '~needsLoadAfterPage': ({ context }, event: EventOf<'~watch'>) =>
      !!context.run?.call.page && needsLoad(context, event),
    // A watcher with a wait starts one, and a watcher with none ends another's.
    '~needsDelayedLoad': ({ context }, event: EventOf<'~watch'>) =>
      !context.run && !event.wait !== !context.delayed && needsLoad(context, event),
    '~isLoadDelayed': ({ context }) => !!context.delayed?.wait,
    '~resumesPolling': ({ context }, { polls }: EventOf<'~watch'>) => !!polls && context.pollStop === 'load',
    '~isNewer': ({ context }, { restored }: EventOf<'~offer'>) =>
      !!context.driver.config.freshness?.isNewer(context, restored, now(context)),
    '~isInDoubt': ({ context }, { restored }: EventOf<'~offer'>) =>
      !!context.driver.config.freshness?.isInDoubt(context, restored, now(context)),
    canLoadMore: ({ context }) => !!context.args && context.hasData && Array.isArray(context.confirmed),
    '~waitsItsTurn': (_, { onBusy }: EventOf<'loadMore'>) => !!onBusy,
    '~keepsPage': ({ context }, { data, isEdit }: EventOf<'setData'>) =>
      !!isEdit && !!context.run?.call.page?.follows(data, context),
  },
  actions: /* @__PURE__ */ steps({
    takeInputArgs(step) {
      const args = step.context.driver.input?.args
      if (args) step.raise({ type: 'setArgs', args })
    },

    '~addWatcher'(step, { args }: EventOf<'~watch'>) {
      const { context } = step
      resumePolling(context, context.isDetached ? 'call' : 'load')
      setDetached(context, false)
      context.args ??= args as unknown[]
      context.hasHadArgs = true
      requestPoll(step)
    },

    '~countRetry'({ context }, { loads }: EventOf<'~watch'>) {
      context.hasWatcherRetried = loads !== 'always' && hasJustFailed(context)
    },

    '~delayLoad'(step, { wait }: EventOf<'~watch'>) {
      const { context } = step
      const isBackground = context.status === 'success'
      if (!isBackground) context.status = 'pending'
      context.delayed ??= { call: { ...createCall(context.args), isBackground }, wait }
      if (wait) return step.raiseAfter('release', { type: 'delay.end' })
      step.cancel('release')
      step.raise({ type: 'delay.end' })
    },

    '~moveWaitToBackground'({ context }) {
      context.delayed &&= { ...context.delayed, call: { ...context.delayed.call, isBackground: true } }
      context.status = 'success'
    },

    moveRunToBackground: ({ context }) => updateRun(context, { isBackground: true }),

    '~takeFreshness'({ context }, { freshness }: EventOf<'restore'>) {
      Object.assign(context, freshness)
      if (!isLoadingAll(context)) needReload(context, !!context.isInvalidated)
    },

    '~takeOffer'(step, { restored }: EventOf<'~offer'>) {
      const { config, environment } = step.context.driver
      const { confirmed: data, ...freshness } = config.freshness!.restore(step.context, restored, environment)
      step.raise({ type: 'restore', data, updatedAt: restored.updatedAt, freshness })
    },

    '~doubtData'({ context }, { restored }: EventOf<'~offer'>) {
      doubt(context, !isLoadingAll(context))
      context.doubtedAt = restored.updatedAt
    },

    succeedRun: (step, { value }: EventOf<'attempt.resolve'>) => acceptResult(step, resultOf(step.context, value)),

    startBackgroundRun({ context }, event: ChartEvent) {
      const { page, waiter, restarts } = event as Partial<EventOf<'loadMore'>>
      startInBackground(context, { page, waiters: waiter && [waiter], restarts })
    },

    '~postponePage': (step, { onBusy }: EventOf<'loadMore'>) => step.defer(() => onBusy?.()),
  }),
})

const reload = { type: 'startReload', params: event } as const
const takeFreshness = { type: '~takeFreshness', params: event } as const
const addWatcher = { type: '~addWatcher', params: event } as const

export const entry = {
  anywhere: {
    loadMore: { guard: { type: '~waitsItsTurn', params: event }, actions: { type: '~postponePage', params: event } },
    restore: { target: '.settling', actions: [interrupt, store, takeFreshness, 'requestPoll'] },
    // A hook or a `fetch` joins an entry of a cache.
    '~watch': [
      {
        guard: { type: '~needsDelayedLoad', params: event },
        target: '.delayed',
        actions: [addWatcher, { type: '~delayLoad', params: event }],
      },
      {
        guard: { type: '~needsLoad', params: event },
        target: '.active.starting',
        actions: [{ type: '~countRetry', params: event }, addWatcher, reload],
      },
      { guard: '~isDetached', target: '.settling', actions: addWatcher },
      { guard: { type: '~resumesPolling', params: event }, actions: addWatcher },
    ],
    // Data comes from a server or from storage. If the clocks cannot say whether it is newer, one read settles it.
    '~offer': [
      { guard: { type: '~isNewer', params: event }, actions: { type: '~takeOffer', params: event } },
      { guard: { type: '~isInDoubt', params: event }, actions: { type: '~doubtData', params: event } },
    ],
  } satisfies Transitions<typeof withEntry>,

  whileDelayed: {
    restore: { guard: '~isLoadDelayed', actions: [store, takeFreshness, '~moveWaitToBackground'] },
    // The watcher that it waited for has left, and those who stay are content with the data.
    abandon: { guard: '~isLoadDelayed', target: 'settling', actions: [interrupt, 'requestPoll'] },
  } satisfies Transitions<typeof withEntry>,

  whileActive: {
    // A further page does not make old data fresh, so the watcher's load follows it.
    '~watch': { guard: { type: '~needsLoadAfterPage', params: event }, actions: [addWatcher, 'oweRead'] },
    // Restored data shows at once, and the load goes on behind it.
    restore: { actions: ['moveRunToBackground', store, takeFreshness] },
    // A write's run goes on under new data, and so does a page that still follows on from it.
    setData: [
      runUpdater,
      { guard: 'isWrite', actions: store },
      { guard: { type: '~keepsPage', params: event }, actions: store },
    ],
  } satisfies Transitions<typeof withEntry>,

  whileSettled: {
    loadMore: { guard: 'canLoadMore', target: 'active.starting', actions: 'startBackgroundRun' },
  } satisfies Transitions<typeof withEntry>,
}
