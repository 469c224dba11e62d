import { expect } from '@playwright/test'
import { test } from './support/playground'

test('two caches share one poll and each sale, until sharing is turned off', async ({ app }) => {
  await app.open('tabs')
  const [shop, office] = ['Shop', 'Office'].map((name) => app.scene.getByRole('region', { name }))
  const requestIn = (half = shop!) => half.getByRole('definition').last()
  const expectBoth = async (text: string) => {
    for (const half of [shop, office]) await expect(requestIn(half)).toContainText(text)
  }
  await app.advance(100)
  await expectBoth('by ')
  const before = (await app.sent('GET')).length
  const number = Number(/\d+/.exec(await requestIn().innerText()))

  await app.advance(2000)
  await expectBoth(`No. ${number + 1},`)
  expect(await app.sent('GET')).toHaveLength(before + 1)

  await office!.getByRole('button', { name: 'Sell a fern' }).click()
  await expect(shop!.getByRole('definition').first()).toHaveText('1')

  await app.scene.getByLabel('Share').uncheck()
  await app.advance(2000)
  await expect.poll(() => app.sent('GET')).toHaveLength(before + 3)
})
