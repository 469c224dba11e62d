/** An object literal or parsed JSON, from any realm. */
export function isPlainObject(value: unknown): value is Record<PropertyKey, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return !prototype || !Object.getPrototypeOf(prototype)
}

/** Whether `await` would wait for this value. */
export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as Partial<PromiseLike<T>> | undefined)?.then === 'function'
}

type Opener = () => AsyncIterator<unknown>

/** Hermes has no `Symbol.asyncIterator`. Babel's generators then take the second name, and esbuild's the third. */
function openerOf(value: unknown): Opener | undefined {
  if (typeof value !== 'object' && typeof value !== 'function') return
  const methods = value as Record<PropertyKey, unknown> | null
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
