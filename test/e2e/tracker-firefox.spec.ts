import { expect } from '@playwright/test'
import type { Browser, Page } from 'puppeteer-core'
import { launchFirefox } from './support/firefox'
import { test } from './tracker/startTracker'

let firefox: Browser
test.beforeEach(async () => void (firefox = await launchFirefox()))
test.afterEach(() => firefox?.close())

const click = (page: Page, tag: string, text: string) => page.locator(`${tag}::-p-text(${text})`).click()
const textOf = (page: Page, selector: string) =>
  expect.poll(() => page.evaluate((selector) => document.querySelector(selector)?.textContent ?? '', selector))
const rowCount = (page: Page) => expect.poll(() => page.$$eval('.rows li', (rows) => rows.length))

test('in Firefox: log in, scroll, go back, edit offline, reload, agree in two tabs, log out', async ({
  baseURL,
  request,
}) => {
  const problems: unknown[] = []
  const makeServer = (condition: string) => request.put('/api/server/condition', { data: JSON.stringify(condition) })
  async function openTab(path: string) {
    const tab = await firefox.newPage()
    tab.on('pageerror', (error) => problems.push(error))
    await tab.goto(baseURL + path)
    return tab
  }

  const page = await openTab('/')
  expect(await page.evaluate(() => navigator.userAgent)).toContain('Firefox')
  await click(page, 'button', 'Log in')
  await rowCount(page).toBe(20)
  await page.evaluate(() => scrollTo(0, 10_000))
  await rowCount(page).toBe(40)
  await page.evaluate(() => scrollTo(0, 700))
  await page.locator('a[href="/issues/67"]').click()
  await textOf(page, 'article').toContain('Several customers')
  await page.evaluate(() => history.back())
  await rowCount(page).toBe(40)
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(700)

  await page.locator('a[href="/issues/67"]').click()
  await textOf(page, 'article').toContain('Several customers')
  await makeServer('offline')
  await page.type('[aria-label="Comment"]', 'Written on the train\n')
  await textOf(page, '.outbox').toContain('1 not saved yet')
  await page.reload()
  await textOf(page, '.comments').toContain('Written on the train')

  const other = await openTab('/issues/67')
  await textOf(other, '.comments').toContain('Written on the train')
  await request.delete('/api/server/tokens')
  await makeServer('normal')
  for (const tab of [page, other]) {
    await textOf(tab, '.outbox').toContain('Nothing waits')
    await textOf(tab, '.comments').toMatch(/release\. Ada Written on the train$/)
  }

  await click(other, 'button', 'Log out')
  for (const tab of [page, other]) await textOf(tab, '.login').toContain('Password')
  await expect.poll(() => other.evaluate(() => Object.keys(localStorage))).toEqual([])
  expect(problems).toEqual([])
})
