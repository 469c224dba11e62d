import { act, cleanup } from '@testing-library/react'
import fc from 'fast-check'
import { vi } from 'vitest'
import { createCache, createResource, persistCache, type Persistence } from 'xstate-async-hooks'
import type { Mode } from '../../support/modes'
import { createStorage } from '../setUpStorage'
import { Model, type Payload } from './Model'
import { MAX_RENDERS, Page, type PageState, type View, type Wiring } from './Page'
import { checkStep } from './rules'
import { KEYS, Server, ServerError, userOf, type Data, type Exchange, type Key, type Reach } from './Server'

export const POLL = 30_000
export const MAX_ENTRIES = 5
/** Longer than the delay of a write to storage, and than the time that React has to commit. */
export const MOMENT = 1100
/** Each step takes this long, so that a right clock can tell the order of any two. */
const STEP = 10

export interface Setup {
  staleTime: number
  storage: 'sync' | 'async'
}

/** A call of `fetch` or `prefetch`. */
export interface Fetch {
  key: Key
  isSettled: boolean
  data?: Data
}

/** A browser with the app open in it, its server, and the model. */
export class World {
  readonly server = new Server()
  readonly model = new Model()
  readonly storage: ReturnType<typeof createStorage>
  readonly resources
  readonly payloads: Payload[] = []
  /** The steps so far, in words. */
  readonly story: string[] = []
  /** The loads that have begun since the last check. */
  loads: { key: Key; token: string }[] = []
  fetches: Fetch[] = []
  subscriptions: { key: Key; data: Data | undefined; stop(): void }[] = []
  state: PageState = { token: 'Ada#0', watchers: [] }
  wiring!: Wiring
  /** How far the browser's clock is ahead of the true time. */
  clockError = 0
  /** Lets a slow storage answer. */
  releaseStorage?: () => void
  private readonly mode: Mode
  private persistence!: Persistence
  private button!: HTMLElement
  private idCount = 0

  constructor(mode: Mode, { staleTime, storage }: Setup) {
    const define = (name: 'note' | 'feed', poll?: number) =>
      createResource(
        name,
        (context, id: number, token: string) => {
          const key: Key = `${name} ${id}`
          this.loads.push({ key, token })
          this.model.load(key)
          return this.server.receive(context, key, token, this.model.clears)
        },
        { key: (id) => id, staleTime, poll },
      )
    this.mode = mode
    this.storage = createStorage(storage)
    this.resources = { note: define('note'), feed: define('feed', POLL) }
  }

  get cache() {
    return this.wiring.cache
  }

  get user(): string {
    return userOf(this.state.token)
  }

  get views(): View[] {
    return this.state.watchers.flatMap(({ id }) => this.wiring.views.get(id) ?? [])
  }

  nextId(): number {
    return ++this.idCount
  }

  keyOf = (key: Key, token = this.state.token) => {
    const [name, id] = key.split(' ')
    return this.resources[name](Number(id), token)
  }

  groupOf = (key: Key, reach: Reach, token = this.state.token) => {
    const [name, id] = key.split(' ')
    const resource = this.resources[name]
    return { key: this.keyOf(key, token), selection: resource.where((each: number) => each === Number(id)), resource }[
      reach
    ]
  }

  /** The record as the server has it now. */
  truth(key: Key): Data {
    return this.server.read(key, this.user, this.model.clears)
  }

  open(): void {
    const cache = createCache({ maxEntries: MAX_ENTRIES })
    this.persistence = persistCache(cache, { storage: this.storage, include: Object.values(this.resources) })
    this.wiring = {
      cache,
      keyOf: this.keyOf,
      groupOf: this.groupOf,
      send: (context, write) => this.server.receive(context, write.key, write.token, write.clears, write),
      views: new Map(),
      commits: [],
      renderCount: 0,
      caught: new Set(),
      errors: [],
    }
    this.button = this.mode
      .render(<Page wiring={this.wiring} initial={this.state} />)
      .container.querySelector('button')!
  }

  /** Ends all that the page does, as closing it would. Only the storage stays. */
  async close(): Promise<void> {
    this.persistence.stop()
    cleanup()
    await act(async () => this.cache.clear())
    // Clearing the timers also sets the clock back to its start.
    const now = Date.now()
    vi.clearAllTimers().setSystemTime(now)
    this.state = { token: this.state.token, watchers: [] }
    this.server.open = []
    this.loads = []
    this.fetches = []
    this.subscriptions = []
    this.setVisible(true)
    this.setOnline(true)
  }

  /** Does `work` in a click handler, lets `ms` pass, and checks the rules that always hold. */
  async step(words: string | undefined, work?: () => unknown, ms = STEP): Promise<void> {
    if (words) this.story.push(words)
    if (work) {
      this.wiring.onClick = work
      await act(async () => this.button.click())
    }
    await act(() => vi.advanceTimersByTimeAsync(ms))
    // Inside `act`, React 19 does not throttle its retries, and two suspended boundaries can retry each other for ever.
    const suspending = this.state.watchers.filter(({ hook }) => hook === 'useSuspenseResource')
    fc.pre(this.wiring.renderCount <= MAX_RENDERS || suspending.length < 2)
    checkStep(this)
    this.loads = []
    Object.assign(this.wiring, { commits: [], errors: [], renderCount: 0 })
    this.fetches = this.fetches.filter(({ isSettled }) => !isSettled)
    for (const key of KEYS) if (!this.views.some((view) => view.key === key)) this.model.unwatch(key)
  }

  render(change: Partial<PageState>): void {
    this.wiring.setState!((this.state = { ...this.state, ...change }))
  }

  fetch(key: Key, method: 'fetch' | 'prefetch' | 'ensure'): Fetch {
    const fetch: Fetch = { key, isSettled: false }
    this.fetches.push(fetch)
    this.cache[method](this.keyOf(key)).then(
      (data) => {
        // A prefetch does not wait for a write, and its load goes on afterwards.
        if (method === 'prefetch' && this.server.open.some(({ write }) => write)) this.model.of[key].hasSuspended = true
        Object.assign(fetch, { isSettled: true, data })
      },
      () => (fetch.isSettled = true),
    )
    return fetch
  }

  /** A load gives the record as it was when it was asked for, or as it is now. */
  answer(exchange: Exchange, outcome: 'old' | 'current' | 'failure'): void {
    const { server, model } = this
    const { key, write, before, signal } = exchange
    server.open.splice(server.open.indexOf(exchange), 1)
    if (outcome === 'failure') {
      if (!write && !signal.aborted) model.fail(key)
      exchange.reject(new ServerError())
    } else {
      if (write) server.change(key, before.user, write.change)
      // A clear takes the write's patch with it.
      if (write?.clears === model.clears) model.learn(key, [write.change])
      exchange.resolve(outcome === 'old' ? before : server.read(key, before.user, before.clears))
    }
    if (write?.invalidates) model.invalidate(this.truth(key))
  }

  setOnline(isOnline: boolean): void {
    if (navigator.onLine === isOnline) return
    Object.defineProperty(navigator, 'onLine', { value: isOnline, configurable: true })
    window.dispatchEvent(new Event(isOnline ? 'online' : 'offline'))
  }

  setVisible(isVisible: boolean): void {
    if ((document.visibilityState !== 'hidden') === isVisible) return
    Object.defineProperty(document, 'visibilityState', { value: isVisible ? 'visible' : 'hidden', configurable: true })
    document.dispatchEvent(new Event('visibilitychange', { bubbles: true }))
  }
}
