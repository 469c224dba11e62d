import { shorten } from './describeValue'

/** What is left of the room for a copy, in characters of source or thereabouts. */
export interface Room {
  left: number
}

/** How a kind of object is taken apart into the data that its constructor takes. */
interface Kind {
  readonly type: new (parts: never) => object
  parts(value: object): unknown
}

const MARK = 'NOT COPIED'
const MAX_DEPTH = 50
const LINE = 80

const ids = /* @__PURE__ */ new WeakMap<object, number>()
let lastId = 0

/**
 * A deep copy that `writeData` can write. What is not data becomes a string that says so, and so does a value that
 * does not fit in `room`. It calls no getter, and never throws.
 */
export function copyData(value: unknown, room: Room = { left: Infinity }): unknown {
  const { left } = room
  try {
    return copy(value, room, [])
  } catch {
    const reason = room.left < 0 ? 'a value that is too large' : 'a value that cannot be read'
    room.left = left
    return markOf(reason, value)
  }
}

/** Whether `copyData` has put this in the place of something else. */
export function isMark(value: unknown): boolean {
  return typeof value === 'string' && value.startsWith(`[${MARK}: `)
}

/** The number keeps two things that were not equal from becoming so. */
function markOf(what: string, value?: unknown): string {
  if (Object(value) !== value) return `[${MARK}: ${what}]`
  if (!ids.has(value as object)) ids.set(value as object, ++lastId)
  return `[${MARK}: ${what}, #${ids.get(value as object)}]`
}

function copy(value: unknown, room: Room, outer: readonly object[]): unknown {
  room.left -= 8 + (typeof value === 'string' ? value.length : Array.isArray(value) ? value.length : 0)
  if (room.left < 0) throw new RangeError('There is no room.')
  if (typeof value === 'symbol') return markOf(shorten(String(value)))
  if (typeof value === 'function') return markOf('a function', value)
  if (typeof value !== 'object' || !value) return value
  if (outer.includes(value)) return markOf('a cycle')
  if (outer.length > MAX_DEPTH) return markOf('a value that is too deep', value)

  const inner = (part: unknown): unknown => copy(part, room, [...outer, value])
  const field = (key: string): unknown => {
    const descriptor = Object.getOwnPropertyDescriptor(value, key)
    room.left -= key.length
    return descriptor?.get ? markOf('a getter') : inner(descriptor?.value)
  }
  const fields = (keys: string[]): object => Object.fromEntries(keys.map((key) => [key, field(key)]))

  if (Array.isArray(value)) return Array.from({ length: value.length }, (_, index) => field(String(index)))
  if (value instanceof Error) {
    const keys = [...Object.keys(value), ...(value.cause === undefined ? [] : ['cause'])]
    const own = fields(keys.filter((key) => !['__proto__', 'name', 'message', 'stack'].includes(key)))
    return Object.assign(errorLike(value, String(inner(value.message))), own)
  }
  const kind = kindOf(value)
  if (kind) return new kind.type(inner(kind.parts(value)) as never)
  const prototype = Object.getPrototypeOf(value) as object | null
  if (!prototype || prototype === Object.prototype) return fields(Object.keys(value))
  return markOf(shorten(String(prototype.constructor.name)), value)
}

/** An expression that makes what `copyData` returned. All of its text is inside string literals. */
export function writeData(value: unknown): string {
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'object' || !value) return Object.is(value, -0) ? '-0' : String(value)
  if (Array.isArray(value)) return writeList('[', value.map(writeData), ']')
  if (value instanceof Error) {
    const made = `new ${(Object.getPrototypeOf(value) as Error).name}(${quote(value.message)})`
    return Object.keys(value).length ? `Object.assign(${made}, ${writeData({ ...value })})` : made
  }
  const kind = kindOf(value)
  if (kind) return `new ${kind.type.name}(${writeData(kind.parts(value))})`
  return writeFields(Object.entries(value).map(([key, part]) => [key, writeData(part)]))
}

/** An object literal, from its keys and the source of their values. */
export function writeFields(fields: readonly (readonly [key: string, code: string])[]): string {
  // Written plainly, `__proto__` would set the prototype.
  const keyOf = (key: string): string =>
    key === '__proto__' ? `[${quote(key)}]` : /^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key)
  const items = fields.map(([key, code]) => `${keyOf(key)}: ${code}`)
  return items.length ? writeList('{ ', items, ' }') : '{}'
}

function writeList(open: string, items: readonly string[], close: string): string {
  const line = items.join(', ')
  if (line.length <= LINE && !line.includes('\n')) return open + line + close
  return [open.trim(), ...items.map((item) => `  ${item.replaceAll('\n', '\n  ')},`), close.trim()].join('\n')
}

/** A string literal on one line, so that it is safe in a comment too. */
function quote(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (part) => ({ '\\"': '"', "'": "\\'" })[part] ?? part)
    // Vitest looks for `vi.mock(`, `import.meta` and `@vitest-environment` in the text of a file, strings and all.
    .replace(/[\u2028\u2029]|@(?=(vitest|jest|module)-)|(?<=\b(vi|vitest|import))\./g, (character) => {
      return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
    })
  return `'${escaped}'`
}

function kindOf(value: object): Kind | undefined {
  const kinds: Kind[] = [
    { type: Date, parts: (date: Date) => date.toJSON() ?? NaN },
    { type: URL, parts: String },
    { type: URLSearchParams, parts: String },
    { type: Headers, parts: (headers: Headers) => [...headers] },
    { type: Map, parts: (map: Map<unknown, unknown>) => [...map] },
    { type: Set, parts: (set: Set<unknown>) => [...set] },
  ]
  return kinds.find(({ type }) => value instanceof type)
}

/** An error of the nearest class that a test can name. The chart goes by an error's name and fields. */
function errorLike(error: Error, message: string): Error {
  const Type = [TypeError, RangeError, SyntaxError, ReferenceError].find((type) => error instanceof type) ?? Error
  const like = new Type(message)
  return like.name === error.name ? like : Object.assign(like, { name: String(error.name) })
}
