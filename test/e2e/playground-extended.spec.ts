import { expect } from '@playwright/test'
import { test } from './support/playground'

test.describe('confirm first', () => {
  test.beforeEach(async ({ app }) => {
    await app.open('confirm')
    await expect(app.rows).toHaveCount(1)
    await app.button('Order 100').click()
    await expect(app.scene.getByRole('alertdialog')).toContainText('Order 100 clay pots?')
  })

  test('sends the order that was asked about, once it is confirmed', async ({ app }) => {
    await app.scene.getByLabel('Item').selectOption('Bamboo canes')
    await app.advance(10_000)
    expect(await app.sent('POST')).toEqual([])

    await app.button('Place order').click()
    await expect(app.rows).toHaveText([/Clay pots× 100/, /Seed trays/])
    expect(await app.sent('POST')).toEqual(['POST /orders'])
  })

  test('sends nothing when it is declined, and gives the focus back', async ({ app, page }) => {
    await expect(app.button('Not now')).toBeFocused()
    await page.keyboard.press('Escape')
    await expect(app.state).toHaveText('cancelled')
    await expect(app.button('Order 100')).toBeFocused()
    expect(await app.sent('POST')).toEqual([])
  })

  test('does not ask again for a retry', async ({ app }) => {
    await app.setConditions({ failNext: 1 })
    await app.button('Place order').click()
    await expect(app.state).toHaveText('pending · backoff')
    await app.advance(1000)
    await expect(app.rows).toHaveCount(2)
    expect(await app.sent('POST')).toHaveLength(2)
  })
})

test.describe('token refresh', () => {
  test.beforeEach(async ({ app }) => {
    await app.open('token')
    await expect(app.rows).toHaveText([/36$/, /510$/, /–$/])
    await app.button('Expire token').click()
    await expect(app.status).toHaveText('token-1 has expired.')
  })

  test('is made once for two reads and a write, which then go on', async ({ app }) => {
    const held = await app.hold(/POST \/token/)
    await app.button('Send all').click()
    await expect(app.rows).toHaveText(Array(3).fill(/Waiting for a token/))
    await held.stop()

    await expect(app.rows).toHaveText(['Compost bags36', 'Bamboo canes510', 'Add 10 clay pots250'])
    await expect(app.status).toHaveText('token-2 is in use.')
    expect(await app.sent('POST')).toEqual(['POST /stock/pots', 'POST /token', 'POST /stock/pots'])
  })

  test('fails the requests if it fails, and is tried again by the next', async ({ app }) => {
    const held = await app.hold(/POST \/token/)
    await app.button('Send all').click()
    await expect(app.rows).toHaveText(Array(3).fill(/Waiting for a token/))
    await app.setConditions({ failNext: 1 })
    await held.stop()
    await expect(app.alert).toBeVisible()
    await expect(app.scene).not.toContainText('Waiting')

    await app.button('Send all').click()
    await expect(app.rows.last()).toHaveText('Add 10 clay pots250')
    await expect(app.alert).toBeHidden()
  })
})

test.describe('undo window', () => {
  test.beforeEach(async ({ app }) => {
    await app.open('undo')
    await app.button('Discard Beetroot').click()
    await expect(app.scene).toContainText('4 in the box')
  })

  test('sends each write when its own five seconds are over', async ({ app }) => {
    await app.advance(2000)
    await app.button('Discard Radish').click()
    await expect(app.scene.getByRole('timer')).toHaveText(['3.0 s', '5.0 s'])
    await app.advance(2999)
    expect(await app.sent('DELETE')).toEqual([])

    await app.advance(1)
    await expect(app.rows).toHaveCount(4)
    expect(await app.sent('DELETE')).toEqual(['DELETE /packets/1'])
    await app.advance(2000)
    await expect(app.rows).toHaveText([/Cornflower/, /Parsnip/, /Sweet pea/])
  })

  test('sends nothing for a write that is undone', async ({ app, page }) => {
    await app.advance(4999)
    await expect(app.button('Undo Beetroot')).toBeFocused()
    await page.keyboard.press('Enter')
    await expect(app.scene).toContainText('5 in the box')
    await app.advance(10_000)
    expect(await app.sent('DELETE')).toEqual([])
  })

  test('still sends the write when the user leaves the scene', async ({ app, page }) => {
    await page.getByRole('link', { name: 'Polled job' }).click()
    await expect(app.state).toHaveText('idle')
    await app.advance(5000)
    await expect.poll(() => app.api('GET', '/packets')).toHaveLength(4)
  })
})
