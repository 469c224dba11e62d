import { expect } from '@playwright/test'
import { test } from './support/playground'

test.describe('search', () => {
  test.beforeEach(async ({ app }) => {
    await app.open('search')
    await expect(app.state).toHaveText('success')
  })

  test('sends one request when the typing pauses, and keeps the old results until then', async ({ app }) => {
    for (const letter of 'fern') {
      await app.scene.getByRole('searchbox').press(letter)
      await app.advance(299)
    }
    await expect(app.state).toHaveText('pending · delayed')
    await expect(app.rows.first()).toContainText('Basil')
    expect(await app.sent()).toEqual(['GET /plants?q='])

    await app.advance(1)
    await expect(app.rows).toHaveText([/Boston fern/, /Maidenhair fern/, /Staghorn fern/])
    expect(await app.sent()).toEqual(['GET /plants?q=', 'GET /plants?q=fern'])
  })

  test('aborts a request that is superseded or cancelled, and can search again', async ({ app }) => {
    const held = await app.hold(/plants/)
    await app.scene.getByRole('searchbox').fill('fern')
    await app.advance(300)
    await held.expect('GET /plants?q=fern')
    await app.scene.getByRole('searchbox').fill('fig')
    await app.advance(300)
    await held.expect('GET /plants?q=fern', 'GET /plants?q=fig')
    await app.button('Cancel').click()

    await expect(app.state).toHaveText('cancelled')
    await expect.poll(() => app.aborted).toEqual(['GET /plants?q=fern', 'GET /plants?q=fig'])
    await held.stop()
    await app.button('Search again').click()
    await expect(app.rows).toHaveText([/Rubber fig/, /Weeping fig/])
  })

  test('shows a query that matches nothing as text', async ({ app }) => {
    await app.scene.getByRole('searchbox').fill('<b>&q=%')
    await app.advance(300)
    await expect(app.scene).toContainText('No plant matches “<b>&q=%”.')
  })
})

test.describe('flaky load', () => {
  test('counts down to each retry, and shows the third answer', async ({ app }) => {
    await app.open('retry')
    await expect(app.status).toHaveText('The weather station did not answer. Attempt 2 of 4 starts in 2.0 s.')
    await app.advance(1500)
    await expect(app.status).toContainText('starts in 0.5 s')
    expect(await app.sent()).toHaveLength(1)

    await app.advance(500)
    await expect(app.status).toContainText('Attempt 3 of 4 starts in 4.0 s')
    await app.advance(4000)
    await expect(app.rows).toHaveText([/Mon18°/, /Tue21°/, /Wed/, /Thu/, /Fri/])
    expect(await app.sent()).toHaveLength(3)
  })

  test('gives up after the fourth attempt on a server that is down', async ({ app }) => {
    await app.setConditions({ failureRate: 1 })
    await app.open('retry')
    for (const seconds of [2, 4, 8]) {
      await expect(app.status).toContainText(`starts in ${seconds}.0 s`)
      await app.advance(seconds * 1000)
    }
    await expect(app.alert).toHaveText('Stopped after attempt 4. The server is unavailable.')
    await expect(app.state).toHaveText('error')
  })

  test('sends nothing more after a cancel in the backoff', async ({ app }) => {
    await app.open('retry')
    await expect(app.state).toHaveText('pending · backoff')
    await app.button('Cancel').click()
    await app.advance(20_000)
    await expect(app.state).toHaveText('cancelled')
    expect(await app.sent()).toHaveLength(1)
  })

  test('waits as long as a rate limit asks', async ({ app, page }) => {
    await app.open('retry')
    await expect(app.state).toHaveText('pending · backoff')
    await app.choose('Rate limit', '2 in 5 s')
    // Uses up the limit and passes the request on, so the wait does not depend on how fast the page is.
    await page.route('**/api/forecast', async (route) => {
      let response = await route.fetch()
      for (let tries = 0; tries < 5 && response.status() !== 429; tries++) response = await route.fetch()
      await route.fulfill({ response })
    })
    const refusal = page.waitForResponse('**/api/forecast')
    await app.button('Reload').click()

    const seconds = Math.max(Number((await refusal).headers()['retry-after']), 2)
    await expect(app.status).toHaveText(`Too many requests. Attempt 2 of 4 starts in ${seconds}.0 s.`)
  })
})

