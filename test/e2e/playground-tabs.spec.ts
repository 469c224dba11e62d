import { expect } from '@playwright/test'
import { test } from './support/playground'

test('two caches poll twice, and once they share, one request and each sale serve both', async ({ app }) => {
  await app.open('tabs')
  const [shop, office] = ['Shop', 'Office'].map((name) => app.scene.getByRole('region', { name }))
  await expect(shop!).toContainText('by Shop')
  await expect(office!).toContainText('by Office')
  expect(await app.sent()).toHaveLength(2)

  await app.scene.getByLabel('Share').check()
  await app.advance(2000)
  for (const half of [shop, office]) await expect(half!).toContainText('No. 3,')

  await office!.getByRole('button', { name: 'Sell a fern' }).click()
  await expect(shop!.getByRole('definition').first()).toHaveText('1')
  expect(await app.sent('GET')).toHaveLength(3)
})
