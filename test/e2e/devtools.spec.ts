import { expect } from '@playwright/test'
import { test } from './support/devtools'

// The page's clock runs as usual, and `fastForward` skips its long waits.
test.beforeEach(({ page }) => page.clock.install())

test('the lit state follows a real retry, and the log goes back through it', async ({ devtools, page }) => {
  devtools.failures = 1
  await devtools.open('devtools.tsx')
  await devtools.actor('todos').click()
  await expect(devtools.litState).toHaveText('backoff')
  await expect(devtools.markedLabels).toHaveText(['attempt.reject'])
  await expect(devtools.actor('todos')).toContainText(/pending · attempt 1 · retry in [45] min/)

  await devtools.button('Hold').click()
  await page.clock.fastForward(300_000)
  await expect(devtools.litState).toHaveText('running')
  await expect(devtools.markedLabels).toHaveText(['after backoff'])
  await devtools.button('Hold').click()
  await expect(devtools.litState).toHaveText('polling.scheduled')
  await expect(devtools.values).toContainText('Water plants')

  await devtools.list('Events').getByRole('option', { name: 'attempt.reject' }).click()
  await expect(devtools.litState).toHaveText('backoff')
  await expect(devtools.values).toContainText(/HttpError.*503.*data undefined/)
  await devtools.button('Back to live').click()
  await expect(devtools.litState).toHaveText('polling.scheduled')

  await devtools.show('Timeline')
  await devtools.panel.getByLabel('Time shown').selectOption('Last 5 min')
  for (const name of ['backoff', 'attempt 2, succeeded', 'poll']) {
    await expect(devtools.actor('todos').getByRole('img', { name })).toBeVisible()
  }
})

test('reload, cancel, reset and fail the next attempt', async ({ devtools, page }) => {
  await devtools.open('devtools.tsx')
  const profile = page.getByTestId('profile')
  await expect(profile).toHaveText('success Ada')

  await devtools.button('Reload').click()
  await expect.poll(() => devtools.count('GET /api/profile')).toBe(2)
  await devtools.button('Reset').click()
  await expect(profile).toHaveText('idle')
  await expect(devtools.litState).toHaveText('idle')

  await devtools.button('Fail next attempt').click()
  await devtools.button('Reload').click()
  await expect(profile).toHaveText('error The devtools failed this attempt.')
  await expect(devtools.button('Fail next attempt')).toHaveAttribute('aria-pressed', 'false')

  await devtools.button('Hold').click()
  await devtools.button('Reload').click()
  await devtools.button('Cancel').click()
  await expect(profile).toHaveText('cancelled')
  await expect(devtools.litState).toHaveText('cancelled')
  expect(devtools.count('GET /api/profile')).toBe(2)
})

test('held attempts go one by one, in any order, while a layer shows', async ({ devtools, page }) => {
  await devtools.open('devtools.tsx')
  await expect(page.getByTestId('todos')).toHaveText('Water plants')
  await devtools.button('Hold').click()
  await devtools.button('Reload').click()
  await devtools.button('Add').click()
  await expect(devtools.panel.getByRole('status')).toHaveText('2 held')

  await devtools.actor('todos').click()
  await expect(devtools.values).toContainText(/data \(layered\) Array\(2\).*Buy milk.*data \(confirmed\) Array\(1\)/)
  await expect(devtools.panel.locator('.layers[data-active]')).toBeVisible()
  expect(devtools.count('POST')).toBe(0)

  await devtools.button('Release add todo').click()
  await expect(devtools.markedLabels).toHaveText(['layer.confirm'])
  expect([devtools.count('POST'), devtools.count('GET /api/profile')]).toEqual([1, 1])
  await devtools.button('Release next').click()
  await expect.poll(() => devtools.count('GET /api/profile')).toBe(2)
  await expect(devtools.panel.getByRole('status')).toHaveText('0 held')
})

test('the chart of a layer shows where it is, and where it was', async ({ devtools, page }) => {
  await devtools.open('devtools.tsx')
  await expect(page.getByTestId('todos')).toHaveText('Water plants')
  await devtools.button('Hold').click()
  await devtools.button('Add').click()
  await devtools.actor('todos').click()
  await devtools.panel.getByLabel('Show layers').check()
  await expect(devtools.litState).toHaveText('applied')
  await devtools.button('Fail add todo').click()
  await expect(devtools.litState).toHaveText('rolledBack')

  await devtools.button('Hold').click()
  await devtools.button('Add').click()
  await expect(devtools.litState).toHaveText('folded')
  const layers = devtools.panel.getByRole('region', { name: 'Layers' }).getByRole('listitem')
  await expect(layers).toHaveText([/folded/, /rolledBack/])
  await devtools.list('Events').getByRole('option', { name: 'layer.apply' }).first().click()
  await expect(layers).toHaveText([/applied/, /rolledBack/])
})

test('latency delays an attempt, and the closed panel says so', async ({ devtools, page }) => {
  await devtools.open('devtools.tsx')
  await expect(page.getByTestId('profile')).toHaveText('success Ada')
  await devtools.panel.getByLabel('Latency').selectOption('Latency +10 s')
  await page.clock.pauseAt(Date.now() + 600_000)
  await devtools.button('Reload').click()
  await page.clock.runFor(9900)
  await expect(devtools.litState).toHaveText('running')
  expect(devtools.count('GET /api/profile')).toBe(1)
  await page.clock.runFor(100)
  await expect.poll(() => devtools.count('GET /api/profile')).toBe(2)

  await devtools.button('Close the devtools').click()
  await expect(devtools.button('Open the async devtools')).toContainText('+10000 ms')
})

