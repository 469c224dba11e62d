import { expect, type BrowserContext, type Page } from '@playwright/test'
import { test } from './tracker/startTracker'

test.use({ viewport: { width: 1280, height: 720 } })

/** As `GET /issues/91`, from every tab. */
let requests: string[]
let problems: string[]

test.beforeEach(async ({ context, page }) => {
  requests = []
  problems = []
  context.on('request', (request) => {
    const [, path] = request.url().split('/api/')
    if (path) requests.push(`${request.method()} /${path}`)
  })
  context.on('weberror', (error) => problems.push(error.error().message))
  context.on('console', (message) => {
    // The browser logs each request that fails, and these tests make many fail.
    const isProblem = ['error', 'warning'].includes(message.type()) && !message.text().startsWith('Failed to load')
    if (isProblem) problems.push(message.text())
  })
  await page.goto('/')
  await logIn(page, 'Ada')
})
test.afterEach(() => expect(problems).toEqual([]))

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true })
const link = (page: Page, name: string) => page.getByRole('link', { name, exact: true })
const rows = (page: Page) => page.getByRole('list', { name: 'Issues' }).getByRole('listitem')
const statusOf = (page: Page, id: number) => page.getByLabel(`Status of #${id}`, { exact: true })
const outbox = (page: Page) => page.getByRole('region', { name: 'Outbox' })
const sent = (pattern: RegExp) => requests.filter((request) => pattern.test(request))
const NEWEST = 'Explain the error messages in the calendar'

async function logIn(page: Page, user: string) {
  await page.getByLabel('User').selectOption(user)
  await button(page, 'Log in').click()
  await expect(rows(page)).toHaveCount(20)
}

async function makeServer(page: Page, name: string) {
  const answered = page.waitForResponse(
    (answer) => answer.url().includes('/server/') && answer.request().method() !== 'GET',
  )
  await button(page, name).click()
  await answered
}

async function stopClock(page: Page) {
  await page.clock.install()
  await page.clock.pauseAt(Date.now() + 20_000)
}

async function show(page: Page, view: string) {
  await link(page, view).click()
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(view)
}

async function openTab(context: BrowserContext, path: string) {
  const tab = await context.newPage()
  await tab.goto(path)
  return tab
}

async function comment(page: Page, text: string) {
  await page.getByRole('textbox', { name: 'Comment' }).fill(text)
  await button(page, 'Send').click()
}

async function asTeammate({ request }: Page, method: string, path: string) {
  const login = await request.post('/api/login', { data: { user: 'Grace', password: 'tracker' } })
  return request.fetch(`/api${path}`, {
    method,
    headers: { authorization: `Bearer ${(await login.json()).accessToken}` },
  })
}

/** All that the origin has in `localStorage` and IndexedDB, as text. */
const storedIn = async (context: BrowserContext) => JSON.stringify(await context.storageState({ indexedDB: true }))

test('an endless list keeps its place, and a page starts from its row', async ({ page }) => {
  await rows(page).last().scrollIntoViewIfNeeded()
  await expect(rows(page)).toHaveCount(40)
  const row = rows(page).nth(24)
  await row.evaluate((element) => element.scrollIntoView({ block: 'center' }))
  const title = await row.getByRole('link').innerText()
  const place = await page.evaluate(() => scrollY)
  expect(place).toBeGreaterThan(500)

  let release!: () => void
  const released = new Promise<void>((resolve) => (release = resolve))
  await page.route('**/api/issues/67', (route) => released.then(() => route.continue()))
  await row.getByRole('link').click()
  await expect(page.locator('article h1')).toHaveText(title)
  await expect(page.getByRole('progressbar')).toBeVisible()
  release()
  await expect(page.getByText('Several customers')).toBeVisible()
  await expect(page.getByRole('progressbar')).toBeHidden()

  await page.goBack()
  await expect(rows(page)).toHaveCount(40)
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(place)
})

