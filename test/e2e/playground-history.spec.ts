import { expect } from '@playwright/test'
import { test } from './support/playground'

test('an endless list keeps its pages and its place when it is left, and reloads them once they are stale', async ({
  app,
  page,
}) => {
  await app.open('history')
  const scroller = app.scene.getByRole('group')
  for (const count of [15, 30]) {
    await expect(app.rows).toHaveCount(count)
    await scroller.evaluate((list) => list.scrollTo(0, list.scrollHeight))
  }
  await expect(app.rows).toHaveCount(45)
  const pages = ['GET /deliveries', 'GET /deliveries?before=106', 'GET /deliveries?before=91']

  await app.button('Open No. 91').click()
  await expect(app.scene).toContainText('Delivery no. 91')
  await app.button('Back').click()
  await expect(app.rows).toHaveCount(45)
  await expect(app.button('Open No. 91')).toBeInViewport()
  expect(await app.sent()).toEqual(pages)

  await page.getByRole('link', { name: 'Hotkeys' }).click()
  await expect(page).toHaveTitle(/^Hotkeys/)
  await app.advance(60_000)
  const held = await app.hold(/deliveries/)
  await page.goBack()
  await held.expect('GET /deliveries')
  await expect(app.rows).toHaveCount(45)
  await held.stop()
  await expect.poll(() => app.sent('GET /deliveries')).toEqual([...pages, ...pages])
})
