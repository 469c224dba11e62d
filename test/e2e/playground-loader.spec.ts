import { expect } from '@playwright/test'
import { test } from './support/playground'

test.beforeEach(({ app }) => app.open('loader'))

test('the loader waits for the first load only, and reloads stale data behind the page', async ({ app }) => {
  const held = await app.hold(/^GET \/plants/)
  await app.button('Open the catalogue').click()
  await expect(app.button('Open the catalogue')).toBeDisabled()
  await held.release('GET /plants?q=')
  await expect(app.rows).toHaveCount(5)
  await expect(app.status).toHaveText('Fresh')
  await app.advance(10_000)
  await expect(app.status).toHaveText('Stale')

  await app.button('Leave').click()
  await app.button('Open the catalogue').click()
  await expect(app.rows).toHaveCount(5)
  await held.release('GET /plants?q=')
  await expect(app.status).toHaveText('Fresh')
  expect(await app.sent()).toHaveLength(2)
})

test('typing sends one request, and a cached query shows with no wait', async ({ app }) => {
  await app.button('Open the catalogue').click()
  const input = app.scene.getByLabel('Search plants')
  await input.pressSequentially('fig')
  await expect(app.state).toContainText('delayed')
  await app.advance(300)
  await expect(app.rows).toHaveText(['Rubber fig', 'Weeping fig'])
  await input.clear()
  await expect(app.rows).toHaveCount(5)
  expect(await app.sent()).toEqual(['GET /plants?q=', 'GET /plants?q=fig'])
})

test('a profile starts from its row', async ({ app }) => {
  const held = await app.hold(/^GET \/plants\/3/)
  await app.button('Open the catalogue').click()
  await app.button('Fennel').click()
  const profile = app.scene.getByRole('article')
  await expect(profile).toContainText('Foeniculum vulgare')
  await expect(profile).toHaveAttribute('aria-busy', 'true')
  await held.stop()
  await expect(profile).toContainText('Mediterranean')
})
