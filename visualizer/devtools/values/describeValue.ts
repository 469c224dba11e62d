export type ValueKind = 'string' | 'number' | 'keyword' | 'object' | 'error' | 'note'

/** One level of a value, as text. */
export class Description {
  constructor(
    readonly kind: ValueKind,
    readonly text: string,
    /** How many children the value has. */
    readonly size = 0,
    /** Up to `limit` of them. A captured value may have kept fewer than `size`. */
    readonly children: (limit: number) => Child[] = noChildren,
  ) {}
}

export type Child = [name: string, value: unknown]

const MAX_TEXT = 300

function noChildren(): Child[] {
  return []
}

/** Describes any value in bounded text. It calls no getter among the value's properties, and never throws. */
export function describeValue(value: unknown, maxText: number = MAX_TEXT): Description {
  try {
    return describe(value, maxText)
  } catch {
    return new Description('note', '(unreadable)')
  }
}

function describe(value: unknown, maxText: number): Description {
  if (typeof value === 'string') return new Description('string', quote(value, maxText))
  if (typeof value === 'number') return new Description('number', Object.is(value, -0) ? '-0' : String(value))
  if (typeof value === 'bigint') return new Description('number', `${shorten(String(value), maxText)}n`)
  if (typeof value === 'function') return new Description('note', `function ${shorten(String(value.name))}`.trim())
  if (typeof value !== 'object' || !value) return new Description('keyword', shorten(String(value)))
  if (value instanceof Description) return value

  if (value instanceof Date) return new Description('number', isNaN(+value) ? 'Invalid Date' : value.toISOString())
  if (value instanceof RegExp || value instanceof URL) return new Description('string', shorten(String(value), maxText))
  if (typeof Node !== 'undefined' && value instanceof Node) return new Description('note', describeNode(value))

  const type = shorten(String(Object.getPrototypeOf(value)?.constructor?.name ?? 'Object'))
  if (value instanceof ArrayBuffer) return new Description('note', `${type} (${count(value.byteLength)} bytes)`)
  if (typeof Blob !== 'undefined' && value instanceof Blob) {
    return new Description('note', `${type} (${count(value.size)} bytes)`)
  }
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value)) {
    const { length } = value as unknown[]
    return container('object', `${type}(${count(length)})`, length, (limit) =>
      Array.from({ length: Math.min(limit, length) }, (_, index) => property(value, String(index))),
    )
  }
  if (value instanceof Map || value instanceof Set) {
    return container('object', `${type}(${count(value.size)})`, value.size, (limit) =>
      take<[unknown, unknown]>(value.entries(), limit).map(([key, item], index) => [
        value instanceof Set ? String(index) : describeValue(key, 60).text,
        item,
      ]),
    )
  }
  if (typeof Headers !== 'undefined' && value instanceof Headers) {
    const pairs = [...value]
    return container('object', type, pairs.length, (limit) => pairs.slice(0, limit))
  }

  const keys = Object.keys(value)
  const properties = (limit: number): Child[] => keys.slice(0, limit).map((key) => property(value, key))
  if (!(value instanceof Error)) {
    const text = keys.length
      ? `{ ${shorten(properties(5).map(glimpse).join(', '), 60)}${keys.length > 5 ? ', …' : ''} }`
      : '{}'
    return container('object', type === 'Object' ? text : `${type} ${text}`, keys.length, properties)
  }
  if ('cause' in value && !keys.includes('cause')) keys.push('cause')
  return container('error', shorten(`${value.name}: ${value.message}`, maxText), keys.length, properties)
}

function container(kind: ValueKind, text: string, size: number, children: (limit: number) => Child[]): Description {
  return new Description(kind, text, size, (limit) => {
    try {
      return children(limit)
    } catch {
      return []
    }
  })
}

function property(owner: object, key: string): Child {
  const descriptor = Object.getOwnPropertyDescriptor(owner, key)
  return [shorten(key, 80), descriptor?.get ? new Description('note', '(getter)') : descriptor?.value]
}

function glimpse([name, value]: Child): string {
  return `${name}: ${Object(value) === value ? '…' : describeValue(value, 60).text}`
}

function describeNode(node: Node): string {
  const id = node instanceof Element ? node.getAttribute('id') : null
  return shorten(`<${node.nodeName.toLowerCase()}${id ? `#${id}` : ''}>`)
}

function take<T>(items: Iterable<T>, limit: number): T[] {
  const taken: T[] = []
  for (const item of items) {
    if (taken.length >= limit) break
    taken.push(item)
  }
  return taken
}

function quote(text: string, limit: number): string {
  const quoted = JSON.stringify(text.slice(0, limit))
  return text.length > limit ? `${quoted}… (${count(text.length)} characters)` : quoted
}

function count(amount: number): string {
  return amount < 1000 ? String(amount) : amount.toLocaleString('en')
}

/** Cuts text to `limit` characters. The result is a copy, because a slice keeps all of its source in memory. */
export function shorten(text: string, limit = 80): string {
  return text.length > limit ? `${[...text.slice(0, limit - 1)].join('')}…` : text
}
