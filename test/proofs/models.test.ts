import { readdirSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { format, resolveConfig } from 'prettier'
import { beforeAll, describe, expect, it } from 'vitest'
import { createMachine } from 'xstate'
import { isLongRun } from './isLongRun'
import { breakerModels } from './models/breaker'
import { layerModels } from './models/layer'
import { outboxModels } from './models/outbox'
import { laneModels, poolModels } from './models/pool'
import { requestModels } from './models/request'
import { shareModels } from './models/share'
import { spinnerModels } from './models/spinner'
import { turnModels } from './models/turn'
import { move, walk, type Model } from './walk'

const TIME_LIMIT = 3_600_000

const charts: Record<string, () => Model[]> = {
  request: () => requestModels(isLongRun ? 3 : 2),
  layer: layerModels,
  lane: laneModels,
  pool: poolModels,
  breaker: breakerModels,
  share: shareModels,
  spinner: spinnerModels,
  outbox: outboxModels,
  turn: turnModels,
}

const results: Record<string, ReturnType<typeof walk>> = {}
const resultOf = (name: string) => (results[name] ??= walk(charts[name]()))
const pathTo = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url))

describe.each(Object.keys(charts))('the %s chart', (name) => {
  // A lane is only ever a write, and every added state gets an `isOutdated` exit that only a read can take.
  // What it has from the request chart is covered there.
  const own = (labels: string[]) =>
    labels.filter((label) => name !== 'lane' || (/slot/i.test(label) && !label.includes('isOutdated')))

  beforeAll(() => void resultOf(name), TIME_LIMIT)

  it('keeps its rules in every world, and is stuck in none', () => expect(resultOf(name).broken).toEqual([]))
  it('enters every state', () => expect(own(resultOf(name).neverEntered)).toEqual([]))
  it('takes every transition', () => expect(own(resultOf(name).neverTaken)).toEqual([]))
})

describe('the walk', () => {
  it('covers every chart in src/machines', () => {
    // These are the request chart again: its part for reads, with its shortcuts, and as a user extends it.
    const derived = ['skeleton', 'fastPath', 'applyExtension']
    const found = readdirSync(pathTo('src/machines'), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts'))
      .filter((file) => /\bcreateMachine\(/.test(readFileSync(pathTo(`src/machines/${file}`), 'utf8')))
      .map((file) => /(\w+?)(Machine|\Wmachine)?\.ts$/.exec(file)[1])
    expect(found).toContain('request')
    expect(found.filter((name) => !charts[name] && !derived.includes(name))).toEqual([])
  })

  it('finds the faults of a faulty chart', () => {
    const machine = createMachine({
      id: 'faulty',
      initial: 'rest',
      states: { rest: { on: { go: 'trap', never: 'lost' } }, trap: {}, lost: {} },
    })
    const model: Model = {
      name: 'faulty',
      machine,
      keyOf: () => '',
      movesOf: () => [move('go')],
      rules: ({ path }) => ({ rests: path === 'rest' }),
      isAtRest: ({ path }) => path === 'rest',
      isInevitable: () => true,
    }
    expect(walk([model])).toMatchObject({
      broken: ['rests: faulty, in trap, after go', 'is not stuck: faulty, in trap, after go'],
      neverEntered: ['faulty.lost'],
      neverTaken: ['faulty.rest: never'],
    })
  })

  it.runIf(!isLongRun)(
    'has its counts in docs/verification.md (update them with vitest -u)',
    { timeout: TIME_LIMIT },
    async () => {
      const file = pathTo('docs/verification.md')
      const rowOf = (name: string) => [name, ...Object.values(resultOf(name).counts).map((n) => n.toLocaleString('en'))]
      const rows = Object.keys(charts).map((name) => `| ${rowOf(name).join(' | ')} |\n`)
      const page = readFileSync(file, 'utf8').replace(
        /^(\| Chart .*\n.*\n)(\|.*\n)*/m,
        (_, head) => head + rows.join(''),
      )
      expect(page).toContain(rows[0])
      await expect(await format(page, { ...(await resolveConfig(file)), filepath: file })).toMatchFileSnapshot(file)
    },
  )
})
