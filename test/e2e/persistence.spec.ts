import { expect, test, type Page } from '@playwright/test'
import { servePage, type ServedPage } from './support/servePage'

/** What the page puts on its window. */
declare const app: any

let served: ServedPage
let counts: Record<string, number>
let problems: string[]

test.beforeAll(async () => {
  served = await servePage('persistence.tsx', {
    api: (request, response) => {
      const name = request.url!.slice('/api/'.length)
      response.writeHead(200, { 'content-type': 'text/plain' }).end(`${name} ${++counts[name]}`)
    },
  })
})
test.afterAll(() => served.close())

async function open(page: Page, storage: string) {
  counts = { note: 0, secret: 0 }
  problems = []
  page.on('pageerror', (error) => problems.push(`uncaught ${error.message}`))
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()))
  await page.goto(`${served.url}#${storage}`)
  await expect(page.getByRole('heading')).toHaveText(['note 1 of 1970', 'secret 1'])
}

const stored = (page: Page) => page.evaluate(() => app.readStored())

async function expectAfterReload(page: Page, note: string, secret = 'secret 2') {
  await page.reload()
  await expect(page.getByRole('heading')).toHaveText([`${note} of 1970`, secret])
}

for (const storage of ['localStorage', 'IndexedDB']) {
  test.describe(storage, () => {
    test.beforeEach(async ({ page }) => {
      await open(page, storage)
      await expect.poll(() => stored(page)).toContain('note 1')
    })
    test.afterEach(() => expect(problems).toEqual([]))

    test('included data is there after a reload with no request, and other data is not stored', async ({ page }) => {
      expect(await stored(page)).not.toContain('secret')
      expect(await page.evaluate(() => localStorage.length)).toBe(storage === 'localStorage' ? 1 : 0)
      await expectAfterReload(page, 'note 1')
      expect(counts.note).toBe(1)
    })

    test('clear removes what is stored', async ({ page }) => {
      await page.route('**/api/*', () => {})
      await page.evaluate(() => app.cache.clear())
      await expect.poll(() => stored(page)).toBe(null)
      await expect(page.getByRole('heading')).toHaveText(['Loading', 'Loading'])
    })

    test('content that was cut short is ignored, and then replaced', async ({ page }) => {
      await page.evaluate(async () => app.storage.setItem('xstate-async-hooks', (await app.readStored()).slice(0, -9)))
      await expectAfterReload(page, 'note 2')
      await expect.poll(() => stored(page)).toContain('note 2')
    })
  })
}

test('a change just before a reload reaches localStorage', async ({ page }) => {
  await open(page, 'localStorage')
  await page.evaluate(() => {
    // Only leaving the page can cause the write.
    window.setTimeout = (() => 0) as never
    app.cache.set(app.note(), (note: object) => ({ ...note, text: 'edited' }))
  })
  await expectAfterReload(page, 'edited')
})

test('a full localStorage is reported, and keeps the entries that fit', async ({ page }) => {
  await open(page, 'localStorage')
  await page.evaluate(() => {
    app.cache.set(app.large(), 'x'.repeat(12_000_000))
    return app.flush()
  })
  await expectAfterReload(page, 'note 1')
  expect(problems.length).toBeGreaterThan(0)
  for (const problem of problems) expect(problem).toMatch(/could not be stored in full.*QuotaExceededError/s)
})
