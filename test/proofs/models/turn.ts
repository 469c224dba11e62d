import { turnMachine } from '../../../src/machines/turn/turnMachine'
import { move, type Model } from '../walk'

const EVENTS = ['request', 'release', 'lock.grant', 'lock.lose', 'ping', 'heartbeat']
const LISTENING = 'wanting.waiting.listening'
const HOLDING = 'wanting.holding'

export const turnModels = (): Model[] => [
  {
    name: 'turn',
    machine: turnMachine,
    keyOf: ({ context }) => context.unanswered,
    movesOf: () => EVENTS.map((type) => move(type)),
    rules: ({ path, timers }, after) => ({
      'release leads to rest': after('release').path === 'resting' && !after('release').timers.length,
      'a lost lock ends the turn': after('lock.lose').path === (path === 'resting' ? path : LISTENING),
      'a holder depends on no timer': path !== HOLDING || !timers.length,
      'a heartbeat ends the silence': path !== LISTENING || !after('heartbeat').context.unanswered,
    }),
    rulesOfMove: (before, { name, timer }, { path }) => ({
      'steals only after the fourth unanswered ping':
        path !== 'wanting.stealing' || before.path === path || (!!timer && before.context.unanswered === 4),
      'holds the turn only with the lock':
        path !== HOLDING || name === 'lock.grant' || [HOLDING, 'wanting.contesting'].includes(before.path),
    }),
    isAtRest: ({ path }) => path === 'resting' || path === HOLDING,
    isInevitable: ({ name }) => name === 'lock.grant',
  },
]
