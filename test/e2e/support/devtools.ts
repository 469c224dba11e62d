import { text } from 'node:stream/consumers'
import { test as base, expect, type Page } from '@playwright/test'
import { servePage } from './servePage'

/** The panel in a browser, over a page of `test/e2e/pages` and a small API. */
class Devtools {
  /** What the API has received, as `POST /api/todos {"title":"Buy milk"}`. */
  readonly requests: string[] = []
  /** The API answers this many more reads of the to-dos with a 503. */
  failures = 0
  private readonly todos = [{ title: 'Water plants' }]
  close?: () => Promise<void>

  constructor(private readonly page: Page) {}

  get panel() {
    return this.page.getByRole('region', { name: 'Async devtools' })
  }

  get litState() {
    return this.panel.locator('.state[data-active] .name')
  }

  get markedLabels() {
    return this.panel.locator('.trigger[data-marked]')
  }

  get values() {
    return this.panel.getByRole('region', { name: 'Values' })
  }

  list(name: 'Actors' | 'Events' | 'Entries') {
    return this.panel.getByRole('listbox', { name })
  }

  actor(label: string) {
    return this.list('Actors')
      .getByRole('option')
      .filter({ has: this.page.getByTitle(label, { exact: true }).and(this.page.locator('.name')) })
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true })
  }

  async show(view: 'Chart' | 'Timeline' | 'Cache') {
    await this.panel.getByRole('tab', { name: view }).click()
  }

  count(line: string) {
    return this.requests.filter((request) => request.startsWith(line)).length
  }

  async open(file: string) {
    const served = await servePage(file, {
      api: async (request, response) => {
        const body = await text(request)
        this.requests.push(`${request.method} ${request.url} ${body}`.trim())
        if (body) this.todos.push(JSON.parse(body))
        const isTodos = request.url === '/api/todos'
        const status = isTodos && !body && this.failures-- > 0 ? 503 : 200
        response.writeHead(status, { 'content-type': 'application/json' })
        response.end(JSON.stringify(isTodos ? this.todos : { name: 'Ada' }))
      },
    })
    this.close = served.close
    await this.page.goto(served.url)
    await expect(this.litState).toBeVisible()
  }
}

/** Gives each test the panel at 1440 by 900, and fails it on any error or warning in the page. */
export const test = base.extend<{ devtools: Devtools }>({
  viewport: { width: 1440, height: 900 },

  devtools: async ({ page }, provide) => {
    const problems: string[] = []
    page.on('pageerror', (error) => problems.push(error.message))
    page.on('console', (message) => {
      const isProblem = ['error', 'warning'].includes(message.type()) && !message.location().url.includes('/api/')
      if (isProblem) problems.push(message.text())
    })
    const devtools = new Devtools(page)
    await provide(devtools)
    await devtools.close?.()
    expect(problems).toEqual([])
  },
})
