/** Neither a primitive nor a function. */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null
}

/** An object literal or parsed JSON, from any realm. */
export function isPlainObject(value: unknown): value is Record<PropertyKey, unknown> {
  if (!isObject(value)) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype)
}

/** Whether `await` would wait for this value. */
export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as Partial<PromiseLike<T>> | undefined)?.then === 'function'
}

type Opener = () => AsyncIterator<unknown>

/** Hermes has no `Symbol.asyncIterator`. Babel's generators then take the second name, and esbuild's the third. */
function openerOf(value: unknown): Opener | undefined {
  const methods = value as Record<PropertyKey, unknown> | null | undefined
  const opener =
    methods?.[Symbol.asyncIterator] ?? methods?.['@@asyncIterator'] ?? methods?.[Symbol.for('Symbol.asyncIterator')]
  return typeof opener === 'function' ? (opener as Opener) : undefined
}

/** Whether this is a stream, also on an engine with no `Symbol.asyncIterator`. It does not open it. */
export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return !!openerOf(value)
}

/** Opens a stream, also on an engine with no `Symbol.asyncIterator`. */
export function asyncIteratorOf(stream: AsyncIterable<unknown>): AsyncIterator<unknown> {
  return (openerOf(stream) as Opener).call(stream)
}

const SIGNS_OF_LIFE = 'subscribe observe on addListener addEventListener send getSnapshot getState close dispose'

/** Something that can be listened to, sent to or closed, such as an actor. Its `toJSON` names it, but is not its value. */
export function isLive(value: object): boolean {
  return SIGNS_OF_LIFE.split(' ').some((name) => typeof (value as Record<string, unknown>)[name] === 'function')
}

/** The name and entries of a `URLSearchParams`, `Headers` or `FormData`: data that has no fields to show for it. */
export function asEntryList(value: object): [name: string, entries: [string, unknown][]] | undefined {
  const list = value as Headers & { [Symbol.toStringTag]?: string }
  // The tag finds those of another realm, and the class finds React Native's, which have no tag.
  const name = (['URLSearchParams', 'Headers', 'FormData'] as const).find(
    (name) => list[Symbol.toStringTag] === name || list.constructor === globalThis[name],
  )
  if (!name || !list.forEach) return
  const entries: [string, unknown][] = []
  list.forEach((item, key) => entries.push([key, item]))
  return [name, entries]
}

/** What a `URL`, or one of those lists, holds now. They are data, and yet are changed in place. */
export function mutableContentOf(value: unknown): unknown {
  return isObject(value) && Symbol.toStringTag in value && ((value as Partial<URL>).href ?? asEntryList(value))
}

/** A shallow copy of a plain object or an array. */
export function copyOf<T extends object>(source: T): T {
  if (Array.isArray(source)) return Object.assign([], source, { length: source.length })
  // Spreading makes `__proto__` an own key of the copy, so assigning to it sets no prototype.
  return Object.getPrototypeOf(source) ? { ...source } : Object.assign(Object.create(null) as object, source)
}
