import { copyOf, isObject, isPlainObject } from './kinds'

/** Far from any stack limit. Data that goes deeper, as a cycle does, is taken as it comes. */
const MAX_DEPTH = 500
/** A part that took more steps than this is remembered, since many paths may lead to it. */
const COSTLY = 64

type Fields = Record<PropertyKey, unknown>
type Row = { id?: unknown } | null | undefined

/** All that an instance holds, or nothing if that cannot be known. Instances of one class are equal if this is. */
export type ContentOf = (instance: object) => unknown[] | undefined

/** One comparison of old data with new. `results` goes by new part, and then by old part. */
type Walk = readonly [contentOf: ContentOf, results: Map<object, Map<object, unknown>>, prints: Map<unknown, number>]

/** A subclass may add a time zone. */
export const contentOfDate: ContentOf = (value) => (value instanceof Date ? [+value, { ...value }] : undefined)

/**
 * Returns `next`, with each part that equals its counterpart in `previous` replaced by that one. A row's counterpart
 * may be anywhere in its array. Nothing is copied but what holds both old and new parts.
 */
export function shareStructure(previous: unknown, next: unknown, contentOf: ContentOf = contentOfDate): unknown {
  try {
    return previous && isPlain(next) ? share(previous, next, [contentOf, new Map(), new Map()], 0) : next
  } catch {
    // A cycle, which a copy would break, or a getter that throws.
    return next
  }
}

/** Only ever grows, so that comparisons can share it. */
let steps = 0

function share(previous: unknown, next: unknown, walk: Walk, depth: number): unknown {
  const stepsBefore = steps++
  if (Object.is(previous, next)) return previous
  if (!isObject(next) || !isObject(previous)) return next
  if (depth++ > MAX_DEPTH) throw new RangeError()
  const results = walk[1]
  const result =
    results.get(next)?.get(previous) ??
    (isList(next) && isList(previous)
      ? shareRows(previous, next, walk, depth)
      : (Array.isArray(next) ? Array.isArray(previous) : isPlainObject(next) && isPlainObject(previous))
        ? shareFields(previous as Fields, next as Fields, walk, depth)
        : shareInstance(previous, next, walk, depth))
  if (steps - stepsBefore > COSTLY) results.set(next, (results.get(next) ?? new Map()).set(previous, result))
  return result
}

function shareInstance(previous: object, next: object, walk: Walk, depth: number): object {
  const [contentOf] = walk
  const content = Object.getPrototypeOf(previous) === Object.getPrototypeOf(next) && contentOf(previous)
  return content && share(content, contentOf(next), walk, depth) === content ? previous : next
}

function shareFields(previous: Fields, next: Fields, walk: Walk, depth: number): Fields {
  const keys = keysOf(next)
  const oldKeys = keysOf(previous)
  // Is not made, and costs nothing, for as long as all is equal.
  let parts: unknown[] | undefined = keys.length === oldKeys.length ? undefined : []
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index]!
    const hadKey = key === oldKeys[index] || Object.hasOwn(previous, key)
    const old = hadKey && previous[key]
    const part = share(old, next[key], walk, depth)
    if (!hadKey || !Object.is(part, old)) parts ??= keys.slice(0, index).map((key) => previous[key])
    parts?.push(part)
  }
  if (!parts) return previous
  let result = next
  parts.forEach((part, index) => {
    if (!Object.is(part, next[keys[index]!])) (result = result === next ? copyOf(next) : result)[keys[index]!] = part
  })
  return result
}

function shareRows(previous: Row[], next: Row[], walk: Walk, depth: number): unknown[] {
  let byId: Map<unknown, Row> | undefined
  let rows: unknown[] | undefined = previous.length === next.length ? undefined : []
  for (let index = 0; index < next.length; index++) {
    const old = previous[index]
    const row = next[index]
    const hasMoved = row !== old && row?.id !== undefined && row.id !== old?.id
    const moved = hasMoved && (byId ??= new Map(previous.map((row) => [row?.id, row]))).get(row.id)
    const part = share(moved || old, row, walk, depth)
    if (!Object.is(part, old)) rows ??= previous.slice(0, index)
    rows?.push(part)
  }
  if (!rows) return previous
  findMovedRows(previous, rows, walk, depth)
  return rows.every((row, index) => Object.is(row, next[index])) ? next : rows
}

/** Swaps each row that neither its place nor its id has matched for an equal old one that is left over. */
function findMovedRows(previous: unknown[], rows: unknown[], walk: Walk, depth: number): void {
  const left = new Set(previous.filter((old, index) => old !== rows[index] && isObject(old)))
  const unmatched: number[] = []
  rows.forEach((row, index) => row !== previous[index] && !left.delete(row) && unmatched.push(index))
  // One row that changed where it stands has been compared already, and may be large.
  if (unmatched.every((index) => left.size === +left.has(previous[index]))) return

  const byPrint = new Map<number, unknown[]>()
  for (const old of [...left].reverse()) {
    const print = fingerprint(old, walk, depth)
    if (!byPrint.get(print)?.push(old)) byPrint.set(print, [old])
  }
  for (const index of unmatched) {
    const old = byPrint.get(fingerprint(rows[index], walk, depth))?.pop()
    if (share(old, rows[index], walk, depth) === old) rows[index] = old
  }
}

/** A number that is the same for equal values, and almost never for others. */
function fingerprint(value: unknown, walk: Walk, depth: number): number {
  const [contentOf, , prints] = walk
  if (!prints.has(value)) {
    // What has no parts keeps this number, and a cycle ends at it.
    prints.set(value, prints.size)
    const parts = (isPlain(value) ? value : isObject(value) && contentOf(value)) as Fields | undefined
    if (parts && depth++ < MAX_DEPTH) {
      let sum = 0
      // The sine scatters each field. Whole numbers add up alike in any order, as the order of fields does not count.
      for (const key of keysOf(parts)) {
        sum += Math.round(
          1e12 * Math.sin(fingerprint(key, walk, depth) * Math.E + fingerprint(parts[key], walk, depth)),
        )
      }
      prints.set(value, sum)
    }
  }
  return prints.get(value)!
}

const isPlain = (value: unknown): boolean => Array.isArray(value) || isPlainObject(value)

/** It has no holes and no fields of its own. */
const isList = (value: unknown): value is Row[] => Array.isArray(value) && Object.values(value).length === value.length

/** Three times as fast as `Reflect.ownKeys`. */
function keysOf(value: object): PropertyKey[] {
  const symbols = Object.getOwnPropertySymbols(value)
  const names = Object.getOwnPropertyNames(value)
  return symbols.length ? [...names, ...symbols] : names
}
