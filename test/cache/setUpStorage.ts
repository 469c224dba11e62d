import { persistCache, type PersistOptions, type PersistStorage } from 'xstate-async-hooks/core'
import { setUpCache } from './setUpCache'

export const KEY = 'xstate-async-hooks'

/** A storage in memory. An async one answers a few microtasks later, and not while `gate` is pending. */
export function createStorage(kind: string, text?: string) {
  const storage = {
    items: new Map<string, string>(text === undefined ? [] : [[KEY, text]]),
    quota: Infinity,
    writes: 0,
    gate: undefined as Promise<void> | undefined,
    /** Holds the operations that start from now, until the function that it returns is called. */
    hold(): () => void {
      let release: () => void
      storage.gate = new Promise((resolve) => (release = resolve))
      return release!
    },
    getItem: (key: string) => answer(() => storage.items.get(key) ?? null),
    removeItem: (key: string) => answer(() => storage.items.delete(key)),
    setItem: (key: string, value: string) =>
      answer(() => {
        if (value.length > storage.quota) throw new DOMException('Full', 'QuotaExceededError')
        storage.writes++
        storage.items.set(key, value)
      }),
  }
  const answer = <V>(act: () => V): V | Promise<V> =>
    kind === 'sync' ? act() : Promise.resolve(storage.gate).then(act)
  return storage
}

/** Starts an app at that time, with `user` persisted, and fresh until it is invalidated. */
export async function startApp(storage: PersistStorage, options: Partial<PersistOptions> = {}, time = 0) {
  const app = setUpCache({ staleTime: Infinity })
  await app.environment.advance(time)
  const persistence = persistCache(app.cache, { storage, include: [app.user], ...options })
  return { ...app, ...persistence, dataOf: (id: number) => app.cache.read(app.user(id))?.data }
}
