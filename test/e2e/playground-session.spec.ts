import { expect } from '@playwright/test'
import { test } from './support/playground'

test.describe('a whole app', () => {
  test.beforeEach(async ({ app }) => {
    await app.open('session')
    await expect(app.rows).toHaveCount(4)
  })

  test('shows a loading bar while a write runs, and one toast when it fails', async ({ app }) => {
    const bar = app.scene.getByRole('progressbar')
    await expect(bar).toBeHidden()
    const held = await app.hold(/^PATCH/)
    await app.scene.getByLabel('Replace the pump seal').check()
    await expect(bar).toBeVisible()
    await held.release('PATCH /todos/2')

    await expect(app.alert).toContainText('That was not saved. The new seal has not arrived yet.')
    await expect(bar).toBeHidden()
    await app.button('Dismiss').click()
    await expect(app.alert).toHaveCount(0)
  })

  test('sends nothing after a logout, and loads afresh for the next user', async ({ app }) => {
    const held = await app.hold(/^PATCH/)
    await app.scene.getByLabel('Water the seedlings').check()
    await app.scene.getByLabel('Label the herb trays').check()
    await expect(app.scene).toContainText('2 unsaved')
    await held.expect('PATCH /todos/1')

    await app.button('Log out').click()
    await expect.poll(() => app.aborted).toEqual(['PATCH /todos/1'])
    await expect(app.scene).not.toContainText('unsaved')
    await app.button('Log in').click()

    await expect(app.scene.getByLabel('Water the seedlings')).not.toBeChecked()
    expect(await app.sent()).toEqual(['GET /todos', 'PATCH /todos/1', 'GET /todos'])
  })
})
