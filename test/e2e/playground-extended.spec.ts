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

test.describe('edit conflict', () => {
  test.beforeEach(async ({ app }) => {
    await app.open('conflict')
    await expect(app.status).toHaveText('Open every day from nine')
  })

  test('does not arise while nobody else edits', async ({ app }) => {
    await app.button('Save').click()
    await expect(app.status).toHaveText('Half price on herbs')
    expect(await app.sent('PUT')).toHaveLength(1)
  })

  test.describe("after a colleague's edit", () => {
    let keys: string[]

    test.beforeEach(async ({ app, page }) => {
      keys = []
      page.on('request', (request) => request.method() === 'PUT' && keys.push(request.headers()['idempotency-key']!))
      await app.button('Edit as a colleague').click()
      await expect(app.scene).toContainText('The server is at version 2')
      await app.button('Save').click()
      await expect(app.scene.getByRole('alertdialog')).toContainText('Closed on Monday')
    })

    test('is overwritten with the new version, under a new key', async ({ app }) => {
      await app.button('Overwrite').click()
      await expect(app.status).toHaveText('Half price on herbs')
      expect(await app.api('GET', '/sign')).toEqual({ text: 'Half price on herbs', version: 3 })
      expect(new Set(keys).size).toBe(2)
    })

    test('asks again if the record has changed once more', async ({ app }) => {
      await app.api('PUT', '/sign', { text: 'Back soon', version: 2 })
      await app.button('Overwrite').click()
      await expect(app.scene.getByRole('alertdialog')).toContainText('Back soon')
      await app.button('Overwrite').click()
      await expect(app.scene).toContainText('Version 4')
    })

    test("shows the colleague's text when the edit is discarded", async ({ app }) => {
      await app.button('Keep theirs').click()
      await expect(app.state).toHaveText('cancelled')
      await expect(app.status).toHaveText('Closed on Monday for the stocktake')
      expect(keys).toHaveLength(1)
    })
  })
})

test.describe('accepted job', () => {
  test.beforeEach(async ({ app }) => {
    await app.open('job')
    await app.button('Make report').click()
    await expect(app.status).toHaveText('Waiting for a worker')
  })

  test('is checked each second until it is done, and is sent once', async ({ app }) => {
    await app.advance(999)
    expect(await app.sent('GET')).toEqual([])
    for (const step of ['Reading the till', 'Adding up', 'Done']) {
      await app.advance(1000)
      await expect(app.status).toHaveText(step)
    }
    await expect(app.rows).toHaveText(['Herbs412', 'Ferns96'])
    await app.advance(10_000)
    expect(await app.sent()).toEqual(['POST /reports', ...Array(3).fill('GET /reports/1')])
  })

  test('outlasts a check that fails', async ({ app }) => {
    await app.setConditions({ failNext: 1 })
    await app.advanceUntil(async () => (await app.rows.count()) > 0)
    await expect(app.scene).toContainText('Checks: 4')
    expect(await app.sent('POST')).toHaveLength(1)
  })

  test('fails after its last check while the server is down', async ({ app }) => {
    await app.setConditions({ failureRate: 1 })
    await app.advanceUntil(() => app.alert.isVisible())
    await expect(app.alert).toContainText('10 checks')
    expect(await app.sent()).toEqual(['POST /reports', ...Array(10).fill('GET /reports/1')])
  })

  test('is no longer checked once it is cancelled', async ({ app }) => {
    await app.button('Stop waiting').click()
    await expect(app.state).toHaveText('cancelled')
    await app.advance(10_000)
    expect(await app.sent('GET')).toEqual([])
  })
})
