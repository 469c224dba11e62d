import { isPlainObject } from './kinds'

/** Deeper parts are taken as they come, which keeps the recursion far from any stack limit. */
const MAX_DEPTH = 500

type Container = Record<PropertyKey, unknown>

/** Returns `next`, with each plain part that equals the same part of `previous` replaced by that one. */
export function shareStructure(previous: unknown, next: unknown): unknown {
  if (!previous || previous === next) return next
  try {
    return share(previous, next, new Map(), 0)
  } catch {
    // A cycle, which a copy would break, or a getter that throws.
    return next
  }
}

function share(previous: unknown, next: unknown, shared: Map<unknown, unknown>, depth: number): unknown {
  if (previous === next || typeof next !== 'object') return next
  if (shared.has(next)) {
    const result = shared.get(next)
    if (!result) throw new RangeError()
    return result
  }
  const isArray = Array.isArray(next)
  const isAlike = isArray ? Array.isArray(previous) : isPlainObject(next) && isPlainObject(previous)
  if (!isAlike || depth > MAX_DEPTH) return next

  shared.set(next, undefined)
  const before = previous as Container
  const after = next as Container
  const keysOf = isArray ? Object.keys : Reflect.ownKeys
  const keys = keysOf(after)
  let isSame = keys.length === keysOf(before).length && (!isArray || before.length === after.length)
  let result = after
  for (const key of keys) {
    const hadKey = Object.hasOwn(before, key)
    const value = after[key]
    const part = share(hadKey ? before[key] : undefined, value, shared, depth + 1)
    isSame &&= hadKey && Object.is(part, before[key])
    if (Object.is(part, value)) continue
    if (result === after) result = copyOf(after)
    result[key] = part
  }
  if (isSame) result = before
  shared.set(next, result)
  return result
}

function copyOf(source: Container): Container {
  if (Array.isArray(source)) return Object.assign([], source)
  // Spreading makes `__proto__` an own key of the copy, so assigning to it sets no prototype.
  return Object.getPrototypeOf(source) ? { ...source } : Object.assign(Object.create(null) as Container, source)
}
