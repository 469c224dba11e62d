import { asEntryList, isLive, isObject, isPlainObject } from './kinds'

/**
 * Compares args. Data goes by value: arrays, plain objects, dates, maps, sets, `URLSearchParams`, `Headers`, `FormData`
 * and instances with `toJSON`. Live things, and all the rest, go by identity.
 * It keeps its own stack, so neither depth nor a cycle can overflow it.
 */
export function isEqual(first: unknown, second: unknown): boolean {
  const stack = [first, second]
  const met = new Map<object, Set<object>>()
  try {
    while (stack.length) {
      const b = stack.pop()
      const a = stack.pop()
      if (Object.is(a, b)) continue
      if (!isObject(a) || !isObject(b)) return false
      const partners = met.get(a) ?? new Set()
      if (partners.has(b)) continue
      met.set(a, partners.add(b))
      if (!pushParts(a, b, stack)) return false
    }
    return true
  } catch {
    // A getter or `toJSON` threw, which leaves identity.
    return false
  }
}

/** Pushes the pairs that remain to be compared, or returns false if the shapes already differ. */
function pushParts(a: object, b: object, stack: unknown[]): boolean {
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false
    for (let index = 0; index < a.length; index++) stack.push(a[index], b[index])
  } else if (isPlainObject(a)) {
    const keys = Reflect.ownKeys(a)
    if (!isPlainObject(b) || keys.length !== Reflect.ownKeys(b).length) return false
    for (const key of keys) {
      if (!Object.hasOwn(b, key)) return false
      stack.push(a[key], b[key])
    }
  } else if (a.constructor !== b.constructor || isLive(a)) {
    return false
  } else if (a instanceof Map || a instanceof Set) {
    const other = b as typeof a
    if (a instanceof Map) for (const [key, value] of a) if (other.has(key)) stack.push(value, (b as typeof a).get(key))
    // Members that are not the same object pair up in the order of insertion.
    stack.push(entriesOnlyIn(a, other), entriesOnlyIn(other, a))
  } else if (typeof (a as Date).toJSON === 'function') {
    stack.push((a as Date).toJSON(), (b as Date).toJSON())
  } else {
    const list = asEntryList(a)
    if (!list) return false
    stack.push(list, asEntryList(b))
  }
  return true
}

type Collection = Map<unknown, unknown> | Set<unknown>

function entriesOnlyIn(collection: Collection, other: Collection): unknown[] {
  return [...collection.entries()].filter(([key]) => !other.has(key))
}
