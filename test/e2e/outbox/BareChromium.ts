import { spawn } from 'node:child_process'
import { EventEmitter, once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Readable, Writable } from 'node:stream'
import { chromium } from '@playwright/test'
import { launchOptions } from '../support/chromium'

/** Chromium without Playwright, which keeps every page visible, and so never lets the browser freeze one. */
export class BareChromium {
  private readonly profile = mkdtempSync(join(tmpdir(), 'bare-chromium-'))
  private readonly process = spawn(
    launchOptions.executablePath ?? chromium.executablePath(),
    [
      ...launchOptions.args!,
      '--headless',
      '--no-sandbox',
      '--remote-debugging-pipe',
      `--user-data-dir=${this.profile}`,
    ],
    { stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'] },
  )
  private readonly answers = new EventEmitter()
  private lastId = 0

  constructor() {
    let rest = ''
    ;(this.process.stdio[4] as Readable).setEncoding('utf8').on('data', (chunk) => {
      const messages = (rest + chunk).split('\0')
      rest = messages.pop()
      for (const message of messages.map((text) => JSON.parse(text))) this.answers.emit(`${message.id}`, message)
    })
  }

  async open(url: string) {
    const { targetId } = await this.send('Target.createTarget', { url })
    const { sessionId } = await this.send('Target.attachToTarget', { targetId, flatten: true })
    const send = (method: string, params: object) => this.send(method, params, sessionId)
    return {
      evaluate: async (expression: string) =>
        (await send('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true })).result.value,
      setLifecycle: (state: 'frozen' | 'active') => send('Page.setWebLifecycleState', { state }),
    }
  }

  async close() {
    const exited = once(this.process, 'exit')
    void this.send('Browser.close')
    await exited
    rmSync(this.profile, { recursive: true, force: true, maxRetries: 5 })
  }

  private async send(method: string, params?: object, sessionId?: string): Promise<any> {
    const id = ++this.lastId
    ;(this.process.stdio[3] as Writable).write(`${JSON.stringify({ id, method, params, sessionId })}\0`)
    const [{ result, error }] = await once(this.answers, `${id}`)
    if (error) throw new Error(`${method}: ${error.message}`)
    return result
  }
}