test.describe('polled job', () => {
  test('is checked every second until it is done, and then no more', async ({ app }) => {
    await app.open('polling')
    await expect(app.state).toHaveText('idle')
    await app.button('Start job').dblclick()
    await expect(app.scene).toContainText('Next check in 1.0 s')
    await app.advance(999)
    expect(await app.sent()).toEqual(['POST /jobs', 'GET /jobs/1'])

    for (let checks = 2; checks <= 6; checks++) {
      await app.advance(checks === 2 ? 1 : 1000)
      await expect(app.scene).toContainText(new RegExp(`Checks: ${checks}(Next check|Polling has stopped)`))
    }
    await expect(app.status).toHaveText('The report is ready')
    await expect(app.scene.getByRole('progressbar')).toHaveJSProperty('value', 1)
    await app.advance(10_000)
    expect(await app.sent('GET')).toHaveLength(6)
  })

  test('goes on after a check that fails', async ({ app }) => {
    await app.open('polling')
    await app.button('Start job').click()
    await expect(app.state).toHaveText('success · scheduled')
    await app.setConditions({ failNext: 1 })
    await app.advance(1000)
    await expect(app.alert).toHaveText('The last check failed. The server is unavailable.')
    await expect(app.state).toHaveText('success · scheduled')
    await app.advance(1000)
    await expect(app.alert).toBeHidden()
  })
})

test.describe('optimistic list', () => {
  test.beforeEach(async ({ app }) => {
    await app.open('todos')
    await expect(app.rows).toHaveCount(4)
  })

  test('undoes only the write that fails, whatever the order of the answers', async ({ app }) => {
    const ticks = () => app.scene.getByRole('checkbox').evaluateAll((boxes) => boxes.map((box: any) => box.checked))
    const held = await app.hold(/^PATCH/)
    await app.button('Tick all').click()
    await held.expect('PATCH /todos/1', 'PATCH /todos/2', 'PATCH /todos/3')
    await expect.poll(ticks).toEqual([true, true, true, true])

    await held.release('PATCH /todos/3')
    await expect(app.rows).toHaveText([/Saving/, /Saving/, 'Label the herb trays', 'Open the roof vents'])
    await held.release('PATCH /todos/2')
    await expect(app.alert).toHaveText('“Replace the pump seal” was undone. The new seal has not arrived yet.')
    await expect.poll(ticks).toEqual([true, false, true, true])
    await expect(app.rows.first()).toContainText('Saving')

    await held.release('PATCH /todos/1')
    await expect(app.scene).not.toContainText('Saving')
    expect(await ticks()).toEqual([true, false, true, true])
    expect((await app.api('GET', '/todos')).map((todo: any) => todo.isDone)).toEqual([true, false, true, true])
  })

  test('adds a to-do at once, and only once when the first answer is lost', async ({ app, page }) => {
    const held = await app.hold(/^POST/)
    await app.setConditions({ lossRate: 1 })
    await app.scene.getByLabel('New to-do').fill('Sweep the paths')
    await page.keyboard.press('Enter')
    await expect(app.rows.last()).toHaveText('Sweep the pathsSaving')

    const lost = page.waitForResponse((response) => response.status() === 504)
    await held.stop()
    await lost
    await app.setConditions({ lossRate: 0 })
    await app.advanceUntil(async () => (await app.sent('POST')).length === 2)

    await expect(app.rows.last()).toHaveText('Sweep the paths')
    await expect(app.rows).toHaveCount(5)
    expect(await app.api('GET', '/todos')).toHaveLength(5)
  })

  test('gives the text back when a to-do cannot be added', async ({ app }) => {
    await app.choose('Server', 'Down')
    await app.scene.getByLabel('New to-do').fill('Sweep the paths')
    await app.button('Add').click()
    await app.advanceUntil(() => app.alert.isVisible())

    await expect(app.alert).toHaveText('“Sweep the paths” was undone. The server is unavailable.')
    await expect(app.rows).toHaveCount(4)
    await expect(app.scene.getByLabel('New to-do')).toHaveValue('Sweep the paths')
  })
})
