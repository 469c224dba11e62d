import { assign, createMachine, enqueueActions, stopChild, type AnyStateMachine } from 'xstate'
import { checkAmount } from '../../policies/checkAmount'
import { emptyQueue, push, shift } from '../../policies/queue'
import type { PoolContext, PoolEvent, PoolMachine } from './types'

type Scope<Type = PoolEvent['type']> = { context: PoolContext; event: Extract<PoolEvent, { type: Type }> }

const chart = {
  id: 'pool',
  initial: 'idle',
  on: {
    'slot.request': { actions: 'joinQueue' },
    'slot.return': [{ guard: 'wasGranted', actions: 'freeSlot' }, { actions: 'leaveQueue' }],
    'lane.evict': { actions: 'stopLane' },
    setLimit: { actions: 'setLimit' },
    attach: { actions: 'noteOwner' },
    detach: { actions: 'noteOwner' },
  },
  states: {
    idle: { always: { guard: 'hasWaitingLane', target: 'open' } },
    open: {
      always: [
        { guard: 'isEmpty', target: 'idle' },
        { guard: 'isFull', target: 'full' },
        { guard: 'hasWaitingLane', actions: 'grantSlot' },
      ],
    },
    full: {
      always: [
        { guard: 'isEmpty', target: 'idle' },
        { guard: 'hasRoom', target: 'open' },
      ],
    },
  },
}

function contextFor({ input }: { input?: { limit?: number } }): PoolContext {
  const limit = checkAmount('limit', input?.limit) ?? Infinity
  return { limit, activeCount: 0, waitingCount: 0, isDetached: false, queue: emptyQueue }
}

function createPoolMachine(): AnyStateMachine {
  const hasRoom = ({ context }: Scope): boolean => context.activeCount + 1 <= context.limit
  const guards = {
    hasRoom,
    isFull: (scope: Scope) => !hasRoom(scope),
    isEmpty: ({ context }: Scope) => !context.activeCount && !context.waitingCount,
    hasWaitingLane: ({ context }: Scope) => context.waitingCount > 0,
    wasGranted: ({ event }: Scope<'slot.return'>) => event.ticket.turn === 'granted',
  }
  const actions = {
    joinQueue: assign(({ context, event }: Scope<'slot.request'>) => ({
      queue: push(context.queue, event.ticket),
      waitingCount: context.waitingCount + 1,
    })),
    leaveQueue: assign(({ context: { queue, waitingCount }, event }: Scope<'slot.return'>) => {
      event.ticket.turn = 'withdrawn'
      return { queue: waitingCount > 1 ? queue : emptyQueue, waitingCount: waitingCount - 1 }
    }),
    grantSlot: enqueueActions<PoolContext, PoolEvent, undefined>(({ context, enqueue }) => {
      let [ticket, queue] = shift(context.queue)
      while (ticket.turn) [ticket, queue] = shift(queue)
      ticket.turn = 'granted'
      enqueue.assign({ queue, activeCount: context.activeCount + 1, waitingCount: context.waitingCount - 1 })
      enqueue.sendTo(ticket.actor, { type: 'slot.grant', ticket })
    }),
    freeSlot: assign(({ context }: Scope) => ({ activeCount: context.activeCount - 1 })),
    stopLane: stopChild(({ event }: Scope<'lane.evict'>) => event.actor),
    setLimit: assign(({ event }: Scope<'setLimit'>) => ({ limit: event.limit })),
    noteOwner: assign(({ event }: Scope) => ({ isDetached: event.type === 'detach' })),
  }
  return createMachine({ ...chart, context: contextFor } as never, { guards, actions } as never)
}

/**
 * The statechart of `useAsyncPool`. It grants slots in the order in which they were asked for: `idle`, `open`, `full`.
 *
 * @example
 * const pool = createActor(poolMachine, { input: { limit: 2 } }).start()
 * pool.send({ type: 'slot.request', ticket: { actor: worker } }) // `worker` is sent `slot.grant`
 */
export const poolMachine: PoolMachine = /* @__PURE__ */ createPoolMachine() as PoolMachine
