import { expect, test, type Page } from '@playwright/test'
import { servePage, type ServedPage } from './support/servePage'

test.use({ viewport: { width: 600, height: 450 } })

let served: ServedPage
let api: { asked: number[]; last: number; failing?: number; gate?: Promise<void> }

test.beforeAll(async () => {
  served = await servePage('load-more.tsx', {
    async api(request, response) {
      const page = Number(request.url!.split('/').at(-1))
      api.asked.push(page)
      await api.gate
      response.writeHead(page === api.failing ? 500 : 200, { 'content-type': 'application/json' })
      response.end(JSON.stringify({ page, next: page < api.last ? page + 1 : null }))
    },
  })
})
test.afterAll(() => served.close())
test.beforeEach(() => void (api = { asked: [], last: 50 }))

const open = (page: Page, options: object) => page.goto(`${served.url}#${encodeURIComponent(JSON.stringify(options))}`)

/** The list shows these pages, and after some frames, in which an observer would have reported, it still does. */
async function expectToRestOn(page: Page, pages: number[], status = 'at rest') {
  for (let look = 0; look < 2; look++) {
    await expect(page.getByRole('paragraph')).toHaveText(pages.map(String))
    await expect(page.getByRole('status')).toHaveText(status)
    await page.evaluate(async () => {
      for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame)
    })
  }
}

async function turnWheel(page: Page, pixels: number) {
  await page.mouse.move(100, 100)
  await page.mouse.wheel(0, pixels)
}

test('loads one page each time that the end is scrolled into view, up to the last', async ({ page }) => {
  api.last = 3
  await open(page, { height: 1000 })
  await expectToRestOn(page, [1])
  await turnWheel(page, 600)
  await expectToRestOn(page, [1, 2])
  for (let turn = 0; turn < 2; turn++) {
    await turnWheel(page, 1000)
    await expectToRestOn(page, [1, 2, 3])
  }
  expect(api.asked).toEqual([1, 2, 3])
})

test('fills a screen that the list is shorter than, and no more', async ({ page }) => {
  await open(page, {})
  await expectToRestOn(page, [1, 2, 3, 4, 5])
  expect(api.asked).toEqual([1, 2, 3, 4, 5])
})

test('stops at the end of a short list, and goes on when a reload finds more', async ({ page }) => {
  api.last = 2
  await open(page, {})
  await expectToRestOn(page, [1, 2])
  api.last = 3
  await page.getByRole('button', { name: 'Reload' }).click()
  await expectToRestOn(page, [1, 2, 3])
  expect(api.asked).toEqual([1, 2, 1, 2, 3])
})

test('stops at a failure, until the page is asked for again', async ({ page }) => {
  api.failing = 3
  await open(page, {})
  await expectToRestOn(page, [1, 2], 'failed')
  api.failing = undefined
  await page.getByRole('button', { name: 'More' }).click()
  await expectToRestOn(page, [1, 2, 3, 4, 5])
  expect(api.asked).toEqual([1, 2, 3, 3, 4, 5])
})

test('waits for a reload that is under way', async ({ page }) => {
  await open(page, { height: 1000 })
  await expectToRestOn(page, [1])
  let release!: () => void
  api.gate = new Promise((resolve) => (release = resolve))
  await page.getByRole('button', { name: 'Reload' }).click()
  await turnWheel(page, 600)
  await expectToRestOn(page, [1], 'busy')
  release()
  await expectToRestOn(page, [1, 2])
  expect(api.asked).toEqual([1, 1, 2])
})

for (const [where, box] of [
  ['the window', undefined],
  ['a box that scrolls', 450],
]) {
  test(`rootMargin loads that far ahead, in ${where}`, async ({ page }) => {
    await open(page, { margin: '300px', box })
    await expectToRestOn(page, [1, 2, 3, 4, 5, 6, 7, 8])
  })
}

test('with maxPages, scrolling moves a window over the list, forwards and back', async ({ page }) => {
  await open(page, { height: 1000, maxPages: 2, both: true })
  await expectToRestOn(page, [1])
  await turnWheel(page, 600)
  await expectToRestOn(page, [1, 2])
  await turnWheel(page, 1000)
  await expectToRestOn(page, [2, 3])
  await turnWheel(page, -3000)
  await expectToRestOn(page, [1, 2])
  expect(api.asked).toEqual([1, 2, 3, 1])
})

test('with maxPages and both ends in view, it comes to rest', async ({ page }) => {
  api.last = 4
  await open(page, { first: 2, maxPages: 2, both: true })
  await expectToRestOn(page, [3, 4])
  expect(api.asked).toEqual([2, 1, 3, 4])
})
