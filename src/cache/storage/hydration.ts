import { report } from '../../errors/guarded'
import { rejectOption } from '../../policies/checkAmount'
import type { Cache } from '../types'
import { storeOf } from '../createCache'
import { fromRow, readContent, toRow, toSaved, writeContent, type Row, type Saved } from './format'

/**
 * The confirmed data of a cache, as versioned text that is safe inside a `<script>`. An entry that cannot be
 * serialised is skipped and reported.
 *
 * @example
 * await cache.prefetch(user(7))
 * const html = `<script id="cache" type="application/json">${dehydrate(cache)}</script>`
 */
export function dehydrate(cache: Cache): string {
  const rows: Row[] = []
  for (const entry of storeOf(cache).select()) {
    const saved = toSaved(entry)
    const row = saved && toRow(saved)
    if (!row) continue
    rows.push(row)
    // Where a server has a `window`, as in a test, this is how its render knows what the browser will have.
    entry.serverSnapshot ??= saved
  }
  return writeContent({ rows })
}

/**
 * Loads the text of `dehydrate` into a cache, where newer data wins. Damaged text is reported, and loads nothing.
 *
 * @example
 * hydrate(cache, document.getElementById('cache')?.textContent)
 */
export function hydrate(cache: Cache, text: string | null | undefined): void {
  const store = storeOf(cache)
  for (const saved of parseDehydrated(text)) {
    const entry = store.offer(saved)
    // The HTML shows this data, even if the cache has newer.
    if (!(entry.serverSnapshot && entry.serverSnapshot.updatedAt > saved.updatedAt)) entry.serverSnapshot = saved
  }
}

/** The entries of dehydrated text. Damage is reported once, and the entries that are whole are kept. */
export function parseDehydrated(text: unknown): Saved[] {
  if (text === null || text === undefined) return []
  if (typeof text !== 'string') return rejectOption('state', 'the text that dehydrate(cache) returned', text)
  const entries: Saved[] = []
  let damage: unknown
  const attempt = (step: () => unknown): void => {
    try {
      step()
    } catch (error) {
      damage ??= error
    }
  }
  attempt(() => readContent(text).rows.forEach((row) => attempt(() => entries.push(fromRow(row)))))
  if (damage) report('Dehydrated text could not be loaded in full', damage)
  return entries
}