test('a search waits for the typing to end, keeps to the filter, and survives back navigation', async ({ page }) => {
  await show(page, 'Done')
  await stopClock(page)
  await page.getByRole('searchbox').pressSequentially('avatars')
  await expect(page).toHaveURL(/q=avatars/)
  await page.clock.resume()
  await expect(rows(page)).toHaveText([/^#88Cache the avatars/, /^#23Cache the avatars/])
  expect(sent(/q=\w/)).toEqual(['GET /issues?status=Done&assignee=&q=avatars&before='])

  await rows(page).getByRole('link').first().click()
  await expect(button(page, 'Edit')).toBeVisible()
  await page.goBack()
  await expect(page.getByRole('searchbox')).toHaveValue('avatars')
  await show(page, 'All issues')
  await expect(page.getByRole('searchbox')).toHaveValue('')
})

test('an expired token is refreshed unseen, and a login that has ended keeps its unsent changes', async ({ page }) => {
  await makeServer(page, 'expire all tokens')
  await show(page, 'Done')
  expect(sent(/refresh/)).toHaveLength(1)
  await expect(page.getByRole('alert')).toBeHidden()

  await show(page, 'All issues')
  const login = await page.evaluate(() => JSON.parse(localStorage['tracker-login']))
  await page.request.post('/api/logout', { data: login, headers: { authorization: `Bearer ${login.accessToken}` } })
  await statusOf(page, 91).selectOption('Done')
  await logIn(page, 'Ada')
  await expect(outbox(page)).toContainText('Nothing waits')
  await page.reload()
  await expect(statusOf(page, 91)).toHaveValue('Done')
})

test('a delete can be undone, and one that fails comes back with one toast', async ({ page }) => {
  await stopClock(page)
  await button(page, 'Delete #91').click()
  await expect(link(page, NEWEST)).toBeHidden()
  await button(page, 'Undo').click()
  await expect(link(page, NEWEST)).toBeVisible()

  await makeServer(page, 'offline')
  await button(page, 'Delete #90').click()
  await button(page, 'Delete #89').click()
  await expect(page.getByRole('status')).toHaveText([/#90/, /#89/])
  await page.clock.runFor(5000)
  await page.clock.resume()
  await expect(statusOf(page, 90)).toBeVisible()
  await expect(statusOf(page, 89)).toBeVisible()
  await expect(page.getByRole('alert')).toHaveText([/The server cannot be reached/])
  expect(sent(/DELETE \/issues\/91/)).toEqual([])
})

test('a delete reaches the other tab, and an edit that the server refuses is rolled back and kept', async ({
  context,
  page,
}) => {
  const other = await openTab(context, '/issues/91')
  await expect(other.getByText('Several customers')).toBeVisible()
  await button(other, 'Delete #91').click()
  await expect(link(page, NEWEST)).toBeHidden()
  await other.close()
  await expect(statusOf(page, 71)).toBeVisible()

  await asTeammate(page, 'DELETE', '/issues/88')
  await statusOf(page, 88).selectOption('To do')
  await expect(outbox(page)).toContainText('There is no such issue.')
  await expect(statusOf(page, 88)).toHaveValue('Done')
  await button(page, 'Discard').click()
  await expect(outbox(page)).toContainText('Nothing waits')
})

test('a conflict asks in every tab whose text to keep', async ({ context, page }) => {
  await link(page, NEWEST).click()
  const other = await openTab(context, '/issues/91')

  for (const [choice, kept] of [
    ['Keep theirs', 'Theirs'],
    ['Keep yours', 'Mine'],
  ]) {
    await page.locator('article:not([inert])').getByRole('button', { name: 'Edit' }).click()
    await page.getByLabel('Title').fill(`Mine: ${choice}`)
    await button(other, 'Edit').click()
    await other.getByLabel('Title').fill(`Theirs: ${choice}`)
    await button(other, 'Save').click()
    await expect(other.locator('h1')).toHaveText(`Theirs: ${choice}`)

    await button(page, 'Save').click()
    for (const tab of [page, other]) {
      await expect(tab.getByRole('dialog').getByRole('region')).toHaveText([/^Theirs: /, /^Mine: /])
    }
    await page.keyboard.press('Escape')
    await expect(page.getByRole('dialog')).toBeVisible()
    await button(choice === 'Keep yours' ? other : page, choice).click()
    for (const tab of [page, other]) await expect(tab.locator('h1')).toHaveText(`${kept}: ${choice}`)
    for (const tab of [page, other]) await expect(outbox(tab)).toContainText('Nothing waits')
  }
  await expect(page.getByRole('alert')).toBeHidden()
})

test('edits made offline show in every list and tab, survive a reload, and land once', async ({ context, page }) => {
  await show(page, 'Done')
  await show(page, 'To do')
  const other = await openTab(context, '/?status=To+do')
  await expect(link(other, NEWEST)).toBeVisible()
  await link(page, NEWEST).click()
  await expect(page.getByText('Several customers')).toBeVisible()

  await makeServer(page, 'offline')
  await statusOf(page, 91).selectOption('Done')
  await comment(page, 'Done on the train')
  await expect(outbox(other)).toContainText('2 not saved yet')
  await expect(link(other, NEWEST)).toBeHidden()
  await other.close()

  await page.reload()
  await expect(outbox(page)).toContainText('2 not saved yet')
  await expect(page.getByText('Done on the train')).toBeVisible()
  await show(page, 'Done')
  await expect(rows(page).first()).toContainText(NEWEST)

  await makeServer(page, 'flaky')
  await expect(outbox(page)).toContainText('Nothing waits')
  await makeServer(page, 'normal')
  const saved = await asTeammate(page, 'GET', '/issues/91')
  expect(await saved.json()).toMatchObject({ status: 'Done', comments: [{}, { text: 'Done on the train' }] })
})

test('a logout reaches every tab, and leaves nothing for the next user', async ({ context, page }) => {
  const other = await openTab(context, '/issues/91')
  await expect(other.getByText('Several customers')).toBeVisible()
  await context.setOffline(true)
  await comment(other, 'A secret')
  await expect(outbox(page)).toContainText('1 not saved yet')
  await expect.poll(() => storedIn(context)).toMatch(/A secret/)
  await expect.poll(() => storedIn(context)).toMatch(/tracker-data-Ada/)

  page.once('dialog', (dialog) => dialog.accept())
  await button(page, 'Log out').click()
  for (const tab of [page, other]) await expect(button(tab, 'Log in')).toBeVisible()
  await expect.poll(() => storedIn(context)).not.toMatch(/A secret|Explain the|tracker-data|Token/)

  requests = []
  await context.setOffline(false)
  await logIn(page, 'Grace')
  await expect(other.locator('footer')).toContainText('Grace')
  await button(page, 'Log out').click()
  await logIn(page, 'Ada')
  await expect(outbox(page)).toContainText('Nothing waits')
  expect(sent(/comments/)).toEqual([])
})

test('a route that cannot load says why, and can be tried again', async ({ context, page }) => {
  await context.setOffline(true)
  await link(page, 'Done').click()
  await expect(page.locator('main')).toContainText('The server cannot be reached.')
  await context.setOffline(false)
  await button(page, 'Try again').click()
  await expect(statusOf(page, 88)).toHaveValue('Done')

  await page.goto('/issues/999')
  await expect(page.locator('main')).toContainText('There is no such issue.')
})

test('an edit shows while a slow server works on it, and the devtools draw its chart', async ({ page }) => {
  await show(page, 'To do')
  await makeServer(page, 'slow')
  await statusOf(page, 91).selectOption('Done')
  await expect(page.locator('.shell', { hasText: '1 not saved yet', hasNotText: NEWEST })).toBeVisible()
  await button(page, 'Open the async devtools').click()
  await expect(page.locator('.state[data-active] .name').first()).toBeVisible()
  await expect(page.getByRole('option', { name: /issues/ }).first()).toBeVisible()
})
