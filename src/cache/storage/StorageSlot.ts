import { hasName } from '../../errors/classes'
import { report } from '../../errors/guarded'
import { MAX_LENGTH, writeContent, type Content, type Row } from './format'

/** Where `persistCache` keeps its text: `localStorage`, React Native's `AsyncStorage`, or anything shaped like them. */
export interface PersistStorage {
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>
  setItem(key: string, value: string): unknown
  removeItem(key: string): unknown
}

/** A promise if there is something to wait for. Sync storage stays sync, for a first render and for a closing page. */
type Waiting = Promise<void> | undefined

/** One key of a storage. Its operations never overlap, so a slow write cannot land after a later one. None throws. */
export class StorageSlot {
  readonly #storage: PersistStorage
  readonly #key: string
  #busy: Waiting

  constructor(storage: PersistStorage, key: string) {
    this.#storage = storage
    this.#key = key
  }

  /** `receive` is called once, with `undefined` if reading fails. */
  read(receive: (text: unknown) => void): Promise<void> {
    const fail = (error: unknown): undefined => {
      report('The stored cache could not be read', error)
      receive(undefined)
    }
    return this.#inTurn(() => settle(() => this.#storage.getItem(this.#key), fail, receive))
  }

  /** `getContent` is called when this write's turn has come, and gives nothing if nothing has changed by then. */
  write(getContent: () => Content | undefined, onFailure: () => void): Promise<void> {
    return this.#inTurn(() => {
      const content = getContent()
      return content && this.#put(content, onFailure)
    })
  }

  #put({ version, rows }: Content, onFailure?: () => void): Waiting {
    const storage = this.#storage
    const key = this.#key
    const save = (): unknown => {
      if (!rows.length) return storage.removeItem(key)
      const text = writeContent({ version, rows })
      if (text.length <= MAX_LENGTH) return storage.setItem(key, text)
      throw Object.assign(new RangeError('It is longer than 50 million characters.'), { name: 'QuotaExceededError' })
    }
    return settle(save, (error) => {
      if (onFailure) report('The cache could not be stored in full', error)
      onFailure?.()
      // One large entry must not keep all the others out of a full store.
      const fewer = hasName(error, 'QuotaExceededError') ? smallerHalf(rows) : []
      // If none can be written, the old text goes: it may hold data as fresh that has since changed.
      return rows.length ? this.#put({ version, rows: fewer }) : undefined
    })
  }

  #inTurn(operation: () => Waiting): Promise<void> {
    const busy = this.#busy ? this.#busy.then(operation) : operation()
    if (!busy) return Promise.resolve()
    return (this.#busy = busy).then(() => {
      if (this.#busy === busy) this.#busy = undefined
    })
  }
}

function settle(call: () => unknown, fail: (error: unknown) => Waiting, receive?: (value: unknown) => void): Waiting {
  let result
  try {
    result = call()
  } catch (error) {
    return fail(error)
  }
  if (typeof (result as Partial<PromiseLike<unknown>> | undefined)?.then !== 'function') return void receive?.(result)
  return Promise.resolve(result).then(receive, fail)
}

/** The smallest rows, up to half the size of them all. */
function smallerHalf(rows: Row[]): Row[] {
  const sized = rows.map((row) => ({ row, size: JSON.stringify(row).length })).sort((a, b) => a.size - b.size)
  let room = sized.reduce((total, { size }) => total + size, 0) / 2
  return sized.filter(({ size }) => (room -= size) >= 0).map(({ row }) => row)
}
