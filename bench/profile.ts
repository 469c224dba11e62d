// Prints whose code the time goes to, in the scenarios in which a peer is faster.
// Usage: npm run bench:profile -- [--only mount,edits] [--rounds 5] [--functions 20]
import { parseArgs } from 'node:util'
import { chromium } from '@playwright/test'
import { servePage } from '../test/e2e/support/servePage'
import { benchLaunchOptions } from './launchOptions'
import { printTable } from './printTable'
import { rows, rowsNamed } from './rows'

const { values: flags } = parseArgs({
  options: {
    only: { type: 'string', default: 'mount,writes,manyKeys,runs,reload,dehydrate,hydrate,staggered' },
    rounds: { type: 'string', default: '30' },
    functions: { type: 'string', default: '0' },
  },
})

const OWNERS = ['XState', 'ours', 'React and the DOM', 'garbage collector', 'the rest'] as const

type Owner = (typeof OWNERS)[number]

interface Totals {
  byOwner: Map<Owner, number>
  byFunction: Map<string, number>
}

interface ProfileNode {
  callFrame: { functionName: string; url: string; lineNumber: number }
  id: number
  hitCount?: number
  children?: number[]
}

/** The owner of each line of the bundle, from the comment that esbuild puts before each file. */
function ownersByLine(bundle: string): Owner[] {
  let file = ''
  return bundle.split('\n').map((line) => {
    file = /^\/\/ (\S+\.\w+)$/.exec(line)?.[1] ?? file
    if (file.startsWith('src/')) return 'ours'
    if (file.includes('/xstate/')) return 'XState'
    return /\/(react|react-dom|scheduler)\//.test(file) ? 'React and the DOM' : 'the rest'
  })
}

function count<K>(totals: Map<K, number>, key: K, hits: number): void {
  totals.set(key, (totals.get(key) ?? 0) + hits)
}

function addSamples({ byOwner, byFunction }: Totals, nodes: ProfileNode[], owners: Owner[]): void {
  const callers = new Map<number, Owner>()
  for (const { id, callFrame, hitCount = 0, children } of nodes) {
    const { functionName, url, lineNumber } = callFrame
    if (functionName === '(idle)' || functionName === '(program)') continue
    // A function of the platform counts for its caller.
    let owner = url ? owners[lineNumber]! : (callers.get(id) ?? 'the rest')
    if (functionName === '(garbage collector)') owner = 'garbage collector'
    count(byOwner, owner, hitCount)
    count(byFunction, `${functionName || `line ${lineNumber}`} (${owner})`, hitCount)
    for (const child of children ?? []) callers.set(child, owner)
  }
}

const served = await servePage(new URL('page/main.ts', import.meta.url), { mode: 'production' })
const browser = await chromium.launch(benchLaunchOptions)
try {
  const owners = ownersByLine(await (await fetch(`${served.url}page.js`)).text())
  const page = await browser.newPage()
  await page.goto(served.url)
  await page.evaluate(() => (globalThis.isProfiling = true))
  const session = await page.context().newCDPSession(page)
  const profiles: ProfileNode[][] = []
  session.on('Profiler.consoleProfileFinished', ({ profile }) => profiles.push(profile.nodes))
  await session.send('Profiler.enable')
  await session.send('Profiler.setSamplingInterval', { interval: 100 })

  const table: string[][] = []
  for (const row of rowsNamed(flags.only).filter(({ title }) => title.endsWith(', ms'))) {
    const totals: Totals = { byOwner: new Map(), byFunction: new Map() }
    // A scenario times its figures in the order of their rows.
    const place = rows.filter(({ scenario }) => scenario === row.scenario).indexOf(row)
    for (let round = 0; round < Number(flags.rounds); round++) {
      profiles.length = 0
      await page.evaluate((scenario) => measure(scenario, 'ours', 1000), row.scenario)
      // Its answer comes after the profiles.
      await session.send('Profiler.enable')
      addSamples(totals, profiles[place]!, owners)
    }
    const all = [...totals.byOwner.values()].reduce((sum, hits) => sum + hits)
    const share = (hits = 0) => `${Math.round((100 * hits) / all)}%`
    const title = row.title.replace(/, ms$/, '')
    table.push([title, ...OWNERS.map((owner) => share(totals.byOwner.get(owner)))])
    const costliest = [...totals.byFunction].sort(([, a], [, b]) => b - a).slice(0, Number(flags.functions))
    if (costliest.length)
      console.log(`${title}: ${costliest.map(([name, hits]) => `${name} ${share(hits)}`).join(', ')}`)
  }
  await printTable(['1,000 of each', ...OWNERS], table)
} finally {
  await browser.close()
  await served.close()
}
