import { expect } from '@playwright/test'
import { test } from './support/playground'

test.describe('master and detail', () => {
  test.beforeEach(async ({ app }) => {
    await app.open('resources')
    await expect(app.rows).toHaveCount(5)
    await expect(app.scene.getByRole('heading', { level: 3 })).toHaveText('Basil')
  })

  test('loads a plant on hover or focus, and needs no request to open it', async ({ app, page }) => {
    const answer = page.waitForResponse('**/api/plants/3')
    await app.button('Fennel').hover()
    await answer
    await app.button('Lavender').focus()
    await app.button('Fennel').click()
    await expect(app.scene.getByRole('article')).toContainText('Foeniculum vulgare')
    expect((await app.sent()).sort()).toEqual(['GET /plants', 'GET /plants/1', 'GET /plants/3', 'GET /plants/5'])
  })

  test('shows a rename in both places at once, and undoes a refused one in both', async ({ app, page }) => {
    const places = app.rows.first().or(app.scene.getByRole('heading', { level: 3 }))
    const held = await app.hold(/^PATCH/)
    for (const name of ['Sweet basil', 'Fennel']) {
      await app.scene.getByLabel('New name').fill(name)
      await page.keyboard.press('Enter')
      await expect(places).toHaveText([name, name])
    }
    await held.stop()

    await expect(app.alert).toHaveText('The rename to “Fennel” was undone. Another plant is called “Fennel”.')
    await expect(places).toHaveText(['Sweet basil', 'Sweet basil'])
    expect((await app.api('GET', '/plants/1')).name).toBe('Sweet basil')

    await page.getByRole('button', { name: 'Reset server' }).click()
    await expect(places).toHaveText(['Basil', 'Basil'])
  })
})

test.describe('hotkeys', () => {
  test.beforeEach(async ({ app }) => {
    await app.open('hotkeys')
    await expect(app.status).toHaveText('Saved as revision 1')
    await app.scene.getByLabel('Note').fill('Order more canes.')
    await expect(app.status).toHaveText('Not saved')
  })

  test('mod+s saves, and keeps what is typed meanwhile', async ({ app, page }) => {
    const held = await app.hold(/^PUT/)
    await page.keyboard.press('ControlOrMeta+s')
    await expect(app.status).toHaveText('Saving')
    await page.keyboard.type(' And twine.')
    await held.stop()
    await expect(app.status).toHaveText('Not saved')
    expect(await app.api('GET', '/note')).toEqual({ text: 'Order more canes.', revision: 2 })

    await page.keyboard.press('ControlOrMeta+s')
    await expect(app.status).toHaveText('Saved as revision 3')
    expect((await app.api('GET', '/note')).text).toBe('Order more canes. And twine.')
  })

  test('esc cancels the save, and keeps the text', async ({ app, page }) => {
    const held = await app.hold(/^PUT/)
    await page.keyboard.press('ControlOrMeta+s')
    await held.expect('PUT /note')
    await page.keyboard.press('Escape')

    await expect(app.state).toHaveText('cancelled')
    await expect.poll(() => app.aborted).toEqual(['PUT /note'])
    await expect(app.status).toHaveText('Not saved')
    await expect(app.scene.getByLabel('Note')).toHaveValue('Order more canes.')
  })
})
