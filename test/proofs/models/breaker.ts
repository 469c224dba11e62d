import { breakerMachine } from 'xstate-async-hooks/core'
import { move, WAIT, type Model } from '../walk'

const OUTCOMES = ['attempt.succeed', 'attempt.fail', 'attempt.abandon']

export const breakerModels = (): Model[] =>
  [0, 1, 2, 5].map((threshold) => ({
    name: `threshold ${threshold}`,
    machine: breakerMachine,
    input: { threshold, cooldown: WAIT, now: () => 0 },
    keyOf: ({ context }) => Math.min(context.failures, threshold),
    movesOf: ({ context: { openCount } }) => [
      move('probe.start'),
      ...OUTCOMES.map((type) => move(type, { openCount })),
      ...OUTCOMES.map((type) => move(type, { openCount: openCount - 1 }, `late ${type}`)),
    ],
    rules: ({ path, context, timers }, after) => ({
      'is closed only below its threshold': path !== 'closed' || context.failures < Math.max(threshold, 1),
      'has a timer exactly while open': timers.length === Number(path === 'open'),
      'closes only through a probe':
        path === 'closed' || path === 'halfOpen.probing' || after(OUTCOMES[0]).path === path,
      'ignores a late outcome': OUTCOMES.map((type) => after(`late ${type}`)).every(
        (next) => next.path === path && next.context === context,
      ),
    }),
    isAtRest: ({ path }) => path === 'closed',
    isInevitable: ({ name }) => name === 'probe.start' || name === 'attempt.succeed',
  }))
