import type { AnyActorRef, AnyEventObject, AnyMachineSnapshot, AnyStateNode } from 'xstate'
import type { Entry, EntryConfig } from '../../../src/cache/Entry'
import type { RequestContext } from '../../../src/machines/request/context'
import { Driver } from '../../../src/machines/request/effects/Driver'
import type { LayerState } from '../../../src/machines/layer/layerMachine'
import type { Status } from '../../../src/machines/request/state'
import type { Outbox } from '../../../src/sync/outbox/types'
import type { Step } from '../chart/routes'
import { activeStates } from '../chart/structure'
import { describeValue, shorten, type Child } from '../values/describeValue'

/** Where the layers of recent writes are in their chart, by call. */
export type Layers = ReadonlyMap<number, LayerState>

const MAX_LAYERS = 20

/** What the devtools know of one actor. */
export class ActorRecord {
  readonly children = new Set<ActorRecord>()
  /** When its owner went, or it was stopped. */
  goneAt: number | undefined
  /** The steps since the last stored snapshot. */
  steps: Step[] = []
  /** The latest ways in which it has moved, which folding must not hide. */
  ways: readonly (readonly Step[])[] = []
  /** The innermost active states, which the latest microstep may have moved on from `snapshot`. */
  states: AnyStateNode[]
  layers: Layers = new Map()

  constructor(
    readonly id: number,
    readonly actor: AnyActorRef,
    public snapshot: AnyMachineSnapshot,
    readonly parent: ActorRecord | undefined,
  ) {
    this.states = activeStates(snapshot)
    this.followLayers(snapshot, { type: 'xstate.init' })
    parent?.children.add(this)
  }

  /** A request lets go of a layer whose chart has ended, so how it ended is read from the event that took it away. */
  followLayers(snapshot: AnyMachineSnapshot, { type, callId }: AnyEventObject): void {
    // A queue may hold a layer for each of thousands of calls; the oldest are the next to settle.
    const live = requestContextOf(snapshot)?.layers.slice(0, MAX_LAYERS) ?? []
    if (!live.length && ![...this.layers.values()].some(isPending)) return
    const layers = new Map(this.layers)
    for (const [id, state] of layers) {
      const hasSucceeded = state === 'confirmed' || (state === 'applied' && type === 'layer.confirm' && id === callId)
      if (isPending(state)) layers.set(id, hasSucceeded && type.startsWith('layer.') ? 'folded' : 'rolledBack')
    }
    for (const layer of live) layers.set(layer.callId, layer.state)
    for (const [id, state] of layers) if (layers.size > MAX_LAYERS && !isPending(state)) layers.delete(id)
    this.layers = layers
  }

  get request(): RequestContext | undefined {
    return requestContextOf(this.snapshot)
  }

  /** `read`, `write`, or the id of another chart, such as `pool` or `breaker`. */
  get kind(): string {
    return this.request?.driver.kind ?? this.snapshot.machine.id
  }

  get label(): string {
    const { request, actor } = this
    // A lane has the options of its pool, and a name of its own.
    if (request && !this.parent) return labelOf(request)
    return actor.id === actor.sessionId ? this.kind : shorten(String(actor.id))
  }

  get entry(): Entry | undefined {
    return (this.request?.driver.config as Partial<EntryConfig> | undefined)?.entry
  }

  get outbox(): Outbox | undefined {
    const { machine, context } = this.snapshot
    return machine.id === 'outbox' ? (context as { outbox?: Outbox } | undefined)?.outbox : undefined
  }

  get isCached(): boolean {
    return !!this.entry && !this.isGone
  }

  get status(): Status | undefined {
    return this.request?.status
  }

  get isGone(): boolean {
    return this.goneAt !== undefined
  }

  /** Its component has unmounted or is hidden, or nobody watches its key. */
  get isDetached(): boolean {
    return !!(this.snapshot.context as { isDetached?: boolean } | undefined)?.isDetached
  }

  /** A write outlives its component until its accepted calls are over, and an entry its watchers until it is evicted. */
  get hasEnded(): boolean {
    const { request, snapshot } = this
    if (snapshot.status !== 'active') return true
    if (request?.run || request?.delayed || this.entry) return false
    return this.isDetached || !!this.parent?.isGone
  }
}

export function isPending(state: LayerState): boolean {
  return state !== 'folded' && state !== 'rolledBack'
}

/** The context of a snapshot, if its actor runs the request chart or an extension of it. */
export function requestContextOf(snapshot: AnyMachineSnapshot): RequestContext | undefined {
  const context = snapshot.context as Partial<RequestContext> | undefined
  return context?.driver instanceof Driver && context.layers ? (context as RequestContext) : undefined
}

/** A request's `label`, or else its URL, or else the name of its task and a read's args, such as `loadUser(7)`. */
function labelOf({ driver, args }: RequestContext): string {
  const { task, options, name: given } = driver.config
  if (options.label) return shorten(String(options.label), 120)
  const { method, url, headers } = Object.fromEntries(describeValue(args?.[0]).children(30))
  const isFetch = typeof method === 'string' && typeof url === 'string' && !!headers
  if (isFetch) return shorten(`${method} ${url}`, 120)
  // A function is named `task` for no more than the property or variable that held it.
  const name = given || (task.name !== 'task' && task.name) || driver.kind
  const shownArgs = (args ?? []).slice(0, 4).map((arg) => describeValue(arg, 24).text)
  return shorten(driver.kind === 'read' && shownArgs.length ? `${name}(${shownArgs.join(', ')})` : name, 120)
}

/** The values that the viewer shows for an actor, by name. */
export function valuesOf({ request, snapshot, outbox }: ActorRecord): Child[] {
  if (outbox) return [['calls', outbox.calls()]]
  if (!request) return [['context', snapshot.context]]
  const { status, args, data, confirmed, layers, error, lastError, progress, queue } = request
  const values: Child[] = [['args', args]]
  if (status === 'error') values.push(['error', error])
  else if (lastError !== undefined) values.push(['lastError', lastError])
  if (layers.length) values.push(['data (layered)', data], ['data (confirmed)', confirmed], ['layers', layers.length])
  else values.push(['data', data])
  if (Object.keys(request.extension ?? {}).length) values.push(['extension', request.extension])
  if (progress !== undefined) values.push(['progress', progress])
  if (queue.size) values.push(['queuedCount', queue.size])
  values.push(['attempt', request.attempt], ['runCount', request.runCount])
  return values
}
