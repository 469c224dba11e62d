import { randomId } from '../environment/host'
import { asEntryList, isLive, isObject, isPlainObject } from './kinds'

/** A few objects that share their parts can stand for gigabytes of text. */
const MAX_LENGTH = 10_000_000

/** Text in a key is escaped, so a tab can come from nowhere else. */
const LIVE = 'Live\t'

const liveIds = /* @__PURE__ */ new WeakMap<object, string>()

/** A container whose parts are being hashed. */
interface Frame {
  readonly source: object
  readonly parts: ArrayLike<unknown>
  readonly hashes: string[]
  readonly close: (hashes: string[]) => string
  length: number
}

/**
 * Readable text that is the same for equal arguments, and for no others. It is part of the stored formats.
 * It keeps its own stack, so depth cannot overflow it.
 */
export function hashKey(name: string, args: readonly unknown[]): string {
  if (args.length === 1 && !isObject(args[0])) return `(${hashPrimitive(name, args[0])})`
  const stack = [frame(args, args, (hashes) => `(${join(hashes)})`)]
  // An object with no hash yet is one that is still open.
  const met = new Map<object, string>()
  for (;;) {
    let top = stack[stack.length - 1]!
    let hash: string | undefined
    if (top.hashes.length < top.parts.length) {
      const part = top.parts[top.hashes.length]
      hash = isObject(part) ? met.get(part) : hashPrimitive(name, part)
      if (hash === '') refuse(name, 'a cycle')
      if (!hash) {
        // A `toJSON` that always returns a new instance never closes a frame.
        if (stack.length > MAX_LENGTH / 100) refuse(name, 'more than 100,000 levels')
        met.set(part as object, '')
        stack.push(open(name, part as object))
        continue
      }
    } else {
      met.set(top.source, (hash = top.close(top.hashes)))
      stack.pop()
      if (!stack.length) return hash
      top = stack[stack.length - 1]!
    }
    top.hashes.push(hash)
    if ((top.length += hash.length + 1) > MAX_LENGTH) refuse(name, 'more than 10 million characters')
  }
}

/** Whether a hash means the same in another process or visit. One that holds a live thing does not. */
export function canTravel(hash: string): boolean {
  return !hash.includes(LIVE)
}

function hashPrimitive(name: string, value: unknown): string {
  const type = typeof value
  if (type === 'string') return JSON.stringify(value)
  if (type === 'function' || type === 'symbol') refuse(name, `a ${type}`)
  return type === 'bigint' ? `${value as bigint}n` : Object.is(value, -0) ? '-0' : String(value)
}

function open(name: string, value: object): Frame {
  if (Array.isArray(value)) return frame(value, value, (hashes) => `[${join(hashes)}]`)
  if (isPlainObject(value)) {
    const pairs = Reflect.ownKeys(value).flatMap((key) => [key, value[key]])
    return frame(value, pairs, (hashes) => `{${joinPairs(hashes)}}`)
  }
  if (isLive(value)) {
    // Not a counter, which another copy of this module would repeat.
    if (!liveIds.has(value)) liveIds.set(value, randomId())
    return frame(value, [], () => `${LIVE}${liveIds.get(value)}`)
  }
  if (value instanceof Map) return frame(value, [...value].flat(), (hashes) => `Map{${joinPairs(hashes)}}`)
  if (value instanceof Set) return frame(value, [...value], (hashes) => `Set{${join(sort(hashes))}}`)
  if (value instanceof Date) return frame(value, [value.getTime()], ([time]) => `Date(${time})`)
  // The class has no part in it: a minifier gives it one name on the server, and another in the browser.
  const { toJSON } = value as Partial<Date>
  if (typeof toJSON === 'function') return frame(value, [toJSON.call(value)], ([json]) => `JSON(${json})`)
  const list = asEntryList(value)
  if (list) return frame(value, [list[1]], ([entries]) => `${list[0]}${entries}`)
  return refuse(name, `an instance of ${value.constructor?.name || 'a class'} without toJSON`)
}

function frame(source: object, parts: Frame['parts'], close: Frame['close']): Frame {
  return { source, parts, close, hashes: [], length: 0 }
}

/** `Array.join` would copy the inner text again at each level. */
function join(hashes: string[]): string {
  return hashes.reduce((text, hash) => (text ? `${text},${hash}` : hash), '')
}

/** Comparing text copies it, which at each level of a deep key would take gigabytes. So long text goes by its length. */
function sort(hashes: string[]): string[] {
  const rank = (hash: string): number => Math.max(hash.length, 1000)
  return hashes.sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : +(a > b)))
}

function joinPairs(hashes: string[]): string {
  const pairs: string[] = []
  for (let index = 0; index < hashes.length; index += 2) pairs.push(`${hashes[index]}:${hashes[index + 1]}`)
  return join(sort(pairs))
}

function refuse(name: string, what: string): never {
  throw new TypeError(`A key of "${name}" cannot hold ${what}. Pass plain data, or leave it out with the "key" option.`)
}
