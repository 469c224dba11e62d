import { expect } from '@playwright/test'
import { test } from './support/playground'

test.describe('upload queue', () => {
  const file = (name: string, parts: number) => ({
    name,
    mimeType: 'text/plain',
    buffer: Buffer.alloc(parts * 2 ** 18),
  })

  test('sends two at a time with progress, and a cancel frees its place', async ({ app }) => {
    await app.open('uploads')
    const held = await app.hold(/^(POST|PUT)/)
    await app.scene.locator('[type=file]').setInputFiles([file('a', 4), file('b', 2), file('c', 1), file('d', 1)])
    await expect(app.rows).toHaveText(['a0%Cancel', 'b0%Cancel', 'cWaitingCancel', 'dWaitingCancel'])
    await expect(app.status).toHaveText('2 sending, 2 waiting')

    await held.release('POST /uploads')
    await held.release('PUT /uploads/1?offset=0')
    await expect(app.rows.first()).toHaveText('a25%Cancel')
    await expect(app.scene.getByRole('progressbar').first()).toHaveJSProperty('value', 0.25)

    await held.expect('POST /uploads', 'PUT /uploads/1?offset=262144')
    await app.button('Cancel d').click()
    await app.button('Cancel a').click()
    await expect(app.rows).toHaveText(['aCancelledRetry', 'b0%Cancel', 'c0%Cancel', 'dCancelledRetry'])
    await expect.poll(() => app.aborted).toEqual(['PUT /uploads/1?offset=262144'])

    await held.stop()
    await expect(app.rows).toHaveText(['aCancelledRetry', 'bDoneRemove', 'cDoneRemove', 'dCancelledRetry'])
    const uploads = await app.api('GET', '/uploads')
    const shares = Object.fromEntries(uploads.map(({ name, received, size }: any) => [name, received / size]))
    expect(shares).toEqual({ a: 0.25, b: 1, c: 1 })

    await app.button('Retry a').click()
    await app.button('Remove b').click()
    await expect(app.rows).toHaveText(['aDoneRemove', 'cDoneRemove', 'dCancelledRetry'])
  })

  test('sends the samples, and retries one without making a second upload', async ({ app }) => {
    await app.open('uploads')
    const held = await app.hold(/^PUT/)
    await app.button('Add samples').click()
    await held.expect('PUT /uploads/1?offset=0', 'PUT /uploads/2?offset=0')
    await app.setConditions({ failNext: 1 })
    await held.stop()
    await expect(app.scene).toContainText('Retrying')
    await app.advance(1000)
    await expect(app.rows).toHaveText(Array(5).fill(/Done/))
    expect(await app.api('GET', '/uploads')).toHaveLength(5)
  })
})

test.describe('endless list', () => {
  test.beforeEach(async ({ app }) => {
    await app.open('pages')
    await expect(app.rows).toHaveCount(15)
  })

  const scrollToEnd = (list: HTMLElement) => list.scrollTo(0, list.scrollHeight)

  test('loads each page once as it is scrolled, up to the last', async ({ app }) => {
    for (let count = 30; count <= 120; count += 15) {
      await app.scene.getByRole('group').evaluate(scrollToEnd)
      await expect(app.rows).toHaveCount(count)
    }
    await expect(app.rows.last()).toContainText(/^No\. 1\D/)
    await expect(app.scene).toContainText('That is all 120 deliveries.')
    expect(await app.sent()).toHaveLength(8)
  })

  test('keeps its rows when a page fails, and tries that page again when asked', async ({ app }) => {
    await app.setConditions({ failNext: 1 })
    await app.scene.getByRole('group').evaluate(scrollToEnd)
    await expect(app.alert).toContainText('The server is unavailable.')
    await expect(app.rows).toHaveCount(15)

    await app.button('Load more').click()
    await expect(app.rows).toHaveCount(30)
    expect(await app.sent()).toEqual(['GET /deliveries', 'GET /deliveries?before=106', 'GET /deliveries?before=106'])
  })
})

test.describe('live feed', () => {
  test.beforeEach(async ({ app }) => {
    await app.open('feed')
    await expect(app.state).toHaveText('success · streaming')
  })

  test('shows new readings, keeps them when the connection drops, and connects again', async ({ app }) => {
    const line = app.scene.locator('polyline')
    await expect(line).toHaveAttribute('points', /39,[\d.]+$/)
    await expect(line).not.toHaveAttribute('points', (await line.getAttribute('points'))!)

    await app.button('Drop').click()
    await expect(app.status).toHaveText('The connection was lost. Connecting again in 2.0 s.')
    await expect(line).toBeVisible()
    await app.advance(2000)
    await expect(app.state).toHaveText('success · streaming')
    expect(await app.api('GET', '/readings/connections')).toEqual({ count: 1 })
  })

  test('closes its connection when it is paused or left', async ({ app, page }) => {
    const connections = async () => (await app.api('GET', '/readings/connections')).count
    await app.button('Pause').click()
    await expect.poll(connections).toBe(0)
    await app.button('Resume').click()
    await expect.poll(connections).toBe(1)
    await page.getByRole('link', { name: 'Search' }).click()
    await expect.poll(connections).toBe(0)
  })
})

test('the breaker opens, sends nothing, and closes after one probe', async ({ app }) => {
  const current = app.scene.locator('[aria-current=true]')
  const prices = app.scene.getByRole('list', { name: 'Prices' }).getByRole('listitem')
  await app.open('breaker')
  await expect(prices).toHaveText([/€12/, /€6/])

  await app.choose('Server', 'Down')
  await app.advance(1500)
  await expect(current).toHaveText('Closed2 of 3 failures')
  const held = await app.hold(/quotes/)
  await app.advance(1500)
  await held.release('GET /quotes/compost')
  await expect(current).toHaveText('OpenProbe in 5.0 s')
  const late = app.scene.page().waitForResponse('**/quotes/grit')
  await held.release('GET /quotes/grit')
  await (await late).finished()

  await app.choose('Server', 'Up')
  await app.advance(4900)
  await expect(prices).toHaveText([/Not sent€12/, /Not sent€6/])
  expect(await app.sent()).toHaveLength(6)

  await app.advance(3000)
  await expect(current).toContainText('Half-open')
  expect(await app.sent()).toHaveLength(7)
  await held.stop()
  await expect(current).toHaveText('Closed0 of 3 failures')
  await app.advanceUntil(async () => !(await app.scene.innerText()).includes('Not sent'))
  await expect(prices).toHaveText([/^Compost€/, /^Grit€/])
})