test('offline, an attempt fails and its retry waits for the network', async ({ devtools, page }) => {
  await devtools.open('devtools.tsx')
  await devtools.actor('todos').click()
  await expect(devtools.litState).toHaveText('polling.scheduled')
  await devtools.button('Offline').click()
  await expect(devtools.litState).toHaveText('paused')

  await devtools.button('Reload').click()
  await expect(devtools.litState).toHaveText('backoff')
  await page.clock.fastForward(300_000)
  await expect(devtools.litState).toHaveText('paused')
  expect(devtools.count('GET /api/todos')).toBe(1)

  await devtools.button('Offline').click()
  await expect(devtools.litState).toHaveText('scheduled')
  expect(devtools.count('GET /api/todos')).toBe(2)
})

test('a read is replayed at once, and a write only after a yes, with the args that it had', async ({
  devtools,
  page,
}) => {
  await devtools.open('devtools.tsx')
  await expect(devtools.litState).toHaveText('success')
  await devtools.button('Replay').click()
  await expect.poll(() => devtools.count('GET /api/profile')).toBe(2)

  await devtools.button('Add').click()
  await page.getByLabel('Title').fill('Call Sam')
  await devtools.button('Add').click()
  await devtools.actor('add todo').click()
  await expect.poll(() => devtools.count('POST')).toBe(2)

  for (const control of ['Reload', 'Replay']) {
    await devtools.button(control).click()
    await expect(page.getByRole('alertdialog')).toContainText('Call Sam')
    await page.keyboard.press('Escape')
    await expect(devtools.button(control)).toBeFocused()
  }
  await devtools.list('Events').getByRole('option', { name: ' run ' }).filter({ hasText: 'running' }).last().click()
  await devtools.button('Replay').click()
  await devtools.button('Send again').click()
  await expect(page.getByTestId('todos')).toHaveText('Water plants, Buy milk, Call Sam, Buy milk')
  await expect.poll(() => devtools.count('POST')).toBe(3)
})

test('the list is filtered, and keeps an actor that has gone for a while', async ({ devtools, page }) => {
  await devtools.open('devtools.tsx')
  const names = devtools.list('Actors').locator('.name')
  await devtools.panel.getByLabel('Filter').fill('TODO write')
  await expect(names).toHaveText(['add todo'])
  await page.keyboard.press('Escape')

  await devtools.button('Sign out').click()
  await expect(devtools.actor('profile')).toContainText('gone')
  await devtools.actor('profile').click()
  await expect(devtools.button('Reload')).toBeDisabled()
  await page.clock.fastForward(60_000)
  await expect(names).toHaveText(['todos', 'add todo', 'user(1)', 'user(2)'])
})

test('cache entries show watchers and freshness, and can be invalidated and cleared', async ({ devtools, page }) => {
  await devtools.open('devtools.tsx')
  await devtools.show('Cache')
  const entries = devtools.list('Entries').getByRole('option')
  await expect(entries).toHaveText([/user\(1\)success2 watchersfresh/, /user\(2\)success1 watcherfresh/])

  await entries.first().click()
  await devtools.button('Invalidate').click()
  await expect.poll(() => devtools.count('GET /api/users/1')).toBe(2)
  expect(devtools.count('GET /api/users/2')).toBe(1)

  await devtools.button('Sign out').click()
  await devtools.button('Invalidate all').click()
  await expect(entries).toHaveText([/success2 watchersfresh/, /0 watchersstale/])
  await page.clock.fastForward(600_000)
  await expect(entries.first()).toContainText('stale10 min ago')

  await devtools.button('Clear').click()
  await expect(entries).toHaveText([/user\(1\)success2 watchersfresh/])
  expect(devtools.count('GET /api/users/1')).toBe(4)
})

test('it works by keyboard, and keeps its keys from the app', async ({ devtools, page }) => {
  await devtools.open('devtools.tsx')
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  await devtools.button('Sign out').focus()
  await press('Tab')
  await page.evaluate(() => addEventListener('keydown', () => (document.title = 'heard')))
  const { height } = (await devtools.panel.boundingBox())!
  await press('ArrowUp')
  expect((await devtools.panel.boundingBox())!.height).toBe(height + 40)

  await press('Tab', 'Tab', 'ArrowRight')
  await expect(devtools.panel.getByRole('tabpanel', { name: 'Timeline' })).toBeVisible()
  await press('ArrowLeft', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'ArrowDown')
  await expect(devtools.litState).toHaveText('polling.scheduled')
  await press('Tab', 'Tab', 'Tab', 'Enter')
  await expect(devtools.litState).toHaveText('idle')

  await press('Escape')
  await expect(devtools.button('Open the async devtools')).toBeFocused()
  await press('Enter')
  await expect(devtools.panel.getByRole('tab', { name: 'Chart' })).toBeFocused()
  expect(await page.title()).toBe('Test page')
})

test('its styles follow the colour scheme, and neither leak nor are disturbed', async ({ devtools, page }) => {
  await devtools.open('devtools.tsx')
  await expect(devtools.panel).toHaveCSS('background-color', 'rgb(255, 255, 255)')
  await page.emulateMedia({ colorScheme: 'dark' })
  await expect(devtools.panel).toHaveCSS('background-color', 'rgb(26, 29, 38)')
  await expect(devtools.button('Add')).toHaveCSS('border-radius', '0px')

  const look = () =>
    devtools.button('Reload').evaluate((button) => {
      const style = getComputedStyle(button)
      return [button.getBoundingClientRect().toJSON(), [...style].map((name) => style.getPropertyValue(name))]
    })
  const before = await look()
  await page.addStyleTag({
    content: `* { font: italic 30px/3 serif !important; color: red !important; letter-spacing: 4px; --text: red }
      html * { direction: rtl; text-transform: uppercase; transform: scale(0.9) !important } .dock { display: none }`,
  })
  expect(await look()).toEqual(before)
})
