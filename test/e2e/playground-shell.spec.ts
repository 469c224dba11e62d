import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { stripVTControlCharacters } from 'node:util'
import { expect, type Page } from '@playwright/test'
import { test } from './support/playground'

async function visitScenes(page: Page, check: (title: string) => Promise<void>) {
  const links = page.getByRole('navigation').getByRole('link')
  await expect(links).toHaveCount(21)
  for (const link of await links.all()) {
    const title = await link.innerText()
    await link.click()
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(title)
    await expect(link).toHaveAttribute('aria-current', 'page')
    // The flaky load waits for a retry here, and its clock stands still.
    if (title !== 'Flaky load') await expect(page.getByRole('img', { name: 'Loading' })).toHaveCount(0)
    await check(title)
  }
}

test('npm start prints the loopback addresses of the app and the API', async ({ request }) => {
  const child = spawn('npm', ['start', '--', '--port', '0'], { detached: true })
  const exited = once(child, 'exit')
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk))
  const printed = (name: string) =>
    new RegExp(`${name}: +(http://127\\.0\\.0\\.1:\\d+/\\S*)\\n`).exec(stripVTControlCharacters(output))?.[1]
  try {
    await expect.poll(() => !!printed('API') || child.exitCode !== null, { timeout: 90_000 }).toBe(true)
    // Vite refuses to start while the playground is running elsewhere, and says so.
    expect(printed('API'), output).toBeDefined()
    expect(await (await request.get(printed('Local')!)).text()).toContain('<title>Playground')
    expect(await (await request.get(`${printed('API')}/plants/1`)).json()).toMatchObject({ name: 'Basil' })
  } finally {
    if (child.exitCode === null) process.kill(-child.pid!)
    await exited
  }
})

test('opens with the devtools open and a chart drawn', async ({ app, page }) => {
  await page.goto(app.url)
  const panel = page.getByRole('region', { name: 'Async devtools' })
  await expect(panel.getByRole('option', { name: /^search/, selected: true })).toBeVisible()
  await expect(panel.locator('svg text', { hasText: /^backoff$/ })).toBeVisible({ timeout: 60_000 })
})

test('the panel follows the scene, also away from an actor that was chosen', async ({ app, page }) => {
  await page.goto(app.url)
  const panel = page.getByRole('region', { name: 'Async devtools' })
  const shown = panel.getByRole('heading', { level: 2 })
  await panel.getByRole('option', { name: /^search/ }).click()
  await page.getByRole('link', { name: 'Endless list' }).click()
  await expect(shown).toHaveText('deliveries')

  await page.getByRole('link', { name: 'Polled job' }).click()
  await app.button('Start job').click()
  await expect(shown).toHaveText('job')

  await page.getByRole('link', { name: 'Master, detail' }).click()
  await app.button('Fennel').hover()
  await panel.getByRole('tab', { name: 'Cache' }).click()
  await expect(panel.getByRole('option', { name: /^plant\(3\)/ })).toContainText('success0 watchers')
})

test('every scene, the menu and the server controls stand clear of the open panel', async ({ app, page }) => {
  await app.open('search')
  const panel = (await page.getByRole('region', { name: 'Async devtools' }).boundingBox())!
  await visitScenes(page, async (title) => {
    for (const part of [app.scene, page.getByRole('navigation'), page.getByRole('region', { name: 'Server' })]) {
      const { y, height } = (await part.boundingBox())!
      expect(y, title).toBeGreaterThanOrEqual(0)
      expect(y + height, title).toBeLessThanOrEqual(panel.y)
    }
  })
})

test('works by keyboard, and shows the source of the scene', async ({ app, page }) => {
  await app.open('search')
  for (const key of ['Tab', 'Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key)
  await expect(page).toHaveTitle('Polled job · xstate-async-hooks')
  await expect(page.locator('.source pre')).toContainText('poll: ({ data }) => (data?.isDone ? false : 1000)')

  for (const key of ['Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Enter', 'Tab', 'Enter']) await page.keyboard.press(key)
  await expect(app.state).toHaveText('success · scheduled')
  await expect(app.button('Start job')).toBeFocused()
})

test('the server controls change the real server', async ({ app, page }) => {
  await app.open('polling')
  await app.choose('Latency', '2 s')
  await app.choose('Server', 'Flaky')
  await app.choose('Rate limit', '2 in 5 s')
  expect(await app.api('GET', '/conditions')).toMatchObject({ latency: 2000, failureRate: 0.4, rateLimit: 2 })

  await page.getByRole('button', { name: 'Reset server' }).click()
  await expect(page.getByRole('combobox', { name: 'Server' })).toHaveValue('Up')
  expect(await app.api('GET', '/conditions')).toMatchObject({ latency: 400, failureRate: 0, rateLimit: 0 })
})

test.describe('on a phone, in dark mode', () => {
  test.use({ viewport: { width: 360, height: 740 }, colorScheme: 'dark', hasTouch: true })

  test('the panel starts closed, and no scene is wider than the screen', async ({ app, page }) => {
    await app.open('search')
    await expect(page.getByRole('button', { name: 'Open the async devtools' })).toBeVisible()
    await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(16, 20, 18)')
    await visitScenes(page, async (title) => {
      for (const part of [page.locator('html'), app.scene]) {
        expect(await part.evaluate((element) => element.scrollWidth - element.clientWidth), title).toBe(0)
      }
    })
  })
})
