import { storeOf } from '../../cache/createCache'
import type { AnyResource, Cache } from '../../cache/types'
import { rejectOption } from '../../policies/checkAmount'
import { TabSync } from './TabSync'

/** The options of `syncTabs`. */
export interface SyncTabsOptions {
  /** Tabs with the same name share. Put the user in it, and a version if the shape of the data may change. */
  name: string
  /** The resources to share. Nothing else leaves the tab, or is taken from another. */
  include: readonly AnyResource[]
}

/** What `syncTabs` returns. */
export interface SyncedTabs {
  /** From now on this tab works alone. It keeps the data that it has. */
  readonly stop: () => void
}

/**
 * Shares the resources in `include` with the other tabs of this origin: their confirmed data, invalidations and removals,
 * and one request and one poll for each key. On a server, or without `BroadcastChannel` or Web Locks, it does nothing.
 *
 * @example
 * const tabs = syncTabs(cache, { name: `tabs-${userId}`, include: [issue, issues] })
 */
export function syncTabs(cache: Cache, options: SyncTabsOptions): SyncedTabs {
  const store = storeOf(cache)
  const { name, include } = options ?? {}
  if (typeof name !== 'string' || !name) rejectOption('name', 'a string that the tabs have in common', name)
  if (!Array.isArray(include) || !include.every((each) => typeof each === 'function' && 'definition' in each))
    rejectOption('include', 'an array of resources', include)
  if (store.tabs) throw new Error('This cache is shared with other tabs already. Call stop() on that first.')
  // Node has both too, and there the other caches are other users'.
  const canShare = store.hasTimers && globalThis.BroadcastChannel && globalThis.navigator?.locks
  const sync = canShare ? new TabSync(store, name, new Set(include.map((each: AnyResource) => each.name))) : undefined
  return { stop: () => sync?.stop() }
}
