import type { Entry } from '../../../src/cache/Entry'
import type { Store, StoreObserver } from '../../../src/cache/Store'
import type { Inspector } from '../../../src/machines/request/types'

/** Once a call site has used a cache, announces its other entries too: those that were prefetched, or set. */
export class CacheFollower implements StoreObserver {
  private readonly stores = new Set<Store>()
  private isStopped = false

  constructor(private readonly inspector: Inspector) {}

  follow(entry: Entry): void {
    const store = entry.store as Store
    if (this.stores.has(store)) return
    this.stores.add(store)
    if (!this.isStopped) this.observe(store)
  }

  /** StrictMode stops the panel and starts it again. */
  resume(): void {
    this.isStopped = false
    this.stores.forEach((store) => this.observe(store))
  }

  /** A cache may outlive the panel. */
  stop(): void {
    this.isStopped = true
    this.stores.forEach((store) => store.observers.delete(this))
  }

  onChange(entry: Entry): void {
    const { handle, watchers, freshness } = entry
    // Data that was set on a new key needs no actor, until there is a panel to show it.
    if (!handle && watchers.key && freshness.changedAt !== undefined) entry.open(watchers.key).ensureStarted()
    entry.announce({ inspectors: [this.inspector] })
  }

  private observe(store: Store): void {
    store.observers.add(this)
    store.select().forEach((entry) => this.onChange(entry))
  }
}
