import { isServer } from '../environment/host'
import { resolveEnvironment } from '../environment/resolveEnvironment'
import type { ChartEvent } from '../machines/request/context'
import type { Restored } from '../policies/freshness'
import { dispose } from '../runtime/Handle'
import type { Registry } from '../runtime/Registry'
import { ChangeLog } from './ChangeLog'
import { Entry, type EntryOwner, type Tabs } from './Entry'
import { isInGroup, type Group, type Range } from './group'
import type { Address, Key } from './key'
import { PendingPatches } from './PendingPatches'
import type { Cache, CacheOptions } from './types'

export const DEFAULT_GC_TIME = 300_000

/** Follows a whole store, as persistence does. */
export interface StoreObserver {
  /** The entry's data may have changed. */
  onChange(entry: Entry): void
  /** Also for keys that have no entry. */
  onInvalidate?(target: Range): void
  /** Also for keys that have no entry. The data has gone by now, and no load has started yet. */
  onRemove?(target: Range): void
  onClear?(): void
  /** The user is changing. It comes before any write is cancelled, and `onClear` follows. */
  onReset?(): void
}

/** The entries of one cache, and their eviction. */
export class Store implements EntryOwner {
  readonly isServer: boolean = isServer()
  /** A timer would keep a server's cache alive long after its request. */
  readonly hasTimers: boolean
  readonly observers: Set<StoreObserver> = new Set()
  readonly changes: ChangeLog
  readonly patches: PendingPatches = new PendingPatches()
  declare tabs?: Tabs
  /** Counts the calls of `clear`, so that data kept elsewhere can tell that it is void. */
  epoch = 0
  #clearedAt = -Infinity
  #size = 0
  readonly #byName = new Map<string, Map<string, Entry>>()
  /** The ends of the list of unused entries. A `Set` would do, but finding its first item slows down with each delete. */
  #oldest: Entry | undefined
  #newest: Entry | undefined

  constructor(
    readonly cache: Cache,
    readonly options: CacheOptions,
    readonly registry: Registry,
  ) {
    this.hasTimers = !this.isServer || !!options.environment
    this.changes = new ChangeLog(Math.max(this.maxEntries, 1000))
  }

  get maxEntries(): number {
    return this.options.maxEntries ?? 10_000
  }

  find({ name, hash }: Address): Entry | undefined {
    return this.#byName.get(name)?.get(hash)
  }

  /** A new entry cannot be evicted until `touch` has been called for it. */
  ensure({ name, hash }: Address): Entry {
    let entries = this.#byName.get(name)
    if (!entries) this.#byName.set(name, (entries = new Map()))
    let entry = entries.get(hash)
    if (!entry) {
      entries.set(hash, (entry = new Entry(this, name, hash)))
      this.#size++
    }
    return entry
  }

