import { CancelledError } from '../errors/classes'
import type { Entry } from './Entry'
import type { Key } from './key'
import type { Watcher, WatcherScope } from './Watchers'

/** Gives an entry's fresh data, or watches it until a load has ended. `onBlocked`: that has to wait for a write. */
export function fetchEntry(entry: Entry, key: Key, onBlocked?: () => void): Promise<unknown> {
  if (entry.isFresh(key)) {
    const { confirmed } = entry.freshness
    entry.watchers.suggest(key)
    entry.store.touch(entry)
    return Promise.resolve(confirmed)
  }
  return new Promise((resolve, reject) => {
    const watcher = watchOneLoad(entry, key, { resolve, reject, onBlocked })
    entry.join(watcher, 'always')
    watcher.notify()
  })
}

interface LoadListener {
  readonly scope?: WatcherScope
  resolve(data: unknown): void
  reject(error: unknown): void
  onBlocked?(): void
}

/** A watcher that leaves when a load has ended. If that is superseded, it waits for the one that took its place. */
export function watchOneLoad(entry: Entry, key: Key, { scope, resolve, reject, onBlocked }: LoadListener): Watcher {
  const end = (settle: (value: unknown) => void, value: unknown): void => {
    entry.watchers.delete(watcher)
    settle(value)
  }
  const watcher: Watcher = {
    key,
    scope,
    options: {},
    onOutcome(outcome) {
      const { confirmed } = entry.freshness
      if (outcome.status === 'success') return end(resolve, confirmed)
      if (outcome.status === 'error') return end(reject, outcome.error)
      if (outcome.reason !== 'cancelled' || entry.context?.run) return
      // Data that was set meanwhile is as good an answer.
      if (outcome.hasNewData) return end(resolve, confirmed)
      end(reject, new CancelledError(outcome.reason))
    },
    notify() {
      // A stream may never end.
      if (entry.isStreaming()) end(resolve, entry.freshness.confirmed)
      else if (onBlocked && entry.isBlocked()) onBlocked()
    },
    onClear: () => end(reject, new CancelledError('cancelled')),
  }
  return watcher
}
