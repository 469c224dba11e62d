import { readFileSync } from 'node:fs'
import { expect, type Page } from '@playwright/test'
import { BareChromium } from './BareChromium'
import { test } from './fixtures'

declare const app: any

const NAME = 'xstate-async-hooks/outbox/test'

/** Adds records as they are, and returns all that the outbox's database holds. */
function records(page: Page, added: unknown[] = []) {
  return page.evaluate(
    async ([name, added]) => {
      const done = (request: IDBRequest) =>
        new Promise<any>((resolve) => (request.onsuccess = () => resolve(request.result)))
      const opening = indexedDB.open(name, 1)
      opening.onupgradeneeded = () => opening.result.createObjectStore('records', { autoIncrement: true })
      const database: IDBDatabase = await done(opening)
      const store = database.transaction('records', 'readwrite').objectStore('records')
      for (const record of added) store.add(record)
      return done(store.getAll()).finally(() => database.close())
    },
    [NAME, added] as const,
  )
}

test('ten offline edits in two tabs outlive both, show all along, and are applied once, in order', async ({
  site,
  context,
}) => {
  await site.keepPageOffline()
  const tabs = [await site.open(), await site.open()]
  for (const tab of tabs) await tab.expect('[]')
  await tabs[0].page.evaluate(() => app.persistence.flush())
  await context.setOffline(true)
  for (const { page } of tabs) await page.waitForFunction(() => !navigator.onLine)

  const notes: string[] = []
  for (let count = 1; count <= 10; count++) {
    notes.push(`edit ${count}`)
    expect(await tabs[count % 2].run(notes.at(-1))).toEqual([true])
    for (const tab of tabs) await tab.expect(`[${notes}] ${notes.map(() => 'waiting')}`)
  }
  for (const { page } of tabs) await page.close()

  const last = await site.open()
  await expect(last.page.locator('#root')).toContainText(`[${notes}]`)
  expect(site.server.requests).toEqual([])
  await context.setOffline(false)
  await last.expect(`[${notes}]`)
  expect(site.server.applied).toEqual(notes)
  expect(site.server.requests).toHaveLength(10)
  expect(await last.history()).toEqual([notes.join()])
  expect(await records(last.page)).toEqual([])
})

test('two tabs that add calls at once lose none, and agree on their order', async ({ site }) => {
  const tabs = [await site.open(), await site.open()]
  const notesOf = (name: string) => Array.from({ length: 25 }, (_, index) => `${name}.${index}`)
  await Promise.all(tabs.map((tab) => tab.run(...notesOf(tab.name))))
  const { applied, requests } = site.server
  await expect.poll(() => applied.length).toBe(50)
  for (const tab of tabs) {
    expect(applied.filter((note) => note.startsWith(tab.name))).toEqual(notesOf(tab.name))
    await tab.expect(`[${applied}]`)
  }
  expect(requests).toHaveLength(50)
})

for (const fate of ['closes', 'is stopped with no freeze event'] as const) {
  test(`the sender ${fate} in mid-request: another tab goes on, with the same runId`, async ({ site }) => {
    const { server } = site
    const first = await site.open()
    await first.expect('[]')
    const second = await site.open()
    await second.expect('[]')
    server.decide = () => (server.requests.length ? 'answer' : 'hold')
    await first.run('a')
    await expect.poll(() => server.requests.length).toBe(1)
    await first.run('b')

    const wake = fate === 'closes' ? undefined : await first.freeze()
    if (!wake) await first.page.close()
    await second.expect('[a,b]')
    await wake?.()
    if (wake) await first.expect('[a,b]')

    expect(server.requests.map(({ tab, note }) => `${tab} ${note}`)).toEqual(['tab1 a', 'tab2 a', 'tab2 b'])
    expect(server.requests[1].runId).toBe(server.requests[0].runId)
    expect(server.applied).toEqual(['a', 'b'])
    expect(await second.history()).toEqual(['', 'a', 'a,b'])
  })
}

test('the browser freezes the sender in mid-request: another tab goes on, with the same runId', async ({ site }) => {
  const { server } = site
  const browser = new BareChromium()
  try {
    const [first, second] = [await browser.open(`${site.url}?tab1`), await browser.open(`${site.url}?tab2`)]
    const expectText = (tab: typeof first, text: string) =>
      expect.poll(() => tab.evaluate('document.body.innerText.trim()').catch(String)).toBe(text)
    for (const tab of [first, second]) await expectText(tab, '[]')
    server.decide = () => (server.requests.length ? 'answer' : 'hold')
    await first.evaluate("app.run('a', 'b')")
    await expect.poll(() => server.requests.length).toBe(1)

    await first.setLifecycle('frozen')
    await expectText(second, '[a,b]')
    await first.setLifecycle('active')
    await expectText(first, '[a,b]')
    expect(await first.evaluate('app.hasFrozen')).toBe(true)
    expect(server.requests.map(({ tab, note }) => `${tab} ${note}`)).toEqual(['tab1 a', 'tab2 a', 'tab2 b'])
    expect(server.requests[1].runId).toBe(server.requests[0].runId)
  } finally {
    await browser.close()
  }
})

