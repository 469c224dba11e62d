import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { chromium, type Page } from '@playwright/test'
import { servePage } from '../test/e2e/support/servePage'
import { benchLaunchOptions } from './launchOptions'
import type { LibraryName, ScenarioName } from './page/main'
import { rows, type Row } from './rows'

const { values: flags } = parseArgs({
  options: {
    rounds: { type: 'string', default: '21' },
    only: { type: 'string' },
    quick: { type: 'boolean', default: false },
  },
})

const SIZE = 1000
const WARM_UPS = 3
const PEERS: LibraryName[] = ['TanStack Query', 'SWR', 'ahooks']
const LIBRARIES: LibraryName[] = ['ours', ...PEERS, 'useEffect']

/** Every round's value, by figure and then by library. */
type Samples = Record<string, Partial<Record<LibraryName, number[]>>>

const shownRows = rows.filter(({ scenario }) => flags.only?.split(',').includes(scenario) ?? true)

async function sample(page: Page, libraries: LibraryName[], sizes: number[], rounds: number): Promise<Samples[]> {
  const samples = sizes.map((): Samples => ({}))
  for (const scenario of new Set<ScenarioName>(shownRows.map((row) => row.scenario))) {
    for (let round = -WARM_UPS; round < rounds; round++) {
      for (const [index, size] of sizes.entries()) {
        // Each round starts with another library, so that none always follows the same one.
        for (const [turn] of libraries.entries()) {
          const library = libraries[(turn + round + WARM_UPS) % libraries.length]!
          const figures = await page.evaluate((args) => measure(...args), [scenario, library, size] as const)
          if (round < 0) continue
          for (const [figure, value] of Object.entries(figures ?? {})) {
            ;((samples[index]![figure] ??= {})[library] ??= []).push(value)
          }
        }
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
  return [ratio.toFixed(2), `${target.toFixed(1)}${ratio > target ? ', missed' : ''}`]
}

function printTable(head: string[], body: string[][]): void {
  console.log()
  for (const cells of [head, head.map(() => '---'), ...body]) console.log(`| ${cells.join(' | ')} |`)
}

const served = await servePage(new URL('page/main.ts', import.meta.url), { mode: 'production' })
const browser = await chromium.launch(benchLaunchOptions)
try {
  const page = await browser.newPage()
  await page.goto(served.url)
  const rounds = Number(flags.rounds)
  console.log(`Chromium ${browser.version()} on ${cpus().length} × ${cpus()[0]?.model}.`)
  console.log(`Median (quartiles) of ${rounds} interleaved rounds.`)

  const [samples] = await sample(page, LIBRARIES, [SIZE], rounds)
  printTable(
    ['1,000 of each', ...LIBRARIES, 'ours ÷ best peer', 'target'],
    shownRows.map((row) => [
      row.title,
      ...LIBRARIES.map((library) => cell(samples![row.figure]![library])),
      ...againstPeers(row, samples!),
    ]),
  )

  if (!flags.quick) {
    const sizes = await sample(page, ['ours'], [SIZE, SIZE * 10], rounds)
    printTable(
      ['Ours at ten times the size', '1,000', '10,000', 'growth'],
      shownRows.map(({ figure, title }) => {
        const [small, large] = sizes.map((samples) => samples[figure]!.ours!) as [number[], number[]]
        return [title, cell(small), cell(large), median(small) ? (median(large) / median(small)).toFixed(1) : '']
      }),
    )
  }
} finally {
  await browser.close()
  await served.close()
}
