import type { Change } from '../../machines/layer/layers'
import { nextId, type TargetRef } from '../../machines/request/context'
import { invalidateTargets, refOf } from '../../machines/request/features/optimistic'
import type { Invalidatable, Patch } from '../../machines/request/target'
import type { Options } from '../../machines/request/types'

type Event = Parameters<TargetRef['send']>[0]
type Hold = { ref: TargetRef; callId: number }

function release(holds: Hold[]): void {
  for (const { ref, callId } of holds) ref.send({ type: 'layer.rollback', callIds: [callId] })
}

/** What one stored call does to this tab's cache, whichever tab sends it: its `patches` and its `invalidates`. */
export class CallLayers {
  readonly #callId = nextId()
  readonly #patches: { target: Invalidatable; ref: TargetRef; layer: Change }[] = []
  #holds?: Hold[]
  #hasSettled = false
  readonly #cache: unknown
  readonly #options: Options
  readonly #args: unknown[]

  /** Shows nothing yet. Throws if `patches` does. */
  constructor(cache: unknown, options: Options, args: unknown[]) {
    this.#cache = cache
    this.#options = options
    this.#args = args
    const patch = (target: Invalidatable, update: Change['update'], confirm?: Change['confirm']): void => {
      const layer: Change = {
        callId: this.#callId,
        isUnsent: true,
        update,
        confirm: (data, result, ...args) => {
          const box = result as unknown[]
          return confirm && box.length ? confirm(data, box[0], ...args) : update(data, ...args)
        },
      }
      this.#patches.push({ target, ref: refOf('patch', target, cache), layer })
    }
    options.patches?.(patch as Patch<unknown>, ...args)
  }

  show(): void {
    for (const { ref, layer } of this.#patches) ref.send({ type: 'layer.apply', layer })
  }

  /** Puts the layers on again: on top of all others, or on a cache that has been cleared. */
  raise(): void {
    if (this.#hasSettled) return
    const holds = this.#holds
    this.#hide()
    this.show()
    if (!holds) return
    this.#holds = undefined
    this.hold()
    release(holds)
  }

  /** From now on a read may or may not contain the write. An ordinary layer that changes nothing makes reads wait. */
  hold(): void {
    if (this.#holds || this.#hasSettled) return
    this.#holds = this.#patches.map(({ target }) => ({ ref: refOf('patch', target, this.#cache), callId: nextId() }))
    for (const { ref, callId } of this.#holds)
      ref.send({ type: 'layer.apply', layer: { callId, update: (data) => data } })
  }

  /** A success has a `result`. With `isInDoubt`, this tab cannot work out the server's data, and loads it again. */
  settle(result?: unknown[], isInDoubt?: boolean): void {
    if (this.#hasSettled) return
    // Until it was held, a read was free to bring data that has the write already.
    if (result && !this.#holds) isInDoubt = true
    if (result || isInDoubt) this.hold()
    this.#hasSettled = true
    if (result) this.#send({ type: 'layer.confirm', callId: this.#callId, result })
    else this.#hide()
    if (!this.#holds) return
    release(this.#holds)
    if (isInDoubt || result?.length === 0) this.#send({ type: 'invalidate' })
    invalidateTargets(this.#options, this.#args, this.#cache)
  }

  #hide(): void {
    this.#send({ type: 'layer.rollback', callIds: [this.#callId] })
  }

  #send(event: Event): void {
    for (const { ref } of this.#patches) ref.send(event)
  }
}
