import { isServer } from '../environment/host'
import type { ChartEvent } from '../machines/request/context'
import type { Cache, CacheOptions } from './Cache'
import { Entry } from './Entry'
import type { Address, Key } from './Key'
import { RecencyList } from './RecencyList'

export const DEFAULT_GC_TIME = 300_000

/** Follows a whole store, as persistence does. */
export interface StoreObserver {
  /** The entry's data may have changed. */
  onChange(entry: Entry): void
  /** Also for keys that have no entry. */
  onInvalidate(name?: string, hash?: string): void
  onClear(): void
}

/** The entries of one cache, and their eviction. */
export class Store {
  readonly cache: Cache
  readonly options: CacheOptions
  readonly isServer: boolean = isServer()
  /** A timer would keep a server's cache alive long after its request. */
  readonly hasTimers: boolean
  readonly observers: Set<StoreObserver> = new Set()
  /** Counts the calls of `clear`, so that data kept elsewhere can tell that it is void. */
  epoch = 0
  private size = 0
  private readonly byName = new Map<string, Map<string, Entry>>()
  private readonly unused = new RecencyList<Entry>()

  constructor(cache: Cache, options: CacheOptions) {
    this.cache = cache
    this.options = options
    this.hasTimers = !this.isServer || !!options.environment
  }

  get maxEntries(): number {
    return this.options.maxEntries ?? 10_000
  }

  find({ name, hash }: Address): Entry | undefined {
    return this.byName.get(name)?.get(hash)
  }

  /** A new entry cannot be evicted until `noteUse` has been called for it. */
  ensure({ name, hash }: Address): Entry {
    let entries = this.byName.get(name)
    if (!entries) this.byName.set(name, (entries = new Map()))
    let entry = entries.get(hash)
    if (!entry) {
      entries.set(hash, (entry = new Entry(this, name, hash)))
      this.size++
    }
    return entry
  }

  /** All entries, or those of one resource or key. */
  select(name?: string, hash?: string): Entry[] {
    if (name === undefined) return [...this.byName.values()].flatMap((entries) => [...entries.values()])
    if (hash === undefined) return [...(this.byName.get(name)?.values() ?? [])]
    const entry = this.find({ name, hash })
    return entry ? [entry] : []
  }

  send(key: Key, event: ChartEvent): void {
    const entry = this.ensure(key)
    entry.send(key, event)
    this.noteUse(entry)
  }

  invalidate(name?: string, hash?: string): void {
    this.observers.forEach((observer) => observer.onInvalidate(name, hash))
    const entries = this.select(name, hash)
    // All turn stale before any reloads, because a task may fetch another key.
    for (const entry of entries) entry.markInvalid()
    for (const entry of entries) entry.handle?.send({ type: 'invalidate' })
  }

  clear(): void {
    this.epoch++
    const entries = this.select()
    // All data goes before any of the user's code runs, so that no callback or task can read some back.
    const handles = entries.map((entry) => entry.empty())
    this.observers.forEach((observer) => observer.onClear())
    for (const entry of entries) entry.watchers.forEach((watcher) => watcher.onClear?.())
    for (const entry of entries) if (!entry.isInUse()) this.evict(entry)
    for (const handle of handles) handle?.dispose()
    for (const entry of entries) entry.restart()
  }

  /** The entry has been used, or has come into or out of use. Out of use, it waits for eviction from now. */
  noteUse(entry: Entry, gcTime: number = entry.key?.definition.options.gcTime ?? DEFAULT_GC_TIME): void {
    this.spare(entry)
    if (!entry.isInUse() && this.find(entry) === entry) {
      this.unused.add(entry)
      if (this.hasTimers) {
        const { environment } = entry
        const timer = environment.setTimeout(() => this.evict(entry), gcTime)
        entry.stopEviction = () => environment.clearTimeout(timer)
      }
    }
    while (this.size > this.maxEntries && this.unused.oldest) this.evict(this.unused.oldest)
  }

  private spare(entry: Entry): void {
    this.unused.delete(entry)
    entry.stopEviction?.()
    entry.stopEviction = undefined
  }

  private evict(entry: Entry): void {
    this.spare(entry)
    if (this.find(entry) !== entry) return
    const entries = this.byName.get(entry.name)!
    entries.delete(entry.hash)
    if (!entries.size) this.byName.delete(entry.name)
    this.size--
    entry.empty()?.dispose()
  }
}