  /** All entries, or those of a range. */
  select({ name, hash, except }: Range = {}): Entry[] {
    if (name === undefined) return [...this.#byName.values()].flatMap((entries) => [...entries.values()])
    if (hash === undefined)
      return [...(this.#byName.get(name)?.values() ?? [])].filter((each) => !except?.has(each.hash))
    const entry = this.find({ name, hash })
    return entry ? [entry] : []
  }

  /** The entries that are known to be in a group. */
  membersOf(group: Group): Entry[] {
    return this.select(group).filter((entry) => isInGroup(group, entry))
  }

  /** All that may be in a group. */
  rangeOf(group: Group): Range {
    const { name, hash, predicate } = group
    const outside = predicate && this.select(group).filter((entry) => isInGroup(group, entry) === false)
    return outside ? { name, except: new Set(outside.map((entry) => entry.hash)) } : { name, hash }
  }

  send(key: Key, event: ChartEvent): void {
    const entry = this.ensure(key)
    // The write has changed data that is only in storage, or in a page that the router keeps.
    if (event.type === 'layer.confirm' && !entry.freshness.hasData) this.markChanged(key)
    entry.send(key, event)
    this.touch(entry)
  }

  /** Restored data, with what the cache knows of changes that it may have missed. */
  withChanges(restored: Address & Restored): Restored {
    // Storage is emptied by a `clear`, but a server's text is not.
    const changedAt = Math.max(this.changes.at(restored), restored.isStored ? -Infinity : this.#clearedAt)
    return changedAt > -Infinity ? { ...restored, changedAt } : restored
  }

  offer(restored: Address & Restored, gcTime?: number): Entry {
    const entry = this.ensure(restored)
    entry.offer(this.withChanges(restored))
    this.touch(entry, gcTime)
    return entry
  }

  invalidate(target: Range = {}): void {
    this.markChanged(target)
    // All turn stale before any task is called, because a task may fetch another key.
    const entries = this.select(target)
    const releases = entries.map((entry) => entry.watchers.holdLoads('invalidate'))
    for (const entry of entries) entry.onInvalidate()
    for (const release of releases) release()
  }

  /** `leastRestarts` counts the loads that follow among a row of restarts. */
  clear(leastRestarts?: number): void {
    this.epoch++
    this.#clearedAt = this.#now()
    this.patches.all.clear()
    this.#drop(
      this.select(),
      (entry) => entry.empty(),
      (observer) => observer.onClear?.(),
      leastRestarts,
    )
  }

  remove(target: Range): void {
    this.changes.add(target, this.#now())
    this.#drop(
      this.select(target),
      (entry) => entry.emptyUnderLayers(),
      (observer) => observer.onRemove?.(target),
    )
  }

  /** The server's data has changed, so what is in storage, or in a page that the router keeps, is out of date. */
  markChanged(target: Range): void {
    this.changes.add(target, this.#now())
    this.observers.forEach((observer) => observer.onInvalidate?.(target))
  }

  onChange(entry: Entry): void {
    // An entry that is being evicted has lost its data, and storage should not.
    if (this.observers.size && this.find(entry) === entry) for (const each of this.observers) each.onChange(entry)
  }

  /** The entry has been used, or has come into or out of use. Out of use, it waits for eviction from now. */
  touch(entry: Entry, gcTime: number = entry.watchers.key?.definition.options.gcTime ?? DEFAULT_GC_TIME): void {
    this.#spare(entry)
    if (!entry.isInUse() && this.find(entry) === entry) {
      entry.older = this.#newest
      if (this.#newest) this.#newest.newer = entry
      else this.#oldest = entry
      this.#newest = entry
      if (this.hasTimers) {
        const { environment } = entry
        const timer = environment.setTimeout(() => this.#evict(entry), gcTime)
        entry.stopEviction = () => environment.clearTimeout(timer)
      }
    }
    while (this.#size > this.maxEntries && this.#oldest) this.#evict(this.#oldest)
  }

  #drop(
    entries: Entry[],
    empty: (entry: Entry) => Entry['handle'],
    notify: (observer: StoreObserver) => void,
    leastRestarts?: number,
  ): void {
    // All data goes before any of the user's code runs, so that no callback or task can read some back.
    const emptied = entries.map((entry) => ({ entry, restarts: entry.handle?.driver.restarts, handle: empty(entry) }))
    this.observers.forEach(notify)
    for (const entry of entries) entry.watchers.all.forEach((watcher) => watcher.onClear?.())
    for (const entry of entries) if (!entry.isInUse()) this.#evict(entry)
    const releases = entries.map((entry) => entry.watchers.holdLoads('clear'))
    for (const { handle } of emptied) if (handle) dispose(handle)
    for (const { entry, restarts } of emptied) {
      for (const watcher of [...entry.watchers.all]) entry.watch(watcher, 'ifInvalid', leastRestarts || restarts)
      entry.notify()
    }
    for (const release of releases) release()
  }

  #now(): number {
    return resolveEnvironment(this.options.environment).now()
  }

  #spare(entry: Entry): void {
    const { older, newer } = entry
    if (!older && entry !== this.#oldest) return
    if (older) older.newer = newer
    else this.#oldest = newer
    if (newer) newer.older = older
    else this.#newest = older
    entry.stopEviction?.()
    entry.older = entry.newer = entry.stopEviction = undefined
  }

  #evict(entry: Entry): void {
    this.#spare(entry)
    const entries = this.#byName.get(entry.name)
    if (entries?.get(entry.hash) !== entry) return
    entries.delete(entry.hash)
    if (!entries.size) this.#byName.delete(entry.name)
    this.#size--
    const { changedAt = -Infinity, confirmedAt = -Infinity } = entry.freshness
    this.changes.add(entry, Math.max(changedAt, confirmedAt))
    const handle = entry.empty()
    if (handle) dispose(handle)
  }
}
