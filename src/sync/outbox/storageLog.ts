import type { PersistStorage } from '../../cache/storage/StorageSlot'
import type { Log } from './Log'

type Rows = [key: number, text: string][]

/** A log in one item of a `PersistStorage`: a line for each record, so that damage to one costs no other. */
export function storageLog(name: string, storage: PersistStorage): Log {
  let last: Promise<unknown> = Promise.resolve()
  let lastKey = 0

  /** It reads the item each time, and so keeps what another tab has written, unless both write at the same moment. */
  function withRows<T>(use: (rows: Rows) => T | Promise<T>): Promise<T> {
    const result = last.then(async () => use(parse((await storage.getItem(name)) ?? '')))
    last = result.catch(() => {})
    return result
  }

  const write = (rows: Rows): unknown =>
    rows.length ? storage.setItem(name, rows.map((row) => row.join(' ')).join('\n')) : storage.removeItem(name)

  return {
    add: (text) =>
      withRows(async (rows) => {
        // An empty store remembers no key, so the time keeps keys rising from one tab to the next.
        const key = (lastKey = Math.max(Date.now(), lastKey + 1, (rows.at(-1)?.[0] ?? 0) + 1))
        await write([...rows, [key, text]])
        return key
      }),
    readAfter: (after) =>
      withRows((rows) => {
        lastKey = Math.max(lastKey, after)
        return rows.filter(([key]) => key > after)
      }),
    has: (wanted) => withRows((rows) => rows.some(([key]) => key === wanted)),
    remove: (keys) => withRows((rows) => write(rows.filter(([key]) => keys?.includes(key) === false))),
  }
}

function parse(item: string): Rows {
  let key = 0
  return (item.match(/[^\r\n]+/g) ?? []).map((line) => {
    const [, given, text = ''] = /^(?:([\d.]{1,20}) )?([^]*)/.exec(line) as RegExpExecArray
    // A line that has lost its key stays just behind the one before it.
    key = Number(given) > key ? Number(given) : key + 1 / 256
    return [key, text]
  })
}
