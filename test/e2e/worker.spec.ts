import { expect, test, type Page, type Worker } from '@playwright/test'
import { servePage, type ServedPage } from './support/servePage'

let served: ServedPage
test.beforeAll(async () => (served = await servePage('worker.ts')))
test.afterAll(() => served.close())

async function startWorker(page: Page): Promise<Worker> {
  await page.goto(served.url)
  const started = page.waitForEvent('worker')
  await page.evaluate(`void new Worker('/page.js', { type: 'module' })`)
  const worker = await started
  await expect.poll(() => worker.evaluate('typeof state')).toBe('function')
  return worker
}

test('a worker is no server: it evicts, and has a default cache', async ({ page }) => {
  const worker = await startWorker(page)
  expect(await worker.evaluate('load()')).toBe('text')
  await expect.poll(() => worker.evaluate('isCached()')).toBe(false)
  expect(await worker.evaluate('useDefaultCache()')).toBe('done')
})

test('a worker listens for the network on its own scope', async ({ page, context }) => {
  const worker = await startWorker(page)
  async function setOnline(isOnline: boolean) {
    await context.setOffline(!isOnline)
    await expect.poll(() => worker.evaluate('navigator.onLine')).toBe(isOnline)
    // Chromium's emulation changes a worker's navigator, but sends it no event.
    await worker.evaluate(`dispatchEvent(new Event('${isOnline ? 'online' : 'offline'}'))`)
  }
  await worker.evaluate('send()')
  await setOnline(false)
  await worker.evaluate('send()')
  expect(await worker.evaluate('state().phase')).toBe('paused')
  await setOnline(true)
  expect(await worker.evaluate('state().status')).toBe('success')
})
