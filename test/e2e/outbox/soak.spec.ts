// `npm run soak:outbox` makes 1,000 calls. SOAK_SEED chooses the actions and the faults; the browser's timing is its own.
import { setTimeout as sleep } from 'node:timers/promises'
import { expect } from '@playwright/test'
import { test, type Tab } from './fixtures'
import type { Fate } from './Server'

const isLong = process.env.npm_lifecycle_event === 'soak:outbox'
const CALLS = isLong ? 1000 : 60
const SEED = Number(process.env.SOAK_SEED ?? 1)
const FATES: Fate[] = ['dropRequest', 'dropAnswer', 'fail', ...Array<Fate>(7).fill('answer')]

/** Whole numbers below a bound, from a linear congruential generator. */
function createDice(seed: number) {
  return (bound: number) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound)
}

test(`${CALLS} calls through closed and frozen tabs, a bad network and a failing server`, async ({ site, context }) => {
  test.setTimeout(120_000 + CALLS * 1000)
  const { server } = site
  const [roll, rollFate] = [createDice(SEED), createDice(~SEED)]
  server.decide = () => sleep(rollFate(30), FATES[rollFate(FATES.length)])
  const counts = { opened: 0, closed: 0, frozen: 0, outages: 0 }
  const awake = [await site.open(), await site.open()]
  const waking: Promise<unknown>[] = []
  /** The calls of one round are made in all tabs at once, so only each tab's own have an order. */
  const rounds: string[][][] = []
  let made = 0

  async function open() {
    awake.push(await site.open())
    counts.opened++
  }

  /** It takes the tab that sent last, if that is awake, since losing it is the hard case. */
  async function takeTab(): Promise<Tab> {
    if (awake.length < 2) await open()
    const sender = awake.findIndex(({ name }) => name === server.requests.at(-1)?.tab)
    return awake.splice(Math.max(sender, 0), 1)[0]
  }

  const upsets = [
    () => awake.length < 4 && open(),
    async () => {
      await (await takeTab()).page.close()
      counts.closed++
    },
    async () => {
      // Some wake before their turn is taken, and some after.
      const ms = roll(8000)
      const tab = await takeTab()
      const wake = await tab.freeze()
      waking.push(sleep(ms).then(() => wake().then(() => awake.push(tab))))
      counts.frozen++
    },
    async () => {
      await context.setOffline(true)
      await sleep(roll(300))
      await context.setOffline(false)
      counts.outages++
    },
  ]

  while (made < CALLS) {
    const tabs = awake.slice(0, 2)
    const round = tabs.map(() => Array.from({ length: Math.min(1 + roll(8), CALLS - made) }, () => `n${++made}`))
    rounds.push(round)
    const stored = await Promise.all(tabs.map((tab, index) => tab.run(...round[index])))
    expect(stored.flat()).not.toContain(false)
    await upsets[rounds.length <= upsets.length ? rounds.length - 1 : roll(upsets.length)]()
    // The upsets must go on for as long as calls are being sent.
    await expect.poll(() => made - server.applied.length, { timeout: 60_000, intervals: [20] }).toBeLessThan(20)
  }
  await Promise.all(waking)
  await expect.poll(() => server.applied.length, { timeout: 60_000 }).toBeGreaterThanOrEqual(CALLS)
  for (const tab of awake) await tab.expect(`[${server.applied}]`)

  const left = [...server.applied]
  for (const round of rounds) {
    const applied = left.splice(0, round.flat().length)
    for (const notes of round) expect(applied.filter((note) => notes.includes(note))).toEqual(notes)
  }
  expect(left).toEqual([])

  const fates = Object.fromEntries(FATES.map((fate) => [fate, server.requests.filter((r) => r.fate === fate).length]))
  console.log({ seed: SEED, calls: CALLS, requests: server.requests.length, ...fates, ...counts })
})
