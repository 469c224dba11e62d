import { guarded } from '../../../errors/guarded'
import { applyLayer, confirmLayers, layeredData, rollBackLayers, type Stack } from '../../../policies/layers'
import { shareStructure } from '../../../policies/shareStructure'
import { hasWaitingCall, isBackground, isOutdated, isRead, optionsOf, type RequestContext } from '../context'
import type { EventOf } from '../events'
import type { Status } from '../state'
import type { Action } from './step'

export type DataActionName =
  'runUpdater' | 'storeData' | 'storeError' | 'clearState' | 'applyLayer' | 'confirmLayer' | 'rollBackLayer'

/** The confirmed data, and the layers on top of it. */
export const dataActions: Record<DataActionName, Action> = {
  // A step of its own, so that an updater that throws cancels no read.
  runUpdater(step, event: EventOf<'setData'>) {
    const { hasData, confirmed } = step.context
    const update = event.data as (confirmed: unknown) => unknown
    guarded('The updater of setData', () =>
      step.raise({ ...event, data: update(hasData ? confirmed : undefined), isValue: true }),
    )
  },

  storeData({ context }, { data, updatedAt }: EventOf<'setData' | 'restore'>) {
    setConfirmed(context, data)
    context.updatedAt = updatedAt ?? context.updatedAt
    settleOn(context, 'success')
  },

  storeError({ context }, { error }: EventOf<'setError'>) {
    context.error = context.lastError = error
    settleOn(context, 'error')
  },

  clearState({ context }) {
    const { initial } = context
    restack(context, { confirmed: initial?.data, hasData: !!initial, layers: context.layers })
    context.isPreviousData = false
    context.isPollStopped = true
    context.error = context.lastError = context.successes = context.updatedAt = undefined
    settleOn(context, initial ? 'success' : 'idle')
    if (context.run || hasWaitingCall(context)) return
    context.attempt = 0
    context.startedAt = context.finishedAt = context.progress = undefined
    // A read keeps its args, which its owner still has. A write forgets them, so that `reload` cannot repeat it.
    if (!isRead(context)) context.args = undefined
  },

  applyLayer({ context }, { layer }: EventOf<'layer.apply'>) {
    const { run } = context
    context.layers = [...context.layers, layer]
    context.data = share(context, context.data, applyLayer(context.data, layer, context.hasData))
    if (run && isDroppable(context)) context.run = { ...run, overlapsLayer: true }
  },

  confirmLayer({ context }, { callId, result }: EventOf<'layer.confirm'>) {
    if (context.layers.length) restack(context, confirmLayers(context, callId, result))
  },

  rollBackLayer({ context }, { callIds }: EventOf<'layer.rollback'>) {
    if (context.layers.length) restack(context, rollBackLayers(context, callIds))
  },
}

/** Whether a layer makes the result of the run under way doubtful. Pages go under the layers instead. */
export function isDroppable(context: RequestContext): boolean {
  return isRead(context) && !context.run!.call.pageTask && !isOutdated(context)
}

/** Takes on a status, unless an accepted call has yet to deliver. */
export function settleOn(context: RequestContext, status: Status): void {
  const { run } = context
  const isAwaited = run && !isBackground(run) && !(run.streamed && context.hasData)
  context.status = isAwaited || hasWaitingCall(context) ? 'pending' : status
}

/** Replaces the confirmed data. Pending layers stay on top. */
export function setConfirmed(context: RequestContext, value: unknown): void {
  restack(context, { confirmed: value, hasData: true, layers: context.layers })
  noteFreshData(context)
}

export function noteFreshData(context: RequestContext): void {
  context.updatedAt = context.driver.environment.now()
  if (context.isPreviousData) context.isPreviousData = false
  if (context.lastError !== undefined) context.error = context.lastError = undefined
}

function restack(context: RequestContext, { confirmed, hasData, layers }: Stack): void {
  context.hasData = hasData
  context.layers = layers
  // With no layer left, the data on show is what a render can keep the identity of.
  context.confirmed = share(context, layers.length ? context.confirmed : context.data, confirmed)
  context.data = layers.length ? share(context, context.data, layeredData(context)) : context.confirmed
}

function share(context: RequestContext, previous: unknown, next: unknown): unknown {
  return optionsOf(context).shareStructure === false ? next : shareStructure(previous, next)
}
