import { isCancelled } from '../errors/classes'
import { LoopError } from '../errors/LoopError'
import { COMMIT_TIME, type Entry, type EntryOwner } from './Entry'
import { watchOneLoad } from './fetchEntry'
import type { Key } from './key'
import type { Watcher, WatcherScope } from './Watchers'

/** For this long, renders get the failure that one waited for: React tries again by itself, and must not load. */
const FAILURE_TIME = 10_000
const MAX_CANCELS = 50

/** The loads of one store that renders wait for. */
interface Suspensions {
  readonly waits: Map<Entry, Promise<void>>
  /** How the last wait for an entry ended: in this failure, or after so many cancellations in a row. */
  readonly endings: WeakMap<Entry, { error?: unknown; cancels: number }>
  /** Lets go of results whose component may still be waiting for another of its keys. */
  overdue: (() => void)[]
}

const byStore = /* @__PURE__ */ new WeakMap<EntryOwner, Suspensions>()

/** For an entry with no data: throws a recent failure, or loads it, and returns a promise if there is a wait. */
export function requireData(entry: Entry, key: Key, scope: WatcherScope): Promise<void> | undefined {
  const all = byStore.get(entry.store) ?? { waits: new Map(), endings: new WeakMap(), overdue: [] }
  byStore.set(entry.store, all)
  let wait = all.waits.get(entry)
  if (wait) adoptKey(entry, key)
  else throwFailure(entry, all)
  if (!wait) all.waits.set(entry, (wait = new Promise<void>((wake) => void load(entry, key, scope, all, wake))))
  // A task that returns or throws at once has settled by now.
  if (entry.freshness.hasData) return
  throwFailure(entry, all)
  return wait
}

/** A hook that suspends commits nothing, so this is the only way for its new arguments to reach the next load. */
function adoptKey(entry: Entry, key: Key): void {
  if (key.definition.options.key) entry.watchers.key = key
}

function throwFailure(entry: Entry, { endings }: Suspensions): void {
  const { status, error, finishedAt = entry.environment.now() } = entry.context ?? {}
  const ending = endings.get(entry)
  const age = Math.abs(entry.environment.now() - finishedAt)
  if (status === 'error' && age < (ending && ending.error === error ? FAILURE_TIME : COMMIT_TIME)) throw error
  if (ending && ending.cancels >= MAX_CANCELS && age < FAILURE_TIME) {
    throw new LoopError('A load that a component waits for has been cancelled 50 times in a row.')
  }
}

async function load(entry: Entry, key: Key, scope: WatcherScope, all: Suspensions, wake: () => void): Promise<void> {
  const { store, watchers } = entry
  const isSeen = entry.isInUse()
  const streamWatcher: Watcher = { key, options: {}, notify() {} }
  const unsubscribe = entry.subscribe(() => {
    // Stored data may arrive before the answer does.
    if (entry.freshness.hasData) wake()
    if (store.hasTimers && entry.isStreaming() && !entry.watcherCount) entry.join(streamWatcher, 'ifInvalid')
  })
  entry.pendingRenders++

  // Other components must not be updated, nor a provider's inspectors, in the middle of a render.
  void Promise.resolve().then(() => entry.announce(scope))
  try {
    await new Promise((resolve, reject) => {
      const watcher = watchOneLoad(entry, key, { scope: { ...scope, inspectors: [] }, resolve, reject })
      const start = (): unknown => watchers.all.has(watcher) && entry.watch(watcher, 'always')
      watchers.add(watcher)
      if (isSeen) void Promise.resolve().then(start)
      else start()
    })
    all.endings.delete(entry)
  } catch (error) {
    all.endings.set(entry, { error, cancels: isCancelled(error) ? (all.endings.get(entry)?.cancels ?? 0) + 1 : 0 })
  }
  all.waits.delete(entry)
  wake()
  if (!store.hasTimers) return

  // Without this, a component with two slow keys and a short `gcTime` or `staleTime` would load them in turn for ever.
  const release = (): void => {
    if (all.waits.size && !entry.watcherCount) return void all.overdue.push(release)
    entry.pendingRenders--
    unsubscribe()
  }
  const due = [release, ...all.overdue.splice(0)]
  entry.environment.setTimeout(() => {
    watchers.delete(streamWatcher)
    due.forEach((each) => each())
  }, COMMIT_TIME)
}
