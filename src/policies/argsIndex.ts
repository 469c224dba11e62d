// Finds a call by its args, however many calls there are. `concurrency: 'once'` asks this for each call.
import { isEqual } from './isEqual'
import { asEntryList, isLive, isObject, isPlainObject } from './kinds'

/** A hash covers so many parts of the args, outermost first. That also ends a cycle. */
const MAX_PARTS = 1000
/** Each level of an index takes four bits of the hash. */
const LEVELS = 4

/** Args, and what `hashArgs` gave for them when the call was made. */
export interface Hashed {
  readonly args: readonly unknown[]
  readonly hash?: number
}

/** An immutable tree with items at its last level. Snapshots share all but the branch that has changed. */
export type ArgsIndex<T> = readonly (T | ArgsIndex<T>)[]

const identities = /* @__PURE__ */ new WeakMap<object, number>()
let lastIdentity = 0

/** A number that is the same for args that `isEqual` accepts, and seldom for others. */
export function hashArgs(args: readonly unknown[]): number {
  let hash = 0
  const parts: unknown[] = [args]
  try {
    for (const part of parts) {
      if (isObject(part)) parts.push(...partsOf(part).slice(0, MAX_PARTS - parts.length))
      const text = isObject(part) || typeof part === 'function' ? ' ' : `${String(part)} `
      for (let index = 0; index < text.length; index++) {
        hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(index), 0x2c1b3c6d)
      }
    }
  } catch {
    // A getter or `toJSON` threw, so these args equal only themselves.
  }
  // A product mixes its high bits best.
  return hash >>> 16
}

function partsOf(value: object): unknown[] {
  if (Array.isArray(value)) return value
  if (isPlainObject(value)) {
    return Object.getOwnPropertyNames(value)
      .sort()
      .flatMap((key) => [key, value[key]])
  }
  if (!isLive(value)) {
    // Members that are objects have no order to go by.
    if (value instanceof Map || value instanceof Set) {
      return [...value.keys()].map((key) => (isObject(key) ? '' : String(key))).sort()
    }
    const content = typeof (value as Date).toJSON === 'function' ? [(value as Date).toJSON()] : asEntryList(value)
    if (content) return content
  }
  if (!identities.has(value)) identities.set(value, ++lastIdentity)
  return [identities.get(value)]
}

/** The oldest item whose args equal these. */
export function findByArgs<T extends Hashed>(index: ArgsIndex<T> | undefined, { args, hash }: Hashed): T | undefined {
  if (hash === undefined) return undefined
  for (let level = 0; level < LEVELS; level++) index = index?.[(hash >> (4 * level)) & 15] as ArgsIndex<T> | undefined
  return (index as T[] | undefined)?.find((item) => isEqual(item.args, args))
}

/** An index in which `change` has replaced the items that have this hash. */
export function withItems<T>(
  index: ArgsIndex<T> = [],
  hash: number,
  change: (items: readonly T[]) => T[],
  levels: number = LEVELS,
): ArgsIndex<T> {
  if (!levels) return change(index as T[])
  const copy = index.slice()
  copy[hash & 15] = withItems(index[hash & 15] as ArgsIndex<T> | undefined, hash >> 4, change, levels - 1)
  return copy
}

export function itemsOf<T>(index: ArgsIndex<T> = []): T[] {
  return (index as unknown[]).flat(LEVELS) as T[]
}
