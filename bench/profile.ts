// Prints whose code the time goes to, in the scenarios in which a peer is faster.
import { chromium } from '@playwright/test'
import { servePage } from '../test/e2e/support/servePage'
import { benchLaunchOptions } from './launchOptions'
import { rows } from './rows'

const FIGURES = ['mount', 'writes', 'manyKeys', 'runs']
const OWNERS = ['XState', 'ours', 'React and the DOM', 'garbage collector', 'the rest'] as const
const ROUNDS = 30

type Owner = (typeof OWNERS)[number]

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

function addSamples(totals: Map<Owner, number>, nodes: ProfileNode[], owners: Owner[]): void {
  const callers = new Map<number, Owner>()
  for (const { id, callFrame, hitCount = 0, children } of nodes) {
    if (callFrame.functionName === '(idle)' || callFrame.functionName === '(program)') continue
    // A function of the platform counts for its caller.
    let owner = callFrame.url ? owners[callFrame.lineNumber]! : (callers.get(id) ?? 'the rest')
    if (callFrame.functionName === '(garbage collector)') owner = 'garbage collector'
    totals.set(owner, (totals.get(owner) ?? 0) + hitCount)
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
  await session.send('Profiler.enable')
  await session.send('Profiler.setSamplingInterval', { interval: 100 })

  console.log(`| 1,000 of each | ${OWNERS.join(' | ')} |\n| --- |${' --: |'.repeat(OWNERS.length)}`)
  for (const { scenario, title } of rows.filter(({ figure }) => FIGURES.includes(figure))) {
    const totals = new Map<Owner, number>()
    for (let round = 0; round < ROUNDS; round++) {
      // Each of these figures is the first thing that its scenario times.
      session.once('Profiler.consoleProfileFinished', ({ profile }) => addSamples(totals, profile.nodes, owners))
      await page.evaluate((scenario) => measure(scenario, 'ours', 1000), scenario)
    }
    const all = [...totals.values()].reduce((sum, count) => sum + count)
    const shares = OWNERS.map((owner) => `${Math.round((100 * (totals.get(owner) ?? 0)) / all)}%`)
    console.log(`| ${title.replace(/, ms$/, '')} | ${shares.join(' | ')} |`)
  }
} finally {
  await browser.close()
  await served.close()
}
