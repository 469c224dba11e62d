import { ChangeLog } from '../../cache/ChangeLog'
import type { Entry, Tabs } from '../../cache/Entry'
import type { Range } from '../../cache/group'
import { idOf } from '../../cache/key'
import type { Store, StoreObserver } from '../../cache/Store'
import { resolveEnvironment } from '../../environment/resolveEnvironment'
import { report } from '../../errors/guarded'
import type { ChartEvent } from '../../machines/request/context'
import { AttemptContext } from '../../machines/request/effects/Attempt'
import type { TaskContext } from '../../machines/request/task'
import { canTravel } from '../../policies/hashKey'
import { isAsyncIterable } from '../../policies/kinds'
import { Channel, type ChangeMessage, type Message } from './Channel'
import { SharedEntry, type Tab } from './SharedEntry'

/** Passes what happens to a store's included entries to the other tabs, and theirs to it. */
export class TabSync implements StoreObserver, Tabs, Tab {
  readonly channel: Channel
  readonly locks: LockManager = navigator.locks
  readonly changes: Tab['changes']
  readonly #entries = new WeakMap<Entry, SharedEntry>()
  readonly #reported = new Set<string>()
  /** The ids of keys that other tabs had data for when this one opened. */
  readonly #elsewhere = new Set<string>()
  /** Until one has answered, or it has waited for that once, it cannot know what the other tabs have. */
  #isNew = true
  /** Another tab's change, which is not sent back. */
  #applying?: Range
  readonly #store: Store
  readonly #included: ReadonlySet<string>

  constructor(store: Store, name: string, included: ReadonlySet<string>) {
    this.#store = store
    this.#included = included
    const limit = Math.max(store.maxEntries, 1000)
    this.changes = { invalidate: new ChangeLog(limit), remove: new ChangeLog(limit) }
    this.channel = new Channel(name, resolveEnvironment(store.options.environment), (each) => this.#receive(each))
    for (const entry of store.select()) {
      const shared = this.#sharedOf(entry, entry.freshness)
      const call = entry.context?.run?.call
      if (call && !call.page) shared?.onRequest(call, call.beganAt)
    }
    store.observers.add((store.tabs = this))
    this.channel.post({ type: 'hello' })
  }

  stop(): void {
    const store = this.#store
    if (!store.observers.delete(this)) return
    store.tabs = undefined
    this.channel.close()
    for (const entry of store.select()) this.#entries.get(entry)?.stop()
  }

  share(entry: Entry, context: TaskContext): Promise<unknown> | undefined {
    const shared = this.#sharedOf(entry)
    const attempt = AttemptContext.attemptOf(context as AttemptContext)
    // A further page is this tab's own wish. The list that it leads to is sent as an edit.
    if (!shared || attempt.call.page) return
    // An extension that acts on a task's result must not be given data that has been through it already.
    if (entry.handle?.options.machine?.states.active?.states['~successPoint'])
      return void shared.onRequest(attempt.call)
    return shared
      .awaitTurn(attempt)
      .then(() => {
        this.#isNew = false
        if (!attempt.isLive) return
        shared.onRequest(attempt.call)
        return entry.watchers.callTask(context, attempt.args)
      })
      .then((result) => (isAsyncIterable(result) && attempt.isLive ? attempt.pump(result) : result))
  }

  onSend(entry: Entry, { type }: ChartEvent): void {
    const shared = type === 'reload' && this.#sharedOf(entry)
    if (shared) shared.reloadedAt = this.channel.tick()
  }

  onChange(entry: Entry): void {
    this.#sharedOf(entry)?.onChange()
  }

  onInvalidate(range: Range): void {
    this.#announce('invalidate', range)
  }

  onRemove(range: Range): void {
    this.#announce('remove', range)
  }

  onClear(): void {
    this.#announce('remove', {})
  }

  mayBeElsewhere(entry: Entry): boolean {
    return this.#elsewhere.delete(idOf(entry)) || this.#isNew
  }

  onCannotTravel({ name }: Entry, error: unknown): void {
    if (!this.#reported.has(name))
      report(`The data of "${name}" cannot be serialised, so each tab loads its own`, error)
    this.#reported.add(name)
  }

  #sharedOf(entry: Entry, seen = noData): SharedEntry | undefined {
    const entries = this.#entries
    if (!entries.has(entry) && this.#included.has(entry.name) && canTravel(entry.hash))
      entries.set(entry, new SharedEntry(entry, this, seen))
    return entries.get(entry)
  }

  #announce(type: ChangeMessage['type'], range: Range): void {
    const { hash, except } = range
    if (range === this.#applying || (hash && !canTravel(hash))) return
    const at = this.channel.tick()
    for (const name of this.#included) {
      if (name !== (range.name ?? name)) continue
      const message = { type, name, hash, except, at }
      this.#log(message)
      this.channel.post(message)
    }
  }

  #log(message: ChangeMessage): void {
    const { type, except, at } = message
    for (const each of except ? this.#store.select(message) : [message]) this.changes[type].add(each, at)
  }

  #receive(message: Message): void {
    const store = this.#store
    if (message.type === 'hello') {
      const ids = store
        .select()
        .flatMap((entry) => (this.#sharedOf(entry) && entry.freshness.hasData ? idOf(entry) : []))
      return this.channel.post({ type: 'have', ids })
    }
    if (message.type === 'have') {
      this.#isNew = false
      return message.ids.forEach((id) => this.#elsewhere.add(id))
    }
    if (!this.#included.has(message.name)) return
    if (message.type === 'data') {
      const entry = store.ensure(message)
      this.#sharedOf(entry)?.receive(message)
      return store.touch(entry)
    }
    if (message.type !== 'ask' && message.type !== 'busy') return this.#apply(message)
    const entry = store.find(message)
    const shared = entry && this.#sharedOf(entry)
    if (message.type === 'ask') shared?.onAsk(message.hasData)
    else shared?.onBusy()
  }

  /** It spares what has been asked of the server since, as all may have been by the time that a frozen tab wakes. */
  #apply(message: ChangeMessage): void {
    const store = this.#store
    const { type, name, hash, at } = message
    const except = new Set(message.except)
    for (const entry of store.select(message)) {
      const { version, requestedAt = 0 } = this.#sharedOf(entry) ?? {}
      const { hasData } = entry.freshness
      if ((hasData && version && version.at > at) || (requestedAt > at && (type === 'invalidate' || !hasData)))
        except.add(entry.hash)
    }
    this.#log(message)
    if (hash === undefined || !except.has(hash)) store[type]((this.#applying = { name, hash, except }))
  }
}

const noData: Entry['freshness'] = { hasData: false, confirmed: undefined, updatedAt: undefined }
