import { mkdtempSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, test, type Browser, type Page } from '@playwright/test'
import { addPages } from './next/addPages'
import { installExample, startExample } from './next/startExample'

let folder: string
let example: Awaited<ReturnType<typeof startExample>>
/** As `server /api/orders Ada`. */
let requests: string[]
let problems: string[]
/** Decides when a request is answered, and whether it succeeds. */
let gate: (line: string) => boolean | Promise<boolean>

test.beforeAll(async () => {
  test.setTimeout(900_000)
  folder = mkdtempSync(join(tmpdir(), 'xstate-async-hooks-next-'))
  await installExample(folder)
  addPages(folder)
})
test.afterAll(() => rmSync(folder, { recursive: true, force: true }))

test.beforeEach(() => {
  requests = []
  problems = []
  gate = () => true
})
test.afterEach(({ browser }) => Promise.all(browser.contexts().map((context) => context.close())))

async function visit(browser: Browser, user: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } })
  page.on('pageerror', (error) => problems.push(error.message))
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && problems.push(message.text()))
  await page.goto(`${example.url}/sign-in/${user}`, { waitUntil: 'commit' })
  return page
}

/** Holds the requests that match, and returns the function that lets them go. */
function hold(pattern: RegExp): () => void {
  let release: () => void
  const released = new Promise<boolean>((resolve) => (release = () => resolve(true)))
  const others = gate
  gate = async (line) => (!pattern.test(line) || (await released)) && others(line)
  return release!
}

const ordersOf = (user: string) => [`Notebook for ${user}, ordered in 2024`, `Pencils for ${user}, ordered in 2025`]
const launcher = (page: Page) => page.getByRole('button', { name: 'Open the async devtools' })

/** An entry is listed once its component has hydrated and run its effects, which is when it would load. */
async function expectHydrated(page: Page, names = ['profile', 'orders']) {
  await launcher(page).click()
  await page.getByRole('tab', { name: 'Cache' }).click()
  const entries = page.getByRole('listbox', { name: 'Entries' }).getByRole('option')
  for (const name of names) {
    await expect(entries.filter({ hasText: name })).toContainText(/success.*1 watcher.*fresh/)
  }
}

for (const cacheComponents of [false, true]) {
  test.describe(`with cacheComponents: ${cacheComponents}`, () => {
    test.beforeAll(async () => {
      test.setTimeout(900_000)
      example = await startExample(
        folder,
        { CACHE_COMPONENTS: cacheComponents ? '1' : '' },
        async ({ url, headers }) => {
          const side = headers['user-agent']?.includes('Chrome') ? 'browser' : 'server'
          const line = `${side} ${url} ${headers.cookie?.replace('user=', '')}`
          requests.push(line)
          return gate(line)
        },
      )
    })
    test.afterAll(() => example?.close())

    test('the HTML holds the data, and the browser hydrates it with no error and no second request', async ({
      browser,
    }) => {
      const release = hold(/orders/)
      const page = await visit(browser, 'Ada')
      await expect(page.getByRole('heading', { level: 1 })).toHaveText('Hello, Ada')
      await expect(page.getByRole('blockquote')).toHaveText('Data may hold </script><!-- and stays text.')
      // The shell is alive while the boundary is still on the server.
      await expect(launcher(page)).toBeVisible()
      await expect(page.getByText('Loading orders…')).toBeVisible()

      release()
      await expect(page.locator('main li')).toHaveText(ordersOf('Ada'))
      await expectHydrated(page)
      expect(requests.sort()).toEqual(['server /api/orders Ada', 'server /api/profile Ada'])

      const releaseReload = hold(/orders/)
      await page.getByRole('button', { name: 'Reload orders' }).click()
      await expect(page.locator('main ul')).toHaveAttribute('aria-busy', 'true')
      releaseReload()
      await expect(page.locator('main ul')).toHaveAttribute('aria-busy', 'false')
      expect(requests.slice(2)).toEqual(['browser /api/orders Ada'])
      expect(problems).toEqual([])
    })

    test("two users at once, on the same keys, never see each other's data", async ({ browser }) => {
      const users = ['Ada', 'Grace']
      const release = hold(/api/)
      const visits = Promise.all(users.map((user) => visit(browser, user)))
      await expect.poll(() => requests.length).toBe(4)
      release()
      for (const [index, page] of (await visits).entries()) {
        await expect(page.getByRole('heading', { level: 1 })).toHaveText(`Hello, ${users[index]}`)
        await expect(page.locator('main li')).toHaveText(ordersOf(users[index]))
        await expectHydrated(page)
      }
      expect([requests.length, problems]).toEqual([4, []])

      const names = Array.from({ length: 20 }, (_, index) => `visitor${index}x`)
      const load = (name: string) =>
        fetch(example.url, { headers: { cookie: `user=${name}` } }).then((html) => html.text())
      for (const [index, html] of (await Promise.all(names.map(load))).entries()) {
        expect([...new Set(html.match(/visitor\d+x|for (Ada|Grace)/g))]).toEqual([names[index]])
        expect(html).toContain(`<li>Notebook for ${names[index]}`)
        expect(html).not.toContain(`user=${names[index]}`)
      }
    })

    test('what the server could not prefetch, the browser loads', async ({ browser }) => {
      gate = (line) => !line.startsWith('server /api/profile')
      const page = await visit(browser, 'Ada')
      await expect(page.getByRole('heading', { level: 1 })).toHaveText('Hello, Ada')
      await expectHydrated(page)
      expect(requests.sort()).toEqual(['browser /api/profile Ada', 'server /api/orders Ada', 'server /api/profile Ada'])
      expect(problems).toEqual([])
    })

    test('with no elkjs installed, the devtools name the state and say how to get the chart', async ({ browser }) => {
      const { resolve } = createRequire(join(folder, 'package.json'))
      expect(resolve('xstate-async-hooks/devtools')).toContain('node_modules')
      expect(() => resolve('elkjs')).toThrow('Cannot find module')
      const page = await visit(browser, 'Ada')
      await launcher(page).click()
      await expect(page.getByText('The state is settled.success')).toBeVisible()
      await expect(page.getByText('npm install --save-dev elkjs')).toBeVisible()
      expect(problems).toEqual([])
    })

    test("the guide's sample loads at each request, and hydrates with no second one", async ({ page }) => {
      page.on('pageerror', (error) => problems.push(error.message))
      const response = await page.goto(`${example.url}/sample`)
      // This header says that Next had rendered a shell during the build.
      expect('x-nextjs-postponed' in response!.headers()).toBe(cacheComponents)
      await expect(page.getByRole('listitem')).toHaveText(ordersOf('guest'))
      await expectHydrated(page, ['orders'])
      expect([requests, problems]).toEqual([['server /api/orders undefined'], []])
    })

    test('hooks outside any boundary are rendered during the build, and load in the browser', async ({ page }) => {
      page.on('pageerror', (error) => problems.push(error.message))
      const response = await page.goto(`${example.url}/hooks`)
      expect(response!.headers()).toHaveProperty('x-nextjs-prerender')
      expect(await response!.text()).toContain('<main>pending pending pending pending pending idle</main>')
      await expect(page.getByRole('main')).toHaveText('success success success success success idle')
      expect(problems).toEqual([])
    })

    test('hooks that read the clock as they render work inside a boundary', async ({ page }) => {
      page.on('pageerror', (error) => problems.push(error.message))
      await page.goto(`${example.url}/boundaries`)
      await expect(page.locator('main p')).toHaveText(['loaded', 'loaded'])
      expect(problems).toEqual([])
    })
  })
}
