import type { ActorRefFromLogic, AnyActorRef, EventObject, MetaObject, ParameterizedObject } from 'xstate'
import type { ProvidedActor, StateMachine, StateSchema } from 'xstate'
import type { Queue } from '../../policies/queue'

/** One run's claim to a slot. */
export type Ticket = {
  /** Is sent `{ type: 'slot.grant', ticket }` when its turn comes. */
  readonly actor: AnyActorRef
  /** The pool's mark. It is on the ticket so that one can leave the middle of a long queue at no cost. */
  turn?: 'granted' | 'withdrawn'
  /** The lane's mark: it has sent the ticket back, so a grant that is still on its way is void. */
  isReturned?: boolean
}

export type PoolContext = {
  limit: number
  /** How many slots are taken. */
  activeCount: number
  /** How many lanes wait for one. */
  waitingCount: number
  /** The component has unmounted, or is hidden. */
  isDetached: boolean
  /** The library's own, and may change between releases. */
  queue: Queue<Ticket>
}

export type PoolEvent =
  | { type: 'slot.request'; ticket: Ticket }
  | { type: 'slot.return'; ticket: Ticket }
  | { type: 'lane.evict'; actor: AnyActorRef }
  | { type: 'setLimit'; limit: number }
  | { type: 'attach' }
  | { type: 'detach' }

/** The type of `poolMachine`. */
export type PoolMachine = StateMachine<
  PoolContext,
  PoolEvent,
  Record<string, AnyActorRef | undefined>,
  ProvidedActor,
  ParameterizedObject,
  ParameterizedObject,
  never,
  'idle' | 'open' | 'full',
  string,
  { limit?: number } | undefined,
  unknown,
  EventObject,
  MetaObject,
  StateSchema
>

/** The root actor of a pool. Its lanes are its children. */
export type PoolActor = ActorRefFromLogic<PoolMachine>
