import type { Entry } from './Entry'
import type { Saved } from './format'
import type { Store } from './Store'

/** What travels of an entry, if it has confirmed data. */
export function toSaved(entry: Entry): Saved | undefined {
  const confirmed = entry.confirmed()
  const { name, hash, invalidatedAt } = entry
  return confirmed && { ...confirmed, name, hash, isStale: invalidatedAt !== undefined }
}

/** Offers an entry data from another process, where the newer wins. No watcher hears of it, so a render may do this. */
export function offerSeed(store: Store, saved: Saved, gcTime?: number): Entry {
  const entry = store.ensure(saved)
  const { data, updatedAt, isStale } = saved
  if (updatedAt > Math.max(entry.confirmed()?.updatedAt ?? -Infinity, entry.seedFloor ?? -Infinity)) {
    const now = entry.environment.now()
    entry.seedFloor = updatedAt
    // A clock that runs ahead must not keep data fresh for longer.
    entry.seed = { data, updatedAt: Math.min(updatedAt, now) }
    if (isStale) entry.invalidatedAt ??= now
    else if (updatedAt > entry.invalidatedAt!) entry.invalidatedAt = undefined
  }
  store.noteUse(entry, gcTime)
  return entry
}

/** Tells an entry's actor, if it has one, and its listeners of what was offered. */
export function deliverSeed(entry: Entry): void {
  if (entry.handle) entry.open(entry.key!)
  else entry.notify()
}
