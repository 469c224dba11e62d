// Data that comes from outside a run: `setData`, `setError` and `reset`.
import { guarded } from '../../../errors/guarded'
import { hasWaitingCall, isRead, type EventOf } from '../context'
import { settleOn } from '../run'
import { event, steps, type Transitions } from '../setup'
import { cancelCalls, withCancellation } from './cancellation'
import { forgetUpdate, storeData } from './freshness'
import { dropLayers, setConfirmed } from './optimistic'
import { stopPolling } from './polling'

export const withData = /* @__PURE__ */ withCancellation.extend({
  guards: {
    isUpdater: (_, { data, isEdit }: EventOf<'setData'>) => typeof data === 'function' && !isEdit,
  },
  actions: /* @__PURE__ */ steps({
    // A step of its own, so that an updater that throws cancels no read.
    runUpdater(step, event: EventOf<'setData'>) {
      const { hasData, confirmed } = step.context
      const update = event.data as (confirmed: unknown) => unknown
      guarded('The updater of setData', () =>
        step.raise({ ...event, data: update(hasData ? confirmed : undefined), isEdit: true }),
      )
    },

    storeData,

    storeError({ context }, { error }: EventOf<'setError'>) {
      context.error = context.lastError = error
      settleOn(context, 'error')
    },

    /** Drops what even `reset` keeps. The `reload` is for a read: a write has no args by then. */
    '~forget'(step, { added, restarts }: EventOf<'~forget'>) {
      Object.assign(step.context, added).initial = undefined
      dropLayers(step.context)
      step.raise({ type: 'reload', restarts })
    },

    clearState({ context }) {
      const { initial } = context
      setConfirmed(context, initial)
      forgetUpdate(context)
      stopPolling(context)
      context.isPreviousData = false
      context.error = context.lastError = context.successes = undefined
      settleOn(context, initial ? 'success' : 'idle')
      if (context.run || hasWaitingCall(context)) return
      context.attempt = 0
      context.startedAt = context.finishedAt = context.progress = undefined
      // A read keeps its args, which its owner still has. A write forgets them, so that `reload` cannot repeat it.
      if (!isRead(context)) context.args = undefined
    },
  }),
})

export const interrupt = { type: 'interruptRead', params: event } as const
export const store = { type: 'storeData', params: event } as const
export const storeError = { type: 'storeError', params: event } as const
export const runUpdater = {
  guard: { type: 'isUpdater', params: event },
  actions: { type: 'runUpdater', params: event },
} as const

export const data = {
  anywhere: {
    reset: { target: '.settling', actions: [interrupt, 'clearState'] },
    // The cache has been reset for another user.
    '~forget': { target: '.settling', actions: [cancelCalls, { type: '~forget', params: event }, 'clearState'] },
    setData: [runUpdater, { target: '.settling', actions: [interrupt, store, 'requestPoll'] }],
    setError: { target: '.settling', actions: [interrupt, storeError, 'requestPoll'] },
  } satisfies Transitions<typeof withData>,
}
