import { createEmptyActor } from 'xstate'
import { laneMachine } from '../../../src/machines/pool/laneMachine'
import { poolMachine } from '../../../src/machines/pool/poolMachine'
import { emptyQueue, push, toArray } from '../../../src/policies/queue'
import { move, type Model, type World } from '../walk'
import { modelOf } from './request'
import { features } from './requestFeatures'

const LIMITS = [1, 2, Infinity]
const MOST_TICKETS = 3

const actor = createEmptyActor()
const ticketsOf = ({ context }: World): any[] => toArray(context.queue)

function movesOf(world: World) {
  const { activeCount } = world.context
  const tickets = ticketsOf(world)
  return [
    ...(activeCount + tickets.length <= MOST_TICKETS ? [move('slot.request', { ticket: { actor } })] : []),
    ...(activeCount ? [move('slot.return', { ticket: { actor, turn: 'granted' } })] : []),
    ...tickets.flatMap((ticket, place) => (ticket.turn ? [] : move('slot.return', { ticket }, `withdraw ${place}`))),
    ...LIMITS.map((limit) => move('setLimit', { limit }, `limit ${limit}`)),
    move('lane.evict', { actor: 'gone' }),
    move('attach'),
    move('detach'),
  ]
}

function copy({ value, context }: any, event: any): any {
  const copies = new Map(toArray<object>(context.queue).map((ticket) => [ticket, { ...ticket }]))
  const queue = [...copies.values()].reduce((all: any, ticket) => push(all, ticket), emptyQueue)
  return [
    poolMachine.resolveState({ value, context: { ...context, queue } }),
    { ...event, ticket: copies.get(event.ticket) ?? { ...event.ticket } },
  ]
}

export const poolModels = (): Model[] => [
  {
    name: 'pool',
    machine: poolMachine,
    input: { limit: 1 },
    copy,
    keyOf: (world) => {
      const { limit, activeCount, waitingCount, isDetached } = world.context
      return [limit, activeCount, waitingCount, isDetached, ticketsOf(world).map(({ turn }) => !turn)]
    },
    movesOf,
    rules: (world, after) => {
      const { limit, activeCount, waitingCount } = world.context
      const granting = [after('slot.request'), after('slot.return')].filter(Boolean)
      return {
        'grants no slot beyond its limit': granting.every(
          ({ context }) => context.activeCount <= Math.max(limit, activeCount),
        ),
        'lets no lane wait while there is room': !waitingCount || activeCount >= limit,
        'counts the lanes that wait': waitingCount === ticketsOf(world).filter(({ turn }) => !turn).length,
        'is in the state that its counts call for':
          world.path === (!activeCount ? 'idle' : activeCount >= limit ? 'full' : 'open'),
      }
    },
    isAtRest: ({ path }) => path === 'idle',
    isInevitable: ({ name }) => name === 'slot.return',
  },
]

/** A lane is a write that waits for a slot, so it is held to the rules of a request. */
export const laneModels = (): Model[] =>
  Object.keys(features.write).map((name) => {
    const write = modelOf('write', [name])
    return {
      ...write,
      machine: laneMachine(write.machine),
      keyOf: (world) => `${write.keyOf(world)} ${world.context.hasSlot}`,
      movesOf: (world) => [...write.movesOf(world), move('slot.grant', { ticket: { actor } })],
      isInevitable: (move) => move.name === 'slot.grant' || write.isInevitable(move),
    }
  })
