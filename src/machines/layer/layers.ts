import { transition } from 'xstate'
import { guarded } from '../../errors/guarded'
import { layerMachine, type LayerEvent, type LayerState } from './layerMachine'

/** One optimistic change, as a write asks for it. */
export type Change = {
  /** The call that made it. */
  readonly callId: number
  /** A patch on a group also gets the args of each entry. */
  readonly update: (data: unknown, ...args: unknown[]) => unknown
  /** Takes the place of `update` once the write has succeeded. */
  readonly confirm?: (data: unknown, result: unknown, ...args: unknown[]) => unknown
  /** It comes from the request's own `optimistic` option, and so applies even when there is no data. */
  readonly isOwn?: boolean
  /** Its call waits in an outbox, which adds an ordinary layer once the server may have the write. */
  readonly isUnsent?: boolean
}

/** A change on top of the confirmed data, and its state in `layerMachine`. */
export type Layer = Change & { readonly state: LayerState }

/** Confirmed data under its layers, in call order. */
export interface Stack {
  confirmed: unknown
  hasData: boolean
  layers: readonly Layer[]
}

const nextStates: Record<string, LayerState> = {}

/** The layer after an event. The chart has no context, so each of its answers is asked for once. */
function send(layer: Layer, type: LayerEvent['type']): Layer {
  const value = layer.state
  const state = (nextStates[value + type] ??= transition(
    layerMachine,
    layerMachine.resolveState({ value, context: {} }),
    { type },
  )[0].value)
  return state === value ? layer : { ...layer, state }
}

function follow(layer: Layer, hasData: boolean): Layer {
  return send(layer, hasData || layer.isOwn ? 'data.arrive' : 'data.leave')
}

export function toLayer(change: Change, hasData: boolean): Layer {
  return follow({ ...change, state: 'waiting' }, hasData)
}

/** Whether a read made now may or may not contain the write of one of these layers. */
export function holdsReads(layers: readonly Layer[]): boolean {
  return layers.some((layer) => !layer.isUnsent || layer.state === 'confirmed')
}

/** Applies one layer. One that throws is reported and left out. */
export function applyLayer(data: unknown, layer: Layer, hasData: boolean): unknown {
  if (hasData || layer.isOwn) guarded('An optimistic update', () => (data = layer.update(data)))
  return data
}

/** The data to show. */
export function layeredData({ confirmed, hasData, layers }: Stack): unknown {
  return layers.reduce((data, layer) => applyLayer(data, layer, hasData), confirmed)
}

/** The same layers on other data, or on none. */
export function withData({ layers }: Pick<Stack, 'layers'>, value: { data: unknown } | undefined): Stack {
  const hasData = !!value
  return {
    confirmed: value?.data,
    hasData,
    layers: layers.length ? layers.map((each) => follow(each, hasData)) : layers,
  }
}

/** The write of these layers has succeeded. */
export function confirmLayers(stack: Stack, callId: number, result: unknown): Stack {
  return settle(stack, (layer) => {
    const next = layer.callId === callId ? send(layer, 'write.succeed') : layer
    const { confirm, update } = layer
    if (next === layer || !confirm) return next
    return { ...next, update: (data) => (guarded('confirm', () => [confirm(data, result)]) ?? [update(data)])[0] }
  })
}

/** The writes of these layers have failed, or were cancelled. */
export function rollBackLayers(stack: Stack, callIds: readonly number[]): Stack {
  const failed = new Set(callIds)
  return settle(stack, (layer) => (failed.has(layer.callId) ? send(layer, 'write.fail') : layer))
}

/** Steps each layer, and lets go of those whose chart has ended. */
function settle({ confirmed, hasData, layers: before }: Stack, step: (layer: Layer) => Layer): Stack {
  const layers: Layer[] = []
  for (let layer of before) {
    layer = follow(step(layer), hasData)
    if (!layers.length) layer = send(layer, 'earlier.settle')
    if (layer.state === 'folded') {
      confirmed = applyLayer(confirmed, layer, hasData)
      hasData ||= !!layer.isOwn
    } else if (layer.state !== 'rolledBack') {
      layers.push(layer)
    }
  }
  return { confirmed, hasData, layers }
}
