import type { Entry } from '../Entry'
import { fromRow, readContent, toRow, toSaved, type Row, type Saved } from './format'
import { isInRange, type Range } from '../group'
import { idOf, type Address } from '../key'

/**
 * What belongs in storage. It outlasts eviction: a visit that never opens a page must not lose that page's data.
 * Data is serialised only when it is written, and only if it has changed.
 */
export class Archive {
  readonly #rows = new Map<string, Row>()
  readonly #unwritten = new Map<string, Saved>()
  /** What storage has, or is to get, for each entry. */
  #known = new WeakMap<Entry, Saved | undefined>()

  /**
   * Takes in stored text, and returns the entries that `isWanted` accepts. What cannot be used is passed over, and
   * `isOutdated` says that the text should be written again.
   */
  open(
    text: unknown,
    version: unknown,
    isWanted: (row: Row) => boolean,
    hasChanged: (saved: Saved) => boolean,
  ): { entries: Saved[]; isOutdated: boolean } {
    const content = typeof text === 'string' ? orNothing(() => readContent(text)) : undefined
    const rows = content && content.version === version ? content.rows : []
    const entries: Saved[] = []
    let hasTurnedStale = false
    for (const stored of rows) {
      const saved = orNothing(() => (isWanted(stored) ? fromRow(stored) : undefined))
      if (!saved) continue
      const isStale = saved.isStale || hasChanged(saved)
      hasTurnedStale ||= isStale !== saved.isStale
      this.#rows.set(idOf(saved), {
        ...saved,
        isStale: isStale || undefined,
        data: stored.data,
        cursors: stored.cursors,
      })
      entries.push({ ...saved, isStale })
    }
    return { entries, isOutdated: hasTurnedStale || entries.length < (content?.rows.length ?? 0) }
  }

  /** Takes in an entry's data, and returns whether it has changed. */
  update(entry: Entry): boolean {
    const [saved, last] = [toSaved(entry), this.#known.get(entry)]
    const isSame = saved?.updatedAt === last?.updatedAt && saved?.isStale === last?.isStale
    if (isSame && Object.is(saved?.data, last?.data) && saved?.cursors === last?.cursors) return false
    this.#known.set(entry, saved)
    this.#rows.delete(idOf(entry))
    if (saved) this.#unwritten.set(idOf(entry), saved)
    else this.#unwritten.delete(idOf(entry))
    return true
  }

  /** The entry is about to get this from storage, which is no reason to write it back. */
  expect(entry: Entry, saved: Saved): void {
    this.#known.set(entry, saved)
  }

  /** Returns whether anything turned stale. */
  invalidate(target: Range): boolean {
    const fresh = this.#select(target).filter(({ record }) => !record.isStale)
    for (const { records, id, record } of fresh) records.set(id, { ...record, isStale: true })
    return fresh.length > 0
  }

  /** Returns whether there was anything to remove. */
  remove(target: Range): boolean {
    const found = this.#select(target)
    for (const { records, id } of found) records.delete(id)
    return found.length > 0
  }

  clear(): void {
    this.#rows.clear()
    this.#unwritten.clear()
    this.#known = new WeakMap()
  }

  /** The rows to write: the newest `limit` of those that `isWanted` accepts. The others are forgotten. */
  collect(limit: number, isWanted: (row: Row) => boolean): Row[] {
    for (const [id, saved] of this.#unwritten) {
      const row = toRow(saved)
      if (row) this.#rows.set(id, row)
      else this.#rows.delete(id)
    }
    this.#unwritten.clear()
    const newestFirst = [...this.#rows.values()].filter(isWanted).sort((a, b) => b.updatedAt - a.updatedAt)
    const kept = newestFirst.slice(0, limit)
    this.#rows.clear()
    for (const row of kept) this.#rows.set(idOf(row), row)
    return kept
  }

  #select(target: Range): { records: Map<string, Saved | Row>; id: string; record: Saved | Row }[] {
    return [this.#rows, this.#unwritten].flatMap((records: Map<string, Saved | Row>) =>
      (target.hash ? [idOf(target as Address)] : [...records.keys()]).flatMap((id) => {
        const record = records.get(id)
        return record && isInRange(target, record) ? { records, id, record } : []
      }),
    )
  }
}

function orNothing<V>(read: () => V): V | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}
