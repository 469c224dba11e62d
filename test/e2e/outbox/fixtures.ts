import { test as base, expect, type BrowserContext, type Page } from '@playwright/test'
import { servePage } from '../support/servePage'
import { Server } from './Server'

/** What the page puts on its window. */
declare const app: any

export class Tab {
  constructor(
    readonly page: Page,
    readonly name: string,
  ) {}

  run(...notes: string[]): Promise<boolean[]> {
    return this.page.evaluate((notes) => app.run(...notes), notes)
  }

  /** The list as it shows, and then the status of each call in the outbox. */
  expect(text: string) {
    return expect(this.page.locator('#root')).toHaveText(text)
  }

  history(): Promise<string[]> {
    return this.page.evaluate(() => app.history)
  }

  /** Stops the page as a phone does: with no `freeze` event, and with its locks. Returns the way to wake it. */
  async freeze() {
    const session = await this.page.context().newCDPSession(this.page)
    await session.send('Debugger.enable')
    const paused = new Promise((resolve) => session.once('Debugger.paused', resolve))
    await session.send('Runtime.evaluate', { expression: 'void setTimeout(() => { debugger })' })
    await paused
    return () => session.send('Debugger.disable')
  }
}

class Site {
  readonly server = new Server()
  /** What the library has reported, and what nobody caught. */
  readonly problems: string[] = []
  url = ''
  private count = 0

  constructor(private readonly context: BrowserContext) {}

  async open(): Promise<Tab> {
    const page = await this.context.newPage()
    page.on('pageerror', (error) => this.problems.push(`uncaught ${error.message}`))
    page.on('console', (line) => line.text().includes('[xstate-async-hooks]') && this.problems.push(line.text()))
    const name = `tab${++this.count}`
    await page.goto(`${this.url}?${name}`)
    await page.waitForFunction(() => 'app' in window)
    return new Tab(page, name)
  }

  /** A page of the same origin that runs none of the library. */
  async openBlank(): Promise<Page> {
    const page = await this.context.newPage()
    await page.goto(`${this.url}page.css`)
    return page
  }

  /** Serves the page itself with no network, as a service worker would. */
  async keepPageOffline() {
    for (const path of ['', 'page.js', 'page.css']) {
      const response = await this.context.request.get(this.url + path)
      const copy = { headers: response.headers(), body: await response.body() }
      await this.context.route(
        ({ pathname }) => pathname === `/${path}`,
        (route) => route.fulfill(copy),
      )
    }
  }
}

/** Gives each test a server of its own, and fails it on any problem that it has not taken out of `problems`. */
export const test = base.extend<{ site: Site }>({
  site: async ({ context }, provide) => {
    const site = new Site(context)
    const served = await servePage('outbox.ts', { api: site.server.listener })
    site.url = served.url
    await provide(site)
    await served.close()
    expect(site.problems).toEqual([])
  },
})
