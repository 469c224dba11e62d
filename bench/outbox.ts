// What it costs to add a call to an outbox on IndexedDB, and to drain one, with few calls waiting and with many.
import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium } from '@playwright/test'
import { launchOptions } from '../test/e2e/support/chromium'
import { servePage } from '../test/e2e/support/servePage'
import type { Fill } from './page/outbox'

declare const fill: Fill

const [FEW, MANY] = [10, 9000]
const ROUNDS = 9
const CALLS_PER_ROUND = 21
const MAX_RATIO = 3

const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1]!

const served = await servePage(new URL('page/outbox.ts', import.meta.url), { mode: 'production' })
// Without a profile, Chromium keeps IndexedDB in memory.
const profile = mkdtempSync(join(tmpdir(), 'outbox-bench-'))
const context = await chromium.launchPersistentContext(profile, launchOptions)

try {
  console.log(`Chromium ${context.browser()?.version()}, ${cpus().length} × ${cpus()[0]?.model}\n`)
  console.log(
    `| Each call patches | Step | ${FEW} waiting, ms | ${MANY} waiting, ms | Ratio |\n| --- | --- | --: | --: | --: |`,
  )
  for (const isShared of [false, true]) {
    const sides = []
    for (const waiting of [FEW, MANY]) {
      const page = await context.newPage()
      await page.goto(served.url)
      const measure = await page.evaluateHandle(([waiting, isShared]) => fill(waiting, isShared), [
        waiting,
        isShared,
      ] as const)
      sides.push({ page, measure, rounds: [] as { add: number; drain: number }[] })
    }
    // The two take turns, so that a busy moment of the machine falls on both. The first round warms up.
    for (let round = 0; round <= ROUNDS; round++) {
      for (const { measure, rounds } of sides) {
        const times = await measure.evaluate((measure, count) => measure(count), CALLS_PER_ROUND)
        if (round) rounds.push(times)
      }
    }
    for (const step of ['add', 'drain'] as const) {
      const [few, many] = sides.map(({ rounds }) => median(rounds.map((times) => times[step]))) as [number, number]
      const cells = [
        isShared ? 'the same entry' : 'its own entry',
        step,
        ...[few, many, many / few].map((n) => n.toFixed(1)),
      ]
      console.log(`| ${cells.join(' | ')} |`)
      if (many / few > MAX_RATIO) process.exitCode = 1
    }
    for (const { page } of sides) await page.close()
  }
} finally {
  await context.close()
  await served.close()
  rmSync(profile, { recursive: true, force: true })
}
