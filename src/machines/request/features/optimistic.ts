// Optimistic updates: the layers on top of the confirmed data. `layerMachine` decides what happens to each.
import { guarded } from '../../../errors/guarded'
import { shareStructure } from '../../../policies/shareStructure'
import {
  applyLayer,
  confirmLayers,
  holdsReads,
  layeredData,
  rollBackLayers,
  toLayer,
  withData,
} from '../../layer/layers'
import type { Change, Stack } from '../../layer/layers'
import { currentTick } from '../../../environment/tick'
import { isOutdated, isRead, noLayers, now, optionsOf, runOf } from '../context'
import type { Call, EventOf, Layering, Outcome, RequestContext, Stepper, TargetRef } from '../context'
import { stopTimeout, updateRun, waiting } from '../run'
import { event, steps, type State, type Transitions } from '../setup'
import type { Invalidatable, Patch } from '../target'
import type { Options } from '../types'
import { withPolling } from './polling'
import { leaveIfOutdated } from './surroundings'

/** The ref of a target, or a `TypeError` that names the option if it is none. */
export function refOf(option: string, target: Invalidatable, cache: unknown): TargetRef {
  if (!target?.['~port'])
    throw new TypeError(`"${option}" needs a hook's result, a request or a resource key as its target.`)
  const ref = target['~port'](cache) as TargetRef
  if (ref.driver) ref.driver.layering = layering
  return ref
}

/** Invalidates what a write's `invalidates` names for these args. This is a side effect. */
export function invalidateTargets(options: Options | undefined, args: unknown[], cache: unknown): void {
  for (const target of [guarded('invalidates', options?.invalidates, ...args) || []].flat()) {
    guarded('invalidates', () => refOf('invalidates', target, cache).send({ type: 'invalidate' }))
  }
}

/**
 * Gives a write's call the layers that `optimistic` and `patches` ask for. Each is tried on the data that it will
 * cover, so this throws if one of them does, and the call fails before anything shows.
 */
export function withLayers(call: Call, context: RequestContext): Call {
  const { id: callId, args, config } = call
  const { optimistic, patches: makePatches } = config?.options ?? {}
  if (!optimistic && !makePatches) return call

  const layer: Change | undefined = optimistic && {
    callId,
    isOwn: true,
    update: (data) => optimistic(data, ...args),
    confirm: (_, result) => result,
  }
  layer?.update(context.data)

  const patches: { target: TargetRef; layer: Change }[] = []
  // A second patch of one target covers the first.
  const tried = new Map<object, unknown>()
  // The entries of a group are not known yet, so neither its patch nor one that may build on it can be tried.
  let canTry = true
  const patch: Patch<unknown> = (given, update, confirm) => {
    const target = refOf('patch', given, context.driver.cache)
    const layer = { callId, update, confirm } as Change
    canTry &&= !!target.peek
    const covered = canTry ? target.peek?.() : undefined
    if (covered?.hasData) tried.set(covered, layer.update(tried.has(covered) ? tried.get(covered) : covered.data))
    patches.push({ target, layer })
  }
  makePatches?.(patch, ...args)
  return { ...call, layer, patches }
}

/** A write has accepted this call. */
export function putLayersOn(step: Stepper, { layer, patches }: Call): void {
  if (layer) step.raise({ type: 'layer.apply', layer })
  if (patches) step.defer(() => patches.forEach(({ target, layer }) => target.send({ type: 'layer.apply', layer })))
}

/** Only a success confirms a layer. Others go in one event, because those that remain are applied again after each. */
function endingOf(calls: readonly Call[], outcome?: Outcome): EventOf<'layer.confirm' | 'layer.rollback'> {
  const callIds = calls.map((call) => call.id)
  return outcome?.status === 'success'
    ? { type: 'layer.confirm', callId: callIds[0] as number, result: outcome.result }
    : { type: 'layer.rollback', callIds }
}

/** Ends the layers that these calls have on the write's own data. */
export function settleOwnLayers(step: Stepper, calls: readonly Call[], outcome?: Outcome): void {
  const layered = calls.filter((call) => call.layer)
  if (layered.length) step.raise(endingOf(layered, outcome))
}

/** Ends a call's layers on other requests' data. This is a side effect. */
export function settlePatches(call: Call, outcome?: Outcome): void {
  call.patches?.forEach(({ target }) => target.send(endingOf([call], outcome)))
}

