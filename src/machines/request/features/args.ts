// What a read runs with, and what becomes of its data when that changes.
import { CancelledError } from '../../../errors/classes'
import { isEqual } from '../../../policies/isEqual'
import { isRead, now, optionsOf, type EventOf, type RequestContext } from '../context'
import { cancelQueue } from '../run'
import { event, steps, type Step, type Transitions } from '../setup'
import { cancelCalls } from './cancellation'
import { withData } from './data'
import { forgetUpdate, needReload } from './freshness'
import { dropLayers } from './optimistic'
import { requestPoll, resumePolling } from './polling'

/** Moves a read to other args, and lets go of the calls and the sources that were for the old ones. */
export function changeArgs(step: Step, args: readonly unknown[] | null): void {
  const { driver } = step.context
  cancelQueue(step, 'superseded')
  needReload(step.context, false)
  setArgs(step.context, args)
  step.defer(() => driver.stopObserving())
}

/** Nothing that belonged to the old args stays, but for `keepPreviousData`. */
export function setArgs(context: RequestContext, args: readonly unknown[] | null): void {
  context.args = (args as unknown[] | null) ?? undefined
  if (context.hasHadArgs) {
    const keepsData = !!args && !!optionsOf(context).keepPreviousData && (context.hasData || context.isPreviousData)
    context.isPreviousData = keepsData
    context.data = context.confirmed = keepsData ? context.confirmed : undefined
    context.hasData = false
    context.initial = context.progress = undefined
    dropLayers(context)
    forgetUpdate(context)
  }
  if (args) context.hasHadArgs = true
  if (context.lastError !== undefined) context.error = context.lastError = undefined
  resumePolling(context, 'call')
  context.status = context.hasData ? 'success' : args ? 'pending' : 'idle'
}

export const withArgs = /* @__PURE__ */ withData.extend({
  guards: {
    areSameArgs: ({ context }, { args, areNew }: EventOf<'setArgs'>) =>
      !areNew && isRead(context) && isEqual(args, context.args ?? null),
    isDisabling: (_, { args }: EventOf<'setArgs'>) => !args,
    areFirstArgs: ({ context }) => isRead(context) && !context.hasHadArgs,
  },
  actions: /* @__PURE__ */ steps({
    takeFirstArgs(step, { args }: EventOf<'setArgs'>) {
      const { context } = step
      const { throttle, reloadOnMount } = optionsOf(context)
      setArgs(context, args)
      needReload(context, !context.hasData || reloadOnMount !== false)
      if (throttle) context.releasedAt = now(context)
      if (!context.needsReload) requestPoll(step)
    },

    takeNewArgs(step, { args, restarts }: EventOf<'setArgs'>) {
      const { context } = step
      // The copy makes the run for the old args outdated, even if the caller passes the same array again.
      if (isRead(context)) changeArgs(step, args && args === context.args ? [...args] : args)
      step.raise({ type: 'run', args: isRead(context) ? context.args : (args ?? undefined), restarts })
    },

    clearArgs: (step) => changeArgs(step, null),

    postponeRead(step, event: EventOf<'run' | 'reload' | 'invalidate'>) {
      const { context } = step
      if (event.type === 'run' && !isEqual(event.args ?? [], context.args)) changeArgs(step, event.args ?? [])
      if (event.type === 'run' || context.status !== 'success') context.status = 'pending'
      needReload(context, true)
      if (event.type === 'invalidate') return
      resumePolling(context, 'call')
      step.defer(() => event.waiter?.reject(new CancelledError('unmounted')))
    },
  }),
})

const postpone = { type: 'postponeRead', params: event } as const

export const args = {
  anywhere: {
    setArgs: [
      { guard: { type: 'areSameArgs', params: event } },
      { guard: { type: 'isDisabling', params: event }, target: '.settling', actions: [cancelCalls, 'clearArgs'] },
      { guard: 'areFirstArgs', target: '.settling', actions: { type: 'takeFirstArgs', params: event } },
      { actions: { type: 'takeNewArgs', params: event } },
    ],
  } satisfies Transitions<typeof withArgs>,

  whileDetached: {
    run: { actions: postpone },
    reload: { guard: 'isReadWithArgs', actions: postpone },
    invalidate: { guard: 'isReadWithArgs', actions: ['~invalidate', postpone] },
  } satisfies Transitions<typeof withArgs>,
}
