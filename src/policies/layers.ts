import { guarded } from '../errors/guarded'

/** One optimistic change, on top of the confirmed data. */
export type Layer = {
  /** The call that made it. */
  readonly callId: number
  readonly update: (data: unknown) => unknown
  /** Takes the place of `update` once the write has succeeded. */
  readonly confirm?: (data: unknown, result: unknown) => unknown
  /** It comes from the request's own `optimistic` option, and so applies even when there is no data. */
  readonly isOwn?: boolean
  readonly isConfirmed?: boolean
}

/** Confirmed data under its layers, in call order. */
export interface Stack {
  confirmed: unknown
  hasData: boolean
  layers: readonly Layer[]
}

/** Applies one layer. One that throws is reported and left out. */
export function applyLayer(data: unknown, layer: Layer, hasData: boolean): unknown {
  if (!hasData && !layer.isOwn) return data
  // The box tells a throw from an update that returns `undefined`.
  return (guarded('An optimistic update', () => [layer.update(data)]) ?? [data])[0]
}

/** The data to show. */
export function layeredData({ confirmed, hasData, layers }: Stack): unknown {
  return layers.reduce((data, layer) => applyLayer(data, layer, hasData), confirmed)
}

/** Marks the layers of a call as confirmed. One that still waits for data is discarded. */
export function confirmLayers(stack: Stack, callId: number, result: unknown): Stack {
  const layers = stack.layers.flatMap((layer) => {
    if (layer.callId !== callId || layer.isConfirmed) return layer
    if (!stack.hasData && !layer.isOwn) return []
    const { confirm, update } = layer
    const confirmedUpdate = (data: unknown): unknown =>
      (guarded('confirm', confirm && (() => [confirm(data, result)])) ?? [update(data)])[0]
    return { ...layer, isConfirmed: true, update: confirmedUpdate }
  })
  return fold(stack, layers)
}

/** Removes the layers of these calls, and no others. */
export function rollBackLayers(stack: Stack, callIds: readonly number[]): Stack {
  const gone = new Set(callIds)
  return fold(
    stack,
    stack.layers.filter((layer) => !gone.has(layer.callId)),
  )
}

/** A layer joins the confirmed data only when all before it have settled, which keeps call order. */
function fold({ confirmed, hasData }: Stack, layers: readonly Layer[]): Stack {
  let folded = 0
  for (const layer of layers) {
    if (!layer.isConfirmed) break
    confirmed = applyLayer(confirmed, layer, hasData)
    hasData ||= !!layer.isOwn
    folded++
  }
  return { confirmed, hasData, layers: layers.slice(folded) }
}
