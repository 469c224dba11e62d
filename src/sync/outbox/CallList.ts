import { CancelledError, type CancelReason } from '../../errors/classes'
import { guarded } from '../../errors/guarded'
import type { Config } from '../../machines/request/context'
import type { Waiter } from '../../machines/request/events'
import { CallLayers } from './CallLayers'
import type { Made } from './format'
import { addRecord, type StoredCall } from './storedCalls'
import type { OutboxCall } from './types'

/** How a call has left the store: with a `result`, or cancelled for a `reason`. */
export type Ending = { readonly result?: unknown[]; readonly reason?: CancelReason }

/** What only this tab knows of a call. */
export interface Local {
  layers?: CallLayers
  waiter?: Waiter
  /** The place in line that the layers are for. Until the call is listed, it is the key of its record, if it has one. */
  place?: number
  /** It is known a moment before the call leaves the list. */
  ending?: Ending
  /** The error itself, in the tab whose run failed. */
  failure?: { readonly error: unknown }
}

/** One tab's copy of the stored calls. It keeps their layers and promises in step, and knows nothing of the store. */
export class CallList {
  /** Calls that were made here, and have not been read back from the store yet. */
  readonly unlisted: Map<string, Local> = new Map()
  /** Calls that have ended, but that the store failed to remove. Their records count as left over. */
  readonly unremoved: Set<string> = new Set()
  #stored = new Map<string, StoredCall>()
  readonly #locals = new Map<string, Local>()
  readonly #views = new WeakMap<StoredCall, OutboxCall>()
  #list?: readonly OutboxCall[]
  readonly #cache: unknown
  readonly #onChange: () => void

  constructor(
    cache: unknown,
    /** The write of a call, if this tab knows its name and version. */
    readonly configOf: (call: Made) => Config | undefined,
    onChange: () => void,
  ) {
    this.#cache = cache
    this.#onChange = onChange
  }

  get size(): number {
    return this.#stored.size + this.unlisted.size
  }

  /** The first call that this tab can send. */
  get next(): StoredCall | undefined {
    for (const call of this.#stored.values()) if (this.viewOf(call).status !== 'failed') return call
  }

  get(id: string): StoredCall | undefined {
    return this.#stored.get(id)
  }

  localOf(id: string): Local | undefined {
    return this.#locals.get(id) ?? this.unlisted.get(id)
  }

  calls(): readonly OutboxCall[] {
    return (this.#list ??= Array.from(this.#stored.values(), (call) => this.viewOf(call)))
  }

  viewOf(call: StoredCall): OutboxCall {
    const { id, name, args, state } = call
    let view = this.#views.get(call)
    if (view) return view
    const failure = name && !this.configOf(call) ? { error: unknownWrite(name) } : this.#locals.get(id)?.failure
    const { error } = failure ?? call
    view = { id, name, args, status: failure ? 'failed' : call.status, error, ...(state && { state }) } as OutboxCall
    this.#views.set(call, view)
    return view
  }

  /** Layers that are not on show yet. Throws if the write's `patches` does. */
  layersOf(call: Made): CallLayers | undefined {
    const config = this.configOf(call)
    return config && new CallLayers(this.#cache, config.options, call.args)
  }

  /**
   * Takes the next records of the log; with `expected`, all its records, and those of these calls that it lacks have
   * ended, by default with `ending`. Returns the keys of records that have outlived their call.
   */
  take(records: [key: number, text: unknown][], expected?: readonly string[], ending?: Ending): number[] {
    if (expected) this.#stored = new Map()
    const changed = new Map<string, StoredCall>()
    const orphans = records.flatMap(([key, text]) => {
      const call = addRecord(this.#stored, key, text)
      if (!call || (this.unremoved.has(call.id) && this.#stored.delete(call.id))) return key
      changed.set(call.id, call)
      return []
    })
    if (!changed.size && !expected?.length) return orphans
    this.#list = undefined
    for (const id of expected ?? []) if (!changed.has(id)) this.#settle(id, ending)
    // Layers lie in the order of storing, so those that were shown early go back on top of any that came before them.
    let isOvertaken = false
    for (const call of [...changed.values()].sort((a, b) => a.place - b.place)) {
      if (this.#stored.has(call.id)) isOvertaken = this.#follow(call, isOvertaken) || isOvertaken
    }
    if (isOvertaken) for (const { layers } of this.unlisted.values()) layers?.raise()
    this.#onChange()
    return orphans
  }

  /** The calls that are known to have reached the store. */
  storedIds(): string[] {
    return [...this.#locals, ...this.unlisted].flatMap(([id, { place }]) => (place ? id : []))
  }

  /** Shows a call's `failure`, which holds in this tab even if the store could not take it. */
  review(id: string): void {
    const call = this.#stored.get(id)
    if (!call || this.viewOf(call).status === 'failed') return
    this.#views.delete(call)
    this.#list = undefined
    this.#follow(call, false)
    this.#onChange()
  }

  /** Puts the layers of all calls on again, in their order. */
  raiseLayers(): void {
    for (const id of [...this.#stored.keys(), ...this.unlisted.keys()]) this.localOf(id)?.layers?.raise()
  }

  remove(id: string): void {
    this.#settle(id)
    this.#onChange()
  }

  /** Ends every call in this tab. One that has succeeded keeps its result. */
  clear(reason: CancelReason): void {
    this.#stored.clear()
    this.#list = undefined
    for (const [id] of [...this.#locals, ...this.unlisted]) this.#settle(id, { reason })
    this.#onChange()
  }

  /** Brings a call's layers and promise up to date. Returns whether it has put new layers on top. */
  #follow(call: StoredCall, isOvertaken: boolean): boolean {
    const { id, place } = call
    const early = this.unlisted.get(id)
    const local = this.localOf(id) ?? {}
    const isNew = !early && local.place !== place
    this.unlisted.delete(id)
    this.#locals.set(id, local)
    local.place = place
    if (isNew) {
      local.layers?.settle()
      local.failure = local.layers = undefined
      if (call.status !== 'failed') local.layers = guarded('patches', () => this.layersOf(call))
      local.layers?.show()
    } else if (early && isOvertaken) local.layers?.raise()
    if (call.isSent) local.layers?.hold()
    if (call.status === 'failed' || local.failure) {
      local.layers?.settle()
      local.waiter?.reject((local.failure ?? call).error)
    }
    return isNew
  }

  #settle(id: string, byDefault?: Ending): void {
    const local = this.localOf(id) ?? {}
    const { layers, waiter } = local
    const ending = (local.ending ??= byDefault)
    for (const map of [this.#stored, this.#locals, this.unlisted]) map.delete(id)
    this.#list = undefined
    layers?.settle(ending?.result, !ending)
    if (ending?.result) waiter?.resolve(ending.result[0])
    else waiter?.reject(ending ? new CancelledError(ending.reason ?? 'cancelled') : new Error(UNKNOWN_ENDING))
  }
}

const UNKNOWN_ENDING = 'The call has left the outbox, and no tab has said how it ended.'

function unknownWrite(name: string): Error {
  return new Error(`This tab has no write "${name}" of the call's version. The call is kept for a tab that has.`)
}
