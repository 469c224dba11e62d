import fc from 'fast-check'
import { expect, test } from 'vitest'
import { extendMachine, requestMachine } from 'xstate-async-hooks/core'
import { foldRoutes } from '../../visualizer/devtools/chart/foldRoutes'
import { foldRules } from '../../visualizer/devtools/chart/foldRules'
import { flatten } from '../../visualizer/devtools/chart/placeWithElk'
import { allRoutes, indexIn, waysOf } from '../../visualizer/devtools/chart/routes'
import { statesOf } from '../../visualizer/devtools/chart/structure'
import { toDiagram } from '../../visualizer/devtools/chart/toDiagram'
import { watch } from './watch'

const confirmed = extendMachine(requestMachine, {
  reroute: { start: 'confirming' },
  states: { confirming: { status: 'pending', phase: 'paused', on: { confirm: '$proceed', decline: '$cancel' } } },
})

function drawn(kind: 'read' | 'write', options: any = {}): string[] {
  const routes = foldRoutes(options.machine ?? requestMachine, foldRules(kind, options), [], [])
  const texts = routes.map(({ source, trigger, guard, target, action }) =>
    [source.key, trigger, guard && `[${guard}]`, target ? `> ${target.key}` : `/ ${action}`].filter(Boolean).join(' '),
  )
  return [...new Set(texts)].sort()
}

const addedBy = (kind: 'read' | 'write', options: object) =>
  drawn(kind, options).filter((route) => !drawn(kind).includes(route))

test('a plain read is five arrows', () => {
  expect(drawn('read')).toEqual([
    'active cancel > cancelled',
    'idle setArgs > running',
    'running attempt.reject > error',
    'running attempt.resolve > success',
    'settled reload > running',
  ])
})

test.each<['read' | 'write', object, string[]]>([
  ['read', { retry: 3 }, ['backoff after backoff > running', 'running attempt.reject [canRetry] > backoff']],
  ['read', { timeout: 10 }, ['running after timeout > error']],
  [
    'read',
    { poll: 10 },
    ['error poll.plan > scheduled', 'scheduled after poll > running', 'success poll.plan > scheduled'],
  ],
  ['read', { debounce: 10 }, ['delayed after release > running', 'settled setArgs > delayed']],
  ['read', { reloadOnFocus: 0, reloadOnReconnect: true }, ['settled focus > running', 'settled online > running']],
  ['read', { retry: 0, poll: false }, []],
  ['write', { concurrency: 'drop' }, ['active run / dropCall']],
  ['write', { concurrency: 'restart' }, ['active run / restartRun']],
  [
    'write',
    { optimistic: () => 1 },
    [
      'request layer.apply / applyLayer',
      'request layer.confirm / confirmLayer',
      'request layer.rollback / rollBackLayer',
    ],
  ],
])('a %s with %o adds only its own routes', (kind, options, routes) => {
  expect(addedBy(kind, options)).toEqual(routes)
})

test('an extended chart is drawn with its additions', () => {
  expect(addedBy('write', { machine: confirmed })).toEqual([
    'confirming confirm > running',
    'confirming decline > cancelled',
    'idle run > confirming',
    'settled run > confirming',
  ])
})

test('unfolded, every state is drawn', () => {
  const { boxes } = toDiagram(confirmed, allRoutes(confirmed))
  const ids = flatten(boxes).map(({ id }) => id)
  expect(ids.sort()).toEqual(
    statesOf(confirmed.root)
      .map(({ id }) => id)
      .sort(),
  )
})

test('whatever an actor does, its state and the way that it came are drawn', async () => {
  const moves: Record<string, (watched: ReturnType<typeof watch>) => unknown> = {
    run: ({ request }) => request.run(1),
    reload: ({ request }) => request.reload(),
    cancel: ({ request }) => request.cancel(),
    reset: ({ request }) => request.reset(),
    setData: ({ request }) => request.setData(1),
    confirm: ({ request }) => request.send({ type: 'confirm' }),
    resolve: ({ task }) => task.calls.at(-1)?.resolve(1),
    reject: ({ task }) => task.calls.at(-1)?.reject(new Error('down')),
    wait: ({ environment }) => environment.advance(1000),
    offline: ({ environment }) => environment.setOnline(false),
    online: ({ environment }) => environment.setOnline(true),
  }
  const values = { retry: 2, poll: 900, timeout: 1500, debounce: 100, waitForOnline: true, machine: confirmed }
  const options = fc.subarray(Object.entries(values)).map(Object.fromEntries)
  const scripts = fc.array(fc.constantFrom(...Object.keys(moves)), { minLength: 5, maxLength: 20 })

  await fc.assert(
    fc.asyncProperty(fc.constantFrom('read', 'write'), options, scripts, async (kind, options, script) => {
      const watched = watch(kind, { ...options, onError: () => {} })
      const { record, recorder } = watched
      for (const move of script) {
        await moves[move]!(watched)
        await watched.environment.advance(0)
        const { machine } = record.snapshot
        const routes = foldRoutes(machine, foldRules(kind, options), record.ways, record.states)
        const ids = flatten(toDiagram(machine, routes, record.states).boxes).map(({ id }) => id)
        expect(ids).toContain(record.states[0]!.id)
        for (const way of waysOf(recorder.log.moments.of(record).at(-1)!.steps)) {
          expect(routes.some((route) => indexIn(way, route) === 0)).toBe(true)
        }
      }
    }),
    { seed: 3, numRuns: 60 },
  )
}, 120_000)
