import type { Entry } from './Entry'
import { loadEntry } from './fetchEntry'
import type { Key } from './Key'
import type { Store } from './Store'
import type { Watcher, WatcherScope } from './Watcher'

/** How long React has to commit a result. Until it does, no hook watches the entry. */
const GRACE = 1000

/** The loads of one store that renders wait for. */
interface Suspensions {
  readonly waits: Map<Entry, Promise<void>>
  /** Lets go of results whose component may still be waiting for another of its keys. */
  overdue: (() => void)[]
}

const byStore = /* @__PURE__ */ new WeakMap<Store, Suspensions>()

/** Loads an entry for a render that cannot go on without it. The promise resolves when there is reason to try again. */
export function suspend(entry: Entry, key: Key, scope: WatcherScope): Promise<void> {
  const { store } = entry
  const suspensions = byStore.get(store) ?? { waits: new Map<Entry, Promise<void>>(), overdue: [] }
  byStore.set(store, suspensions)
  let wait = suspensions.waits.get(entry)
  if (!wait) {
    wait = new Promise((wake) => void load(entry, key, scope, suspensions, wake))
    suspensions.waits.set(entry, wait)
  }
  return wait
}

async function load(entry: Entry, key: Key, scope: WatcherScope, all: Suspensions, wake: () => void): Promise<void> {
  const { store } = entry
  const isHeard = entry.isInUse()
  const keeper: Watcher = { key, options: {}, notify() {} }
  const letGo = entry.hold(() => {
    // Stored data may arrive before the answer does.
    if (entry.confirmed()) wake()
    if (store.hasTimers && entry.isStreaming() && !entry.watchers.size) entry.join(keeper, false)
  })

  // Other components must not hear of this, nor a provider's inspectors, in the middle of a render.
  if (isHeard) await undefined
  const loaded = loadEntry(entry, key, { ...scope, inspectors: [] })
  void Promise.resolve().then(() => entry.announce(scope))
  try {
    await loaded
    entry.freshUntil = entry.environment.now() + GRACE
  } catch {
    // The next render finds the error in the entry.
  }
  all.waits.delete(entry)
  wake()
  if (!store.hasTimers) return

  // Without this, a component with two slow keys and a short `gcTime` would load them in turn for ever.
  const release = (): void => {
    if (all.waits.size && !entry.watchers.size) return void all.overdue.push(release)
    letGo()
  }
  const due = [release, ...all.overdue.splice(0)]
  entry.environment.setTimeout(() => {
    entry.leave(keeper)
    due.forEach((each) => each())
  }, GRACE)
}
