import type { Log } from './Log'

const STORE = 'records'

/** A log in the IndexedDB database `name`. `onLost` is called if the browser, or another tab, closes it. */
export function indexedLog(name: string, onLost: () => void): Log {
  let opened: Promise<IDBDatabase> | undefined
  let failOpening: ((error: unknown) => void) | undefined

  function open(): Promise<IDBDatabase> {
    const opening = new Promise<IDBDatabase>((resolve, reject) => {
      if (!globalThis.indexedDB) throw new Error('There is no IndexedDB here. Give the outbox a "storage".')
      const request = indexedDB.open(name, 1)
      failOpening = reject
      request.onerror = () => reject(request.error)
      request.onupgradeneeded = () => request.result.createObjectStore(STORE, { autoIncrement: true })
      request.onsuccess = () => {
        const database = request.result
        if (opened !== opening) return database.close()
        database.onclose = database.onversionchange = () => {
          database.close()
          opened = undefined
          onLost()
        }
        resolve(database)
      }
    })
    opening.catch(() => (opened = undefined))
    return opening
  }

  /** It commits at once, and so ends with no more help from this page: a tab that is frozen now blocks no other. */
  async function transact<T>(mode: IDBTransactionMode, ask: (store: IDBObjectStore) => IDBRequest[]): Promise<T> {
    const transaction = (await (opened ??= open())).transaction(STORE, mode, { durability: 'strict' })
    const requests = ask(transaction.objectStore(STORE))
    transaction.commit?.()
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(requests.map((request) => request.result) as T)
      transaction.onabort = () => reject(transaction.error)
    })
  }

  return {
    add: async (text) => (await transact<[number]>('readwrite', (store) => [store.add(text)]))[0],
    async readAfter(key) {
      // A server renders with no calls, and has nothing to report until one is made.
      if (!globalThis.indexedDB) return []
      const range = IDBKeyRange.bound(key, Infinity, true)
      const ask = (store: IDBObjectStore): IDBRequest[] => [store.getAllKeys(range), store.getAll(range)]
      const [keys, texts] = await transact<[number[], unknown[]]>('readonly', ask)
      return keys.map((each, index) => [each, texts[index]])
    },
    has: async (key) => (await transact<[number]>('readonly', (store) => [store.count(key)]))[0] > 0,
    remove: (keys) => transact('readwrite', (store) => keys?.map((key) => store.delete(key)) ?? [store.clear()]),
    abandonOpening: () => failOpening?.(new Error('IndexedDB does not open. Another tab may be blocking it.')),
    close: () => void opened?.then((database) => database.close(), Boolean),
  }
}
