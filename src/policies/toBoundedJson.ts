const MAX_VALUES = 300
const MAX_ENTRIES = 50
const MAX_DEPTH = 8
const MAX_TEXT = 500

const shorten = (text: string): string =>
  text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}… (${text.length} characters)` : text

/** A small copy of any value that JSON can hold. It never throws, and calls none of an object's own getters. */
export function toBoundedJson(root: unknown): unknown {
  const ancestors: object[] = []
  let budget = MAX_VALUES

  function copy(value: unknown): unknown {
    budget--
    if (typeof value !== 'object' || !value) return copyPrimitive(value)
    if (ancestors.includes(value)) return '[circular]'
    ancestors.push(value)
    try {
      return ancestors.length > MAX_DEPTH ? '…' : copyObject(value)
    } catch {
      return '[unreadable]'
    } finally {
      ancestors.pop()
    }
  }

  function copyObject(value: object): unknown {
    if (typeof Node === 'function' && value instanceof Node) return `<${value.nodeName.toLowerCase()}>`
    if (value === globalThis) return '[global object]'
    if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return `[${value.byteLength} bytes]`
    if (Array.isArray(value)) return copyItems(value, value.length)
    if (value instanceof Map || value instanceof Set) return copyItems(value, value.size)
    if (value instanceof Error) return { name: copy(value.name), message: copy(value.message), ...copyFields(value) }
    const { toJSON } = value as { toJSON?: unknown }
    return typeof toJSON === 'function' ? copy(toJSON.call(value)) : copyFields(value)
  }

  function copyItems(items: Iterable<unknown>, size: number): unknown[] {
    const copies = []
    for (const item of items) {
      if (budget <= 0 || copies.length === MAX_ENTRIES) return [...copies, `… ${size - copies.length} more`]
      copies.push(copy(item))
    }
    return copies
  }

  function copyFields(value: object): object {
    const keys = Object.keys(value)
    const entries: [string, unknown][] = []
    for (const key of keys) {
      if (budget <= 0 || entries.length === MAX_ENTRIES) break
      const field = Object.getOwnPropertyDescriptor(value, key)!
      entries.push([shorten(key), copy(field.get ? '[getter]' : field.value)])
    }
    if (entries.length < keys.length) entries.push(['…', `${keys.length - entries.length} more`])
    return Object.fromEntries(entries)
  }

  return copy(root)
}

function copyPrimitive(value: unknown): unknown {
  if (typeof value === 'string') return shorten(value)
  if (typeof value === 'function') return '[function]'
  if (typeof value === 'bigint') return shorten(`${value}n`)
  const isLostInJson = typeof value === 'symbol' || (typeof value === 'number' && !Number.isFinite(value))
  return isLostInJson ? shorten(String(value)) : value
}
