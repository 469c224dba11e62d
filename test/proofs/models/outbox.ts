import { outboxMachine } from '../../../src/machines/outbox/outboxMachine'
import { move, type Model } from '../walk'

const EVENTS = ['online', 'offline', 'turn.gain', 'turn.lose', 'store.load', 'store.read', 'store.doubt', 'stop']
const SENDING = 'active.sending'
const WITH_TURN = ['active.catchingUp', SENDING]

const moves = [
  ...EVENTS.map((type) => move(type)),
  ...[undefined, 1, 2].map((next) => move('calls.change', { next }, `next is ${next ?? 'none'}`)),
]

export const outboxModels = (): Model[] =>
  [true, false].map((isOnline) => ({
    name: isOnline ? 'opened online' : 'opened offline',
    machine: outboxMachine,
    input: { isOnline },
    keyOf: ({ context }) => [context.isOnline, context.next, context.current, Math.min(context.failures, 2)],
    movesOf: ({ path }) => (path === 'stopped' ? [] : moves),
    rules: ({ path, context, timers }, after) => ({
      'sends only the first call in line': path !== SENDING || (!!context.next && context.current === context.next),
      'is idle only with nothing to send': path !== 'idle' || !context.next,
      'waits for the network only while there is none': path !== 'offline' || !context.isOnline,
      'waits for the turn only with work to do':
        path !== 'active.waitingForTurn' || (context.isOnline && !!context.next),
      'sends nothing once the turn is lost': !WITH_TURN.includes(after('turn.lose')?.path),
      'sends nothing while the store is in doubt': path === 'stopped' || after('store.doubt').path === 'recovering',
      'can always be stopped, and then has no timer':
        path === 'stopped' ? !timers.length : after('stop').path === 'stopped',
    }),
    rulesOfMove: (before, { name }, { path, context }) => {
      const startsRun = path === SENDING && (before.path !== SENDING || before.context.current !== context.current)
      return {
        'has the turn only if it was given':
          !WITH_TURN.includes(path) || WITH_TURN.includes(before.path) || name === 'turn.gain',
        'reads the store before it sends': path !== SENDING || before.path === SENDING || name === 'store.read',
        'starts no run while offline': !startsRun || context.isOnline,
      }
    },
    isAtRest: ({ path }) => path === 'idle' || path === 'stopped',
    isInevitable: ({ name }) => ['online', 'turn.gain', 'store.load', 'store.read', 'next is none'].includes(name),
  }))