test('a tab that was frozen between attempts sends nothing when it wakes, and a slow one keeps its turn', async ({
  site,
}) => {
  const { server } = site
  const first = await site.open()
  server.decide = () => 'fail'
  await first.run('a')
  await expect.poll(() => server.requests.length).toBeGreaterThan(2)
  const second = await site.open()
  const wake = await first.freeze()
  await expect.poll(() => server.requests.at(-1).tab).toBe(second.name)
  server.decide = () => 'hold'
  await expect.poll(() => server.requests.at(-1).fate).toBe('hold')
  const { length } = server.requests
  await wake()
  await first.page.waitForTimeout(6000)
  expect(server.requests).toHaveLength(length)
})

test('cache.reset() in one tab aborts the request of another, and empties the store', async ({ site }) => {
  const [first, second] = [await site.open(), await site.open()]
  site.server.decide = () => 'hold'
  await first.run('a', 'b')
  await expect.poll(() => site.server.requests.length).toBe(1)
  const aborted = first.page.waitForEvent('requestfailed')
  await second.page.evaluate(() => app.cache.reset())
  expect((await aborted).method()).toBe('POST')
  await expect(first.page.locator('#root')).not.toContainText(/b|sending/)
  expect([await records(second.page), site.server.requests.length]).toEqual([[], 1])
})

test('a full store refuses a call with a clear error, and the others are still sent', async ({ site, context }) => {
  const session = await context.newCDPSession(await site.openBlank())
  await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(site.url).origin, quotaSize: 500_000 })
  const tab = await site.open()
  await tab.expect('[]')
  await context.setOffline(true)
  await tab.run('a', 'b')
  const noise = () => Array.from({ length: 100_000 }, () => Math.random().toString(36)).join()
  expect(await tab.page.evaluate((padding) => app.outbox.run(app.add('large', padding)), noise())).toBe(false)
  expect(site.problems.splice(0)).toEqual([expect.stringMatching(/could not be stored, and was not sent. Quota/)])
  await context.setOffline(false)
  await tab.expect('[a,b]')
  expect(site.server.applied).toEqual(['a', 'b'])
  // Chromium may go on counting the refused record for a while, and then has no room even for a call's status.
  for (const problem of site.problems.splice(0)) expect(problem).toMatch(/could not store the state of a call: Quota/)
})

test('a blocked store is reported, and the outbox works once it opens', async ({ site }) => {
  const blank = await site.openBlank()
  // A deletion waits for this connection, and every later `open` waits for the deletion.
  const blocker = await blank.evaluateHandle(async (name) => {
    const opening = indexedDB.open(name)
    await new Promise((resolve) => (opening.onsuccess = resolve))
    await new Promise((resolve) => (indexedDB.deleteDatabase(name).onblocked = resolve))
    return opening.result
  }, NAME)
  const tab = await site.open()
  expect(await tab.run('refused')).toEqual([false])
  expect(site.problems.splice(0)).toEqual(Array(2).fill(expect.stringContaining('IndexedDB does not open')))
  await blocker.evaluate((database) => database.close())
  await tab.run('a')
  await tab.expect('[a]')
  expect(site.server.applied).toEqual(['a'])
})

test('a store that is deleted under an open tab is made again, and the loss of its calls is reported', async ({
  site,
  context,
}) => {
  const tab = await site.open()
  await tab.run('a', 'b')
  await tab.expect('[a,b]')
  await context.setOffline(true)
  await tab.run('lost')
  await tab.page.evaluate((name) => new Promise((done) => (indexedDB.deleteDatabase(name).onsuccess = done)), NAME)
  await tab.run('c')
  await context.setOffline(false)
  await expect.poll(() => site.server.applied).toEqual(['a', 'b', 'c'])
  await tab.expect('[a,b,c]')
  expect(site.problems.splice(0)).toEqual([expect.stringContaining('Calls that it no longer holds are lost')])
})

test('damaged records are set aside, messages that are not ours are ignored, and no call suffers', async ({ site }) => {
  const blank = await site.openBlank()
  const call = (id: string) => JSON.stringify({ format: 1, type: 'add', id, name: 'add', args: [[1], id] })
  await records(blank, [call('a'), call('cut').slice(0, -5), { not: 'text' }, call('b')])
  site.server.decide = async () => {
    await blank.evaluate((name) => {
      for (const channel of [name, `${name}/turn`].map((each) => new BroadcastChannel(each)))
        for (const message of [null, 7, '{', { type: 'reset' }, '{"format":1,"type":"end"}', new Blob()])
          channel.postMessage(message)
    }, NAME)
    return 'answer' as const
  }
  const tab = await site.open()
  await tab.expect('[a,b] failed,failed')
  expect(site.server.requests.map(({ runId }) => runId)).toEqual(['a', 'b'])
  await tab.page.evaluate(() => Promise.all(app.outbox.calls().map(({ id }: any) => app.outbox.discard(id))))
  expect(await records(blank)).toEqual([])
})

test('the fixture of format 1 opens from IndexedDB', async ({ site }) => {
  const lines = readFileSync('test/sync/outbox/fixtures/outbox-1.txt', 'utf8').trim().split(/\r?\n/)
  await records(
    await site.openBlank(),
    lines.map((line) => line.replace(/^\d+ /, '')),
  )
  const { page } = await site.open()
  const ids = await page.evaluate(() => app.outbox.calls().map(({ id }: any) => id))
  // They are of another version than this page.
  expect([ids, site.server.requests]).toEqual([['failed', 'revised', 'waiting', 'retried'], []])
})
