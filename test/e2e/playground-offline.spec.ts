import { expect } from '@playwright/test'
import { test } from './support/playground'

test('edits that are made while the server is down outlive a reload, and the devtools list them', async ({
  app,
  page,
}) => {
  await app.open('offline')
  await expect(app.rows).toHaveCount(4)
  await app.advance(1000)
  await app.choose('Server', 'Down')
  await app.scene.getByLabel('Replace the pump seal').check()
  await app.scene.getByLabel('New job').fill('Mend the fence')
  await app.button('Add').click()
  await expect(app.status).toHaveText('2 to send')

  await page.reload()
  await expect(app.status).toHaveText('2 to send')
  await expect(app.rows.first()).toContainText('Mend the fence')
  const panel = page.getByRole('region', { name: 'Async devtools' })
  await panel.getByRole('tab', { name: 'Outbox' }).click()
  const calls = panel.getByRole('listbox', { name: 'Calls' }).getByRole('option')
  await expect(calls).toHaveText([/^tick\("2", true\)sending/, /^add\("Mend the fence"\)waiting/])

  await app.choose('Server', 'Up')
  await app.advanceUntil(async () => (await app.status.innerText()) === 'Nothing to send')
  await expect(app.alert).toContainText('The new seal has not arrived yet.')
  await expect(app.scene.getByLabel('Replace the pump seal')).not.toBeChecked()
  expect((await app.api('GET', '/todos')).slice(4)).toMatchObject([{ title: 'Mend the fence' }])

  await app.advance(100)
  await calls.filter({ hasText: 'failed' }).click()
  await panel.getByRole('button', { name: 'Discard' }).click()
  await expect(app.alert).toHaveCount(0)
})
