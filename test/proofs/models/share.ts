import { shareMachine } from '../../../src/machines/share/shareMachine'
import { move, type Model, type World } from '../walk'

const isLoading = ({ path }: World) => path === 'turn.loading'
const hasAttempt = ({ path }: World) => path !== 'idle' && path !== 'turn.resting'

const starts = [true, false].map((isPatient) => move('attempt.start', { isPatient }, `start ${isPatient}`))

/** The first refusal is dated 0, and a later one just before or just at the end of the silence. */
function answersIn({ path, context }: World) {
  if (path !== 'turn.claiming') return path.startsWith('turn') ? [move('lock.grant'), move('lock.lose')] : []
  const times = context.silentSince === undefined ? [0] : [4999, 5000]
  return [move('lock.grant'), ...times.map((at) => move('lock.refuse', { at }, `refuse at ${at}`))]
}

export const shareModels = (): Model[] => [
  {
    name: 'share',
    machine: shareMachine,
    keyOf: ({ context }) => context.silentSince ?? 'heard',
    movesOf: (world) => [
      ...(hasAttempt(world) ? [move('attempt.end')] : starts),
      ...answersIn(world),
      move('tab.ask'),
      move('tab.answer'),
    ],
    rules: (world, after) => ({
      'an attempt that has ended waits for nothing': !hasAttempt(world) || !hasAttempt(after('attempt.end')),
      'no timer ends the turn of a tab that loads': !isLoading(world) || !world.timers.length,
      'at rest there is no timer': world.path !== 'idle' || !world.timers.length,
      'an answer ends the silence': after('tab.answer').context.silentSince === undefined,
    }),
    rulesOfMove: (before, { name }, after) => ({
      'it loads only with the lock': !isLoading(after) || before.path.startsWith('turn'),
      'it steals after 5 s of silence, and only then':
        (after.path === 'turn.stealing' && before.path !== after.path) === (name === 'refuse at 5000'),
      'a lost lock ends the turn': name !== 'lock.lose' || !after.path.startsWith('turn'),
    }),
    isAtRest: ({ path }) => path === 'idle' || path === 'turn.loading',
    isInevitable: ({ event }) => event?.type === 'lock.grant' || event?.type === 'lock.refuse',
  },
]
