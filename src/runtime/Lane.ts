import type { AnyActorRef } from 'xstate'
import type { SlotContext } from '../machines/pool/laneMachine'
import type { Ticket } from '../machines/pool/types'
import type { Config, RequestContext } from '../machines/request/context'
import { requestCharts } from '../machines/request/fastPath'
import type { Options } from '../machines/request/types'
import { Handle, type Owner } from './Handle'
import type { Scope } from './Scope'

/** What a lane needs of its pool. */
export interface LaneOwner {
  readonly actor: AnyActorRef
  readonly config: Config
  readonly scope: Scope
  /** The lane's state may have changed. Must cause nothing: the effects of that step have yet to run. */
  record(lane: Lane): void
  notify(): void
}

/** One lane of a pool: a request whose actor is the pool's child, and which holds a ticket while it has a run. */
export class Lane implements Owner {
  readonly handle: Handle
  readonly key: unknown
  /** What this lane last added to the pool's counts, and the state of its chart then. */
  counted: { active: number; queued: number; node?: object } = { active: 0, queued: 0 }
  readonly #pool: LaneOwner
  #ticket: Ticket | undefined

  /** `fixed` holds the options that stay as they are for the life of the lane. */
  constructor(key: unknown, pool: LaneOwner, fixed: Options) {
    const { task, options } = pool.config
    this.handle = new Handle(
      requestCharts,
      'write',
      { task, options: { ...options, ...fixed } },
      this,
      pool.scope,
      pool.actor,
    )
    // Callbacks must find `lanes` up to date.
    this.handle.driver.beforeEffects = () => pool.record(this)
    this.key = key
    this.#pool = pool
    // By reference, or each render would have to visit each lane.
    let source: Config | undefined
    let config: Config
    const get = (): Config => {
      if (source === pool.config) return config
      source = pool.config
      return (config = { task: source.task, options: { ...source.options, ...fixed } })
    }
    Object.defineProperty(this.handle.driver, 'config', { get })
  }

  get isWaiting(): boolean {
    return this.handle.matches('waitingForSlot')
  }

  get hasSlot(): boolean {
    return !!this.handle.context.run && this.#slot.hasSlot
  }

  /** A slot is given up only now, when the attempt that had it has been aborted. */
  notify(): void {
    const { isWaiting } = this
    const pool = this.#pool
    const ticket = this.#ticket
    pool.record(this)
    if (ticket && !(ticket === this.#slot.usedTicket ? this.hasSlot : isWaiting)) {
      this.#ticket = undefined
      ticket.isReturned = true
      pool.actor.send({ type: 'slot.return', ticket })
    }
    if (isWaiting && !this.#ticket)
      pool.actor.send({ type: 'slot.request', ticket: (this.#ticket = { actor: this.handle.actor }) })
    pool.notify()
  }

  get #slot(): SlotContext {
    return (this.handle.context as RequestContext & { slot: SlotContext }).slot
  }
}
