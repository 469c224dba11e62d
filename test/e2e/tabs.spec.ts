import { expect, test, type BrowserContext, type Page } from '@playwright/test'
import { servePage, type ServedPage } from './support/servePage'

/** What the page puts on its window. */
declare const app: any

const POLL = 500

let served: ServedPage
/** `answeredAt` is set once the server has answered. */
let requests: { tab: number; at: number; answeredAt?: number; answer(): void }[]
let isHolding: boolean
let problems: string[]

test.beforeAll(async () => {
  served = await servePage('tabs.tsx', {
    api: (request, response) => {
      const text = `answer ${requests.length + 1}`
      const record: (typeof requests)[number] = {
        tab: Number(request.url!.split('=')[1]),
        at: Date.now(),
        answer() {
          record.answeredAt = Date.now()
          response.writeHead(200, { 'content-type': 'text/plain' }).end(text)
        },
      }
      requests.push(record)
      if (!isHolding) record.answer()
    },
  })
})
test.afterAll(() => served.close())
test.beforeEach(() => void ([requests, problems, isHolding] = [[], [], false]))
test.afterEach(() => expect(problems).toEqual([]))

async function openTabs(context: BrowserContext, count: number, poll = 0) {
  const tabs: Page[] = []
  for (let tab = 0; tab < count; tab++) {
    const page = await context.newPage()
    page.on('pageerror', (error) => problems.push(`uncaught ${error.message}`))
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()))
    await page.goto(`${served.url}?tab=${tab}&poll=${poll}`)
    await expect(page.getByRole('heading')).toBeVisible()
    tabs.push(page)
  }
  return tabs
}

async function expectAll(tabs: Page[], text: string) {
  for (const tab of tabs) await expect(tab.getByRole('heading')).toHaveText(`${text} of 1970`)
}

const untilRequests = (count: number) =>
  expect.poll(() => requests.length, { intervals: [20] }).toBeGreaterThanOrEqual(count)

/** Waits for so many polls. A busy machine can make one late, but never early: each is an interval after the last. */
async function expectPolls(count: number) {
  const from = requests.length + 1
  await untilRequests(from + count + 1)
  const polls = requests.slice(from, from + count + 1)
  const gaps = polls.slice(1).map(({ at }, index) => at - polls[index]!.answeredAt!)
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual(POLL - 5)
}

/** Keeps the next request from being answered, and returns it. */
async function holdNext() {
  isHolding = true
  await untilRequests(requests.length + 1)
  isHolding = false
  return requests.at(-1)!
}

test('five tabs make one request an interval, also after the tab that polls has closed', async ({ context }) => {
  let tabs = await openTabs(context, 5, POLL)
  await expectPolls(5)

  const poller = tabs[(await holdNext()).tab]!
  await expectAll(tabs, `answer ${requests.length - 1}`)
  await poller.close()
  tabs = tabs.filter((tab) => tab !== poller)
  await expectPolls(5)
  await holdNext()
  await expectAll(tabs, `answer ${requests.length - 1}`)
})

test('a slow tab keeps its turn, a frozen one loses it, and its late answer replaces nothing', async ({ context }) => {
  isHolding = true
  const tabs = await openTabs(context, 3)
  await untilRequests(1)
  await tabs[0]!.waitForTimeout(6000)
  expect(requests).toHaveLength(1)

  // The debugger stops a page with no `freeze` event, and leaves it its locks.
  const late = requests[0]!
  const session = await context.newCDPSession(tabs[late.tab]!)
  await session.send('Debugger.enable')
  await session.send('Debugger.pause')
  isHolding = false
  await expectAll(tabs.toSpliced(late.tab, 1), 'answer 2')

  late.answer()
  await session.send('Debugger.disable')
  await expectAll(tabs, 'answer 2')
  await tabs[late.tab]!.evaluate(() => app.cache.invalidate())
  await expectAll(tabs, 'answer 3')
  expect(requests).toHaveLength(3)
})

test('a hidden tab leaves polling to a visible one', async ({ context }) => {
  const tabs = await openTabs(context, 2, 2 * POLL)
  const { tab: poller, answer } = await holdNext()
  // A headless browser shows all its pages.
  await tabs[poller]!.evaluate(() => {
    Object.defineProperty(document, 'visibilityState', { value: 'hidden' })
    document.dispatchEvent(new Event('visibilitychange'))
  })
  answer()
  const from = requests.length
  await untilRequests(from + 3)
  expect(requests.slice(from).map(({ tab }) => tab)).not.toContain(poller)
})

test('data, an invalidation and a reset reach the other tab, and foreign messages do not', async ({ context }) => {
  const tabs = await openTabs(context, 2)
  const [first, second] = tabs as [Page, Page]
  const loads = await first
    .evaluate(async () => {
      const channel = new BroadcastChannel('xstate-async-hooks/tabs/1/test')
      for (const each of [null, 'ping', '[]', { type: 'remove', name: 'count' }, new Blob()]) channel.postMessage(each)
      await app.cache.fetch(app.count())
      app.cache.set(app.count(), (old: object) => ({ ...old, text: 'edited' }))
    })
    .then(() => requests.length)
  await expectAll(tabs, 'edited')

  await second.evaluate(() => app.cache.invalidate(app.count))
  await expectAll(tabs, `answer ${loads + 1}`)

  isHolding = true
  await second.evaluate(() => app.cache.reset())
  for (const tab of tabs) await expect(tab.getByRole('heading')).toHaveText('Loading')
  await untilRequests(loads + 2)
  requests.at(-1)!.answer()
  await expectAll(tabs, `answer ${loads + 2}`)
  expect(requests).toHaveLength(loads + 2)
})

test('without Web Locks each tab loads for itself', async ({ context }) => {
  await context.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, 'locks'))
  const tabs = await openTabs(context, 2)
  await untilRequests(2)
  for (const [index, { tab }] of requests.entries()) await expectAll([tabs[tab]!], `answer ${index + 1}`)
})
