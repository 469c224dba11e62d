// Usage: npm run bench -- [--released] [--only mount,edits] [--rounds 5] [--quick]
import { cpus } from 'node:os'
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { chromium } from '@playwright/test'
import { build } from 'tsup'
import { buildRelease } from '../scripts/release/buildRelease'
import { RELEASE } from '../scripts/release/checkOutRelease'
import { esm } from '../tsup.config'
import { benchLaunchOptions } from './launchOptions'
import { loadBuild, type Measure } from './loadBuild'
import type { LibraryName, ScenarioName } from './page/main'
import { printTable } from './printTable'
import { largeScenarios, newScenarios, rows, rowsNamed, soloScenarios, type Row } from './rows'

const { values: flags } = parseArgs({
  options: {
    rounds: { type: 'string', default: '21' },
    only: { type: 'string' },
    quick: { type: 'boolean', default: false },
    released: { type: 'boolean', default: false },
  },
})

const SIZE = 1000
const PEERS: LibraryName[] = ['TanStack Query', 'SWR', 'ahooks']
const LIBRARIES: LibraryName[] = ['ours', ...PEERS, 'useEffect']
/** The most that a row may cost, as a multiple of what it cost in the release. */
const MAX_SLOWDOWN = 1.15
/** The most that ten times the size should cost. */
const MAX_GROWTH = 13

const rounds = Number(flags.rounds)
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds takes a whole number above 0.')
const warmUps = Math.min(3, rounds)

const chosenRows = flags.only ? rowsNamed(flags.only) : rows
const without = (scenarios: ScenarioName[]) => chosenRows.filter(({ scenario }) => !scenarios.includes(scenario))

/** How to measure one round, for each column of a table. */
type Columns = Record<string, (scenario: ScenarioName) => ReturnType<Measure>>
/** Every round's value, by figure and then by column. */
type Samples = Record<string, Record<string, number[]>>

async function sample(shownRows: Row[], columns: Columns): Promise<Samples> {
  const samples: Samples = {}
  const titles = Object.keys(columns)
  for (const scenario of new Set(shownRows.map((row) => row.scenario))) {
    for (let round = -warmUps; round < rounds; round++) {
      // Each round starts with another column, so that none always follows the same one.
      for (const turn of titles.keys()) {
        const title = titles[(turn + round + warmUps) % titles.length]!
        const figures = await columns[title]!(scenario)
        if (round < 0) continue
        for (const [figure, value] of Object.entries(figures ?? {}))
          ((samples[figure] ??= {})[title] ??= []).push(value)
      }
    }
  }
  return samples
}

const quantile = (values: number[], at: number) =>
  values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * at)]!
const median = (values: number[]) => quantile(values, 0.5)
const show = (value: number) => value.toFixed(value < 100 ? 1 : 0)

function cell(values?: number[]): string {
  return values ? `${show(median(values))} (${show(quantile(values, 0.25))}–${show(quantile(values, 0.75))})` : ''
}

function againstPeers({ figure, target }: Row, samples: Samples): string[] {
  if (!target) return ['', '']
  const { ours, ...others } = samples[figure]!
  const best = Math.min(...PEERS.flatMap((peer) => (others[peer] ? median(others[peer]) : [])))
  const ratio = median(ours!) / best
  return [ratio.toFixed(2), `${target.toFixed(2)}${ratio > target ? ', missed' : ''}`]
}

async function compareWithPeers(today: Measure): Promise<void> {
  const shownRows = flags.quick && flags.only ? chosenRows : without(soloScenarios)
  const samples = await sample(
    shownRows,
    Object.fromEntries(LIBRARIES.map((library) => [library, (scenario) => today(scenario, library, SIZE)])),
  )
  await printTable(
    ['1,000 of each', ...LIBRARIES, 'ours ÷ best peer', 'target'],
    shownRows.map((row) => [
      row.title,
      ...LIBRARIES.map((library) => cell(samples[row.figure]![library])),
      ...againstPeers(row, samples),
    ]),
  )
}

async function compareSizes(today: Measure): Promise<void> {
  const smallSize = (scenario: ScenarioName) => (largeScenarios.includes(scenario) ? SIZE / 10 : SIZE)
  const samples = await sample(chosenRows, {
    small: (scenario) => today(scenario, 'ours', smallSize(scenario)),
    large: (scenario) => today(scenario, 'ours', smallSize(scenario) * 10),
  })
  await printTable(
    ['Ours at ten times the size', 'small', 'large', 'growth'],
    chosenRows.map(({ scenario, figure, title }) => {
      const { small = [], large = [] } = samples[figure]!
      const ratio = median(large) / median(small)
      const growth = median(small) ? `${ratio.toFixed(1)}${ratio > MAX_GROWTH ? ', missed' : ''}` : ''
      return [largeScenarios.includes(scenario) ? `${title} (from a tenth)` : title, cell(small), cell(large), growth]
    }),
  )
}

async function compareWithRelease(today: Measure, released: Measure): Promise<void> {
  const shownRows = without(newScenarios)
  const samples = await sample(shownRows, {
    now: (scenario) => today(scenario, 'ours', SIZE),
    before: (scenario) => released(scenario, 'ours', SIZE),
  })
  await printTable(
    ['1,000 of each', 'today', RELEASE, `today ÷ ${RELEASE}`],
    shownRows.map(({ figure, title }) => {
      const { now = [], before = [] } = samples[figure]!
      const ratio = median(now) === median(before) ? 1 : median(now) / median(before)
      if (ratio > MAX_SLOWDOWN) process.exitCode = 1
      return [title, cell(now), cell(before), `${ratio.toFixed(2)}${ratio > MAX_SLOWDOWN ? ', too slow' : ''}`]
    }),
  )
}

// Only the part of the build that a page loads: its types take far longer.
const folder = resolve('.cache/bench')
await build({ ...esm, outDir: resolve(folder, 'dist'), clean: true, config: false, silent: true })
const release = flags.released && buildRelease()
const browser = await chromium.launch(benchLaunchOptions)
try {
  const page = await browser.newPage()
  const today = await loadBuild(page, folder)
  console.log(`Chromium ${browser.version()} on ${cpus().length} × ${cpus()[0]?.model}.`)
  console.log(`Median (quartiles) of ${rounds} interleaved rounds.`)
  if (release) {
    await compareWithRelease(today, await loadBuild(page, release))
  } else {
    await compareWithPeers(today)
    if (!flags.quick) await compareSizes(today)
  }
  console.log(`\nThis took ${Math.round(performance.now() / 1000)} s.`)
} finally {
  await browser.close()
}