/** Replaces the confirmed data, or with no `value`, takes it away. Pending layers stay on top. */
export function setConfirmed(context: RequestContext, value: { data: unknown } | undefined): void {
  const { config, layering } = context.driver
  if (context.layers.length) return layering?.move(context, value)
  if (config.cursorsFor) context.cursors = config.cursorsFor(value?.data, context)
  context.hasData = !!value
  context.data = context.confirmed = share(context, context.data, value?.data)
}

/** The layers were for other args. */
export function dropLayers(context: RequestContext): void {
  context.layers = noLayers
}

/** Whether a layer makes the result of the run under way doubtful. A further page goes under the layers instead. */
export function isUnderLayers(context: RequestContext): boolean {
  return holdsReads(context.layers) && isRead(context) && !runOf(context).call.page && !isOutdated(context)
}

/** Whether a layer was pending at some time during the attempt under way. */
export function overlapsLayer(context: RequestContext): boolean {
  const { stage } = runOf(context)
  return 'overlapsLayer' in stage && stage.overlapsLayer
}

/** With `looksSame`, the data on show already is what the stack adds up to. */
function restack(context: RequestContext, stack: Stack, looksSame?: boolean): void {
  const { cursorsFor } = context.driver.config
  if (cursorsFor) context.cursors = cursorsFor(stack.confirmed, context)
  if (!looksSame) {
    if (stack.layers.length) stack.confirmed = share(context, context.confirmed, stack.confirmed)
    context.data = share(context, context.data, layeredData(stack))
  }
  Object.assign(context, stack)
  if (!stack.layers.length) context.confirmed = context.data
}

function share(context: RequestContext, previous: unknown, next: unknown): unknown {
  return optionsOf(context).shareStructure === false ? next : shareStructure(previous, next)
}

/** A write hands this to each request that it patches, so an app with no write does not ship it. */
export const layering: Layering = {
  apply(context, { layer }) {
    const added = toLayer(layer, context.hasData)
    context.layers = [...context.layers, added]
    context.data = share(context, context.data, applyLayer(context.data, added, context.hasData))
    const stage = context.run?.stage
    if (stage && 'overlapsLayer' in stage && isUnderLayers(context)) {
      updateRun(context, { stage: { ...stage, overlapsLayer: true } })
    }
  },

  confirm(context, { callId, result }) {
    if (!context.layers.length) return
    context.confirmedAt = now(context)
    const looksSame = context.hasData && !context.layers.some((layer) => layer.callId === callId && layer.confirm)
    restack(context, confirmLayers(context, callId, result), looksSame)
  },

  rollBack(context, { callIds }) {
    if (context.layers.length) restack(context, rollBackLayers(context, callIds))
  },

  move: (context, value) => restack(context, withData(context, value)),
}

export const withOptimistic = /* @__PURE__ */ withPolling.extend({
  guards: {
    // A first load is accepted all the same: with no data, a layer has nothing to show on.
    overlapsLayer: ({ context }) => overlapsLayer(context) && context.hasData,
    hasNoLayers: ({ context }) => !holdsReads(context.layers),
  },
  actions: /* @__PURE__ */ steps({
    applyLayer: ({ context }, event: EventOf<'layer.apply'>) => context.driver.layering?.apply(context, event),
    confirmLayer: ({ context }, event: EventOf<'layer.confirm'>) => context.driver.layering?.confirm(context, event),
    rollBackLayer: ({ context }, event: EventOf<'layer.rollback'>) => context.driver.layering?.rollBack(context, event),

    dropResult(step) {
      stopTimeout(step)
      updateRun(step.context, { stage: waiting, failures: 0, tick: undefined })
    },

    readAgain({ context }) {
      updateRun(context, { tick: currentTick() })
      context.attempt = 0
    },
  }),
})

export const optimistic = {
  anywhere: {
    'layer.apply': { actions: { type: 'applyLayer', params: event } },
    'layer.confirm': { actions: { type: 'confirmLayer', params: event } },
    'layer.rollback': { actions: { type: 'rollBackLayer', params: event } },
  } satisfies Transitions<typeof withOptimistic>,

  /** The answer may or may not contain a pending write, so the read is made again when all have settled. */
  awaitingLayers: {
    meta: { phase: 'paused' },
    always: [leaveIfOutdated, { guard: 'hasNoLayers', target: 'starting', actions: 'readAgain' }],
  } satisfies State<typeof withOptimistic>,
}
