import { copyOf, isObject, isPlainObject } from './kinds'

/** Far from any stack limit. Data that goes deeper, as a cycle does, is taken as it comes. */
const MAX_DEPTH = 500
/** A part that took more steps than this is remembered, since many paths may lead to it. */
const COSTLY = 64
/** Of the old rows that have a row's fingerprint, so many are compared with it. */
const MAX_CANDIDATES = 8

type Fields = Record<PropertyKey, unknown>

/** All that an instance holds, or nothing if that cannot be known. Instances of one class are equal if this is. */
export type ContentOf = (instance: object) => unknown[] | undefined

/** One comparison of old data with new. */
interface Walk {
  readonly contentOf: ContentOf
  /** By new part, and then by old part. */
  readonly results: Map<object, Map<object, unknown>>
  readonly fingerprints: Map<object, number>
  steps: number
}

/** A subclass may add a time zone. */
export const contentOfDate: ContentOf = (value) => (value instanceof Date ? [+value, { ...value }] : undefined)

/**
 * Returns `next`, with each part that equals its counterpart in `previous` replaced by that one. A row's counterpart
 * may be anywhere in its array. Nothing is copied but what holds both old and new parts.
 */
export function shareStructure(previous: unknown, next: unknown, contentOf: ContentOf = contentOfDate): unknown {
  if (!previous || previous === next || !(Array.isArray(next) || isPlainObject(next))) return next
  try {
    return share(previous, next, { contentOf, results: new Map(), fingerprints: new Map(), steps: 0 }, 0)
  } catch {
    // A cycle, which a copy would break, or a getter that throws.
    return next
  }
}

function share(previous: unknown, next: unknown, walk: Walk, depth: number): unknown {
  if (previous === next || !isObject(next) || !isObject(previous)) return next
  if (depth > MAX_DEPTH) throw new RangeError()
  const { results, steps } = walk
  const known = results.get(next)?.get(previous)
  if (known) return known

  let result: unknown = next
  if (isList(next) && isList(previous)) {
    result = shareRows(previous, next, walk, depth + 1)
  } else if (Array.isArray(next) ? Array.isArray(previous) : isPlainObject(next) && isPlainObject(previous)) {
    result = shareFields(previous as Fields, next as Fields, walk, depth + 1)
  } else if (Object.getPrototypeOf(previous) === Object.getPrototypeOf(next)) {
    const content = walk.contentOf(previous)
    if (content && share(content, walk.contentOf(next), walk, depth + 1) === content) result = previous
  }
  if (walk.steps - steps > COSTLY) results.set(next, (results.get(next) ?? new Map()).set(previous, result))
  return result
}

function shareFields(previous: Fields, next: Fields, walk: Walk, depth: number): Fields {
  const keys = keysOf(next)
  const oldKeys = keysOf(previous)
  walk.steps += keys.length
  // Stays empty, and costs nothing, for as long as all is equal.
  let parts: unknown[] | undefined = keys.length === oldKeys.length ? undefined : []
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as PropertyKey
    const hadKey = key === oldKeys[index] || Object.hasOwn(previous, key)
    const old = hadKey ? previous[key] : undefined
    const part = share(old, next[key], walk, depth)
    if (!hadKey || !Object.is(part, old)) parts ??= keys.slice(0, index).map((key) => previous[key])
    parts?.push(part)
  }
  if (!parts) return previous
  let result = next
  for (const [index, key] of keys.entries()) {
    if (Object.is(parts[index], next[key])) continue
    if (result === next) result = copyOf(next)
    result[key] = parts[index]
  }
  return result
}

function shareRows(previous: unknown[], next: unknown[], walk: Walk, depth: number): unknown[] {
  walk.steps += next.length
  let byId: Map<unknown, unknown> | undefined
  let rows: unknown[] | undefined = previous.length === next.length ? undefined : []
  for (let index = 0; index < next.length; index++) {
    let old = previous[index]
    const id = idOf(next[index])
    if (id !== undefined && id !== idOf(old)) old = (byId ??= new Map(previous.map((row) => [idOf(row), row]))).get(id)
    const row = share(old ?? previous[index], next[index], walk, depth)
    if (!Object.is(row, previous[index])) rows ??= previous.slice(0, index)
    rows?.push(row)
  }
  if (!rows) return previous
  findMovedRows(previous, rows, walk, depth)
  return rows.every((row, index) => Object.is(row, next[index])) ? next : rows
}

/** Swaps each row that neither its place nor its id has matched for an equal old one that is left over. */
function findMovedRows(previous: unknown[], rows: unknown[], walk: Walk, depth: number): void {
  const changed = [...rows.keys()].filter((index) => rows[index] !== previous[index] && isObject(rows[index]))
  const left = new Set(previous.filter((old, index) => old !== rows[index] && isObject(old)))
  const unmatched = changed.filter((index) => !left.delete(rows[index]))
  // One row that changed where it stands has been compared already, and may be large.
  if (unmatched.every((index) => left.size === +left.has(previous[index]))) return

  const byFingerprint = new Map<number, unknown[]>()
  for (const old of [...left].reverse()) {
    const print = fingerprint(old, walk, depth)
    if (!byFingerprint.get(print)?.push(old)) byFingerprint.set(print, [old])
  }
  for (const index of unmatched) {
    const candidates = byFingerprint.get(fingerprint(rows[index], walk, depth)) ?? []
    const match = candidates
      .slice(-MAX_CANDIDATES)
      .reverse()
      .find((old) => share(old, rows[index], walk, depth) === old)
    if (match) rows[index] = candidates.splice(candidates.lastIndexOf(match), 1)[0]
  }
}

/** A number that is the same for equal values, and seldom for others. */
function fingerprint(value: unknown, walk: Walk, depth: number): number {
  let print = 0
  if (!isObject(value)) {
    const text = typeof value === 'function' ? '' : String(value)
    for (let index = 0; index < text.length; index++) print = mix(print + text.charCodeAt(index))
    return print
  }
  const known = walk.fingerprints.get(value)
  if (known !== undefined || depth > MAX_DEPTH) return known ?? 0
  walk.fingerprints.set(value, 0)
  const parts = Array.isArray(value) || isPlainObject(value) ? value : (walk.contentOf(value) ?? [])
  // A sum, since the order of fields does not count.
  for (const [key, part] of Object.entries(parts)) {
    print = (print + mix(mix(fingerprint(key, walk, 0)) + fingerprint(part, walk, depth + 1))) | 0
  }
  walk.fingerprints.set(value, print)
  return print
}

const mix = (bits: number): number => Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d)

const idOf = (row: unknown): unknown => (isPlainObject(row) ? row.id : undefined)

/** It has no holes and no fields of its own. */
const isList = (value: unknown): value is unknown[] =>
  Array.isArray(value) && Object.values(value).length === value.length

/** Several times as fast as `Reflect.ownKeys`. */
function keysOf(value: object): PropertyKey[] {
  const symbols = Object.getOwnPropertySymbols(value)
  const names = Object.getOwnPropertyNames(value)
  return symbols.length ? [...names, ...symbols] : names
}
