import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { test as base, expect, type Page, type Route } from '@playwright/test'
import { createServer } from 'vite'
import type { Conditions } from '../../../visualizer/playground/api/types'

/** The playground in a browser, with its real API. */
class Playground {
  /** The requests that the browser gave up, as `GET /plants`. */
  readonly aborted: string[] = []

  constructor(
    private readonly page: Page,
    readonly url: string,
  ) {
    page.on('requestfailed', (request) => this.aborted.push(`${request.method()} ${request.url().split('/api')[1]}`))
  }

  get scene() {
    return this.page.locator('.stage .card')
  }

  get state() {
    return this.scene.getByTestId('state')
  }

  get rows() {
    return this.scene.getByRole('listitem')
  }

  get alert() {
    return this.scene.getByRole('alert')
  }

  get status() {
    return this.scene.getByRole('status')
  }

  button(name: string) {
    return this.scene.getByRole('button', { name, exact: true })
  }

  /** Opens a scene with the page's clock stopped, so that only `advance` lets time pass. */
  async open(scene: string) {
    await this.page.clock.install({ time: 0 })
    await this.page.clock.pauseAt(3_600_000)
    await this.page.goto(`${this.url}#${scene}`)
    await expect(this.scene).toBeVisible()
  }

  advance(ms: number) {
    return this.page.clock.runFor(ms)
  }

  /** For waits that the page does not show, such as a backoff with jitter. */
  async advanceUntil(isDone: () => Promise<boolean>) {
    await expect.poll(() => this.advance(1000).then(isDone), { intervals: [50] }).toBe(true)
  }

  /** What the scene has passed to `fetch` so far, as `GET /plants`. */
  async sent(method = ''): Promise<string[]> {
    const lines: string[] = await this.page.evaluate(() => (window as any).sent)
    return lines.filter((line) => line.startsWith(method) && !line.endsWith('/conditions'))
  }

  /** Calls the API from outside the page. */
  async api(method: string, path: string, data?: unknown): Promise<any> {
    const response = await this.page.request.fetch(`${this.url}api${path}`, { method, data, failOnStatusCode: true })
    return response.status() === 204 ? undefined : response.json()
  }

  setConditions(conditions: Partial<Conditions>) {
    return this.api('PATCH', '/conditions', conditions)
  }

  /** Chooses a setting in the page's own server controls. */
  async choose(name: string, label: string) {
    const controls = this.page.getByRole('region', { name: 'Server' })
    await controls.getByRole('combobox', { name }).selectOption({ label })
    await expect(controls).toHaveAttribute('aria-busy', 'false')
  }

  /** Keeps matching requests from the server until the test lets them go. */
  async hold(pattern: RegExp) {
    const held: { line: string; route: Route }[] = []
    let isHolding = true
    await this.page.route(`${this.url}api/**`, (route) => {
      const line = `${route.request().method()} ${route.request().url().split('/api')[1]}`
      return isHolding && pattern.test(line) ? void held.push({ line, route }) : route.fallback()
    })
    return {
      /** Waits until exactly these are held, in any order. */
      expect: (...lines: string[]) => expect.poll(() => held.map(({ line }) => line).sort()).toEqual(lines.sort()),
      async release(line: string) {
        await expect.poll(() => held.map((request) => request.line)).toContain(line)
        const index = held.findIndex((request) => request.line === line)
        await held.splice(index, 1)[0]!.route.continue()
      },
      async stop() {
        isHolding = false
        await Promise.all(held.splice(0).map(({ route }) => route.continue()))
      },
    }
  }
}

function recordFetches() {
  const { fetch } = window
  const sent: string[] = ((window as any).sent = [])
  window.fetch = (input, init) => {
    sent.push(`${init?.method ?? 'GET'} ${String(input).split('/api')[1]}`)
    return fetch(input, init)
  }
}

/** Gives each test the playground on fresh data, and fails it on any error or warning in the page. */
export const test = base.extend<{ app: Playground }, { playgroundUrl: string }>({
  viewport: { width: 1440, height: 900 },

  playgroundUrl: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, provide) => {
      const cacheDir = await mkdtemp(join(tmpdir(), 'playground-'))
      const root = fileURLToPath(new URL('../../../visualizer/playground', import.meta.url))
      const server = await createServer({
        root,
        cacheDir,
        logLevel: 'error',
        server: { port: 0, watch: { ignored: () => true } },
      })
      await server.listen()
      await provide(server.resolvedUrls!.local[0]!)
      await server.close()
      await rm(cacheDir, { recursive: true, force: true })
    },
    { scope: 'worker' },
  ],

  app: async ({ page, playgroundUrl }, provide) => {
    const problems: string[] = []
    page.on('pageerror', (error) => problems.push(error.message))
    page.on('request', (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(playgroundUrl)) problems.push(request.url())
    })
    page.on('console', (message) => {
      // Chromium logs each response outside 2xx, and the scenes ask for those.
      const isExpected = message.location().url.startsWith(`${playgroundUrl}api/`)
      if (['error', 'warning'].includes(message.type()) && !isExpected) problems.push(message.text())
    })
    await page.addInitScript(recordFetches)

    const app = new Playground(page, playgroundUrl)
    await app.api('POST', '/reset')
    await app.setConditions({ latency: 0 })
    await provide(app)
    expect(problems).toEqual([])
  },
})
