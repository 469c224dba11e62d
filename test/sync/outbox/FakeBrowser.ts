import { onTestFinished, vi } from 'vitest'
import { createTestEnvironment, type TestEnvironment } from 'xstate-async-hooks/testing'

interface Claim {
  name: string
  tab: FakeTab
  grant(): void
  lose(): void
}

const abortError = () => new DOMException('The lock is gone.', 'AbortError')

/** Tabs on one virtual clock, with Web Locks and `BroadcastChannel` between them. test/e2e shows the real ones. */
export class FakeBrowser {
  readonly environment: TestEnvironment = createTestEnvironment()
  readonly channels = new Set<{ name: string; tab: FakeTab; onmessage?(event: { data: unknown }): void }>()
  readonly messages: unknown[] = []
  /** The first claim of a name holds its lock. */
  claims: Claim[] = []

  constructor() {
    onTestFinished(() => void vi.unstubAllGlobals())
  }

  /** What is made from now on belongs to the new tab. */
  open(): FakeTab {
    const tab = new FakeTab(this)
    vi.stubGlobal('navigator', { locks: tab.locks })
    vi.stubGlobal('BroadcastChannel', tab.Channel)
    return tab
  }

  holderOf(name: string) {
    return this.claims.find((claim) => claim.name === name)
  }

  remove(claim: Claim) {
    const wasHeld = this.holderOf(claim.name) === claim
    this.claims = this.claims.filter((other) => other !== claim)
    if (wasHeld) this.holderOf(claim.name)?.grant()
  }

  post(name: string, message: unknown, from?: object) {
    this.messages.push(message)
    for (const channel of this.channels) {
      if (channel === from || channel.name !== name) continue
      const data = structuredClone(message)
      const deliver = () => this.channels.has(channel) && channel.onmessage?.({ data })
      if (channel.tab.hearsWhileFrozen) queueMicrotask(deliver)
      else channel.tab.deliver(deliver)
    }
  }
}

export class FakeTab {
  readonly environment: TestEnvironment
  readonly Channel: unknown
  readonly locks: unknown
  /** As a page that Chromium has frozen does. */
  hearsWhileFrozen = false
  private isClosed = false
  /** What a frozen tab has yet to run. */
  private backlog?: { task(): void; isTimer?: boolean }[]

  constructor(private readonly browser: FakeBrowser) {
    const { environment } = browser
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    const tab = this
    const cleared = new WeakSet<object>()
    this.environment = {
      ...environment,
      setTimeout(callback, ms) {
        const timer: any = environment.setTimeout(() => tab.run(() => cleared.has(timer) || callback(), true), ms)
        return timer
      },
      clearTimeout: (timer: any) => (cleared.add(timer), environment.clearTimeout(timer)),
      subscribe: (listener) => environment.subscribe((event) => tab.run(() => listener(event))),
    }
    this.Channel = class {
      tab = tab
      constructor(readonly name: string) {
        browser.channels.add(this)
      }
      postMessage(message: unknown) {
        if (tab.isClosed) return
        if (!browser.channels.has(this)) throw new DOMException('The channel is closed.', 'InvalidStateError')
        browser.post(this.name, message, this)
      }
      close() {
        browser.channels.delete(this)
      }
    }
    this.locks = {
      request: (name: string, ...rest: any[]) => this.request(name, rest.length > 1 ? rest[0] : {}, rest.at(-1)),
      query: () => {
        const held = browser.claims.filter((claim) => browser.holderOf(claim.name) === claim)
        return this.receive(Promise.resolve({ held: held.map(({ name, tab }) => ({ name, clientId: tab })) }))
      },
    }
  }

  deliver(task: () => void) {
    queueMicrotask(() => this.run(task))
  }

  /** A promise whose outcome reaches this tab only while it is awake. */
  receive<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve) => {
      const settle = () => this.run(() => resolve(promise))
      promise.then(settle, settle)
    })
  }

  freeze() {
    this.backlog = []
  }

  /** Overdue timers come first, which is the worst order for a tab whose lock has been taken. */
  async wake() {
    const backlog = this.backlog.sort((a, b) => +!a.isTimer - +!b.isTimer)
    this.backlog = undefined
    for (const { task } of backlog) {
      task()
      await this.browser.environment.advance()
    }
  }

  /** With no warning, as in a crash. */
  close() {
    this.isClosed = true
    this.freeze()
    for (const channel of this.browser.channels) if (channel.tab === this) this.browser.channels.delete(channel)
    for (const claim of this.browser.claims) if (claim.tab === this) this.browser.remove(claim)
  }

  private run(task: () => void, isTimer?: boolean) {
    if (this.backlog) this.backlog.push({ task, isTimer })
    else task()
  }

  private request(name: string, { steal, signal }: LockOptions, callback: () => unknown) {
    const { browser } = this
    return new Promise((resolve, reject) => {
      const claim: Claim = {
        name,
        tab: this,
        grant: () =>
          this.deliver(async () => {
            const result = await callback()
            browser.remove(claim)
            resolve(result)
          }),
        lose: () => this.deliver(() => reject(abortError())),
      }
      const holder = browser.holderOf(name)
      if (steal) browser.claims = [claim, ...browser.claims.filter((other) => other !== holder)]
      else browser.claims.push(claim)
      if (steal) holder?.lose()
      if (steal || !holder) claim.grant()
      signal?.addEventListener('abort', () => {
        if (browser.holderOf(name) === claim) return
        browser.remove(claim)
        reject(abortError())
      })
    })
  }
}
