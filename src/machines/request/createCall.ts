import type { Layer } from '../../policies/layers'
import type { Call, Config, RequestContext } from './context'
import type { Waiter } from './events'
import { portOf, type Patch, type Port } from './target'

let lastId = 0

/** Unique among calls and attempts. */
export const nextId = (): number => ++lastId

export function createCall(args: readonly unknown[], waiter?: Waiter, config?: Config): Call {
  return { id: nextId(), args: args as unknown[], config, waiters: waiter && [waiter] }
}

/**
 * Gives a write's call the layers that `optimistic` and `patches` ask for. Each is tried on the data that it will
 * cover, so this throws if one of them does, and the call fails before anything shows.
 */
export function withLayers(call: Call, context: RequestContext): Call {
  const { id: callId, args, config } = call
  const { optimistic, patches: makePatches } = config?.options ?? {}
  if (!optimistic && !makePatches) return call

  const layer: Layer | undefined = optimistic && {
    callId,
    isOwn: true,
    update: (data) => optimistic(data, ...args),
    confirm: (_, result) => result,
  }
  layer?.update(context.data)

  const patches: { port: Port; layer: Layer }[] = []
  // A second patch of one target covers the first.
  const tried = new Map<object, unknown>()
  const patch: Patch<unknown> = (target, update, confirm) => {
    const port = portOf('patch', target, context.driver.cache)
    if (!port.peek) throw new TypeError('"patch" needs one key of a resource, such as user(id), as its target.')
    const patchLayer = { callId, update, confirm } as Layer
    const covered = port.peek()
    if (covered?.hasData) tried.set(covered, patchLayer.update(tried.has(covered) ? tried.get(covered) : covered.data))
    patches.push({ port, layer: patchLayer })
  }
  makePatches?.(patch, ...args)
  return { ...call, layer, patches }
}
