import { CancelledError } from '../errors/classes'
import type { Entry } from './Entry'
import type { Key } from './Key'
import type { Watcher, WatcherScope } from './Watcher'

/** Gives an entry's fresh data, or watches the entry until a load has ended. */
export function fetchEntry(entry: Entry, key: Key): Promise<unknown> {
  if (!entry.isFresh(key)) return loadEntry(entry, key)
  const { data } = entry.confirmed()!
  entry.key ??= key
  entry.store.noteUse(entry)
  return Promise.resolve(data)
}

/** Starts a load, or shares the one under way. If that is superseded, it waits for the one that took its place. */
export function loadEntry(entry: Entry, key: Key, scope?: WatcherScope): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const { setCount } = entry
    const fail = (error: unknown): void => {
      entry.leave(watcher)
      reject(error)
    }
    const succeed = (): void => {
      entry.leave(watcher)
      resolve(entry.confirmed()?.data)
    }
    const watcher: Watcher = {
      key,
      scope,
      options: {
        onSuccess: succeed,
        onError: fail,
        onCancel(reason) {
          if (reason !== 'cancelled') return
          // Data that was set meanwhile is as good an answer.
          if (entry.setCount > setCount && entry.confirmed()) succeed()
          else fail(new CancelledError(reason))
        },
      },
      // A stream may never end.
      notify: () => entry.isStreaming() && succeed(),
      onClear: () => fail(new CancelledError('cancelled')),
    }
    entry.join(watcher, true)
  })
}
