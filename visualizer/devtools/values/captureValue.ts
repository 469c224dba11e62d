import { Description, describeValue, type Child } from './describeValue'

const MAX_VALUES = 120
const MAX_CHILDREN = 30
const MAX_TEXT = 120

/**
 * A bounded copy of a value as it is now, which holds no reference to it. It is taken level by level, so that what
 * is left out is the deepest part.
 */
export function captureValue(value: unknown): Description {
  const pending: { source: Description; copies: Child[] }[] = []
  const copy = (item: unknown): Description => {
    const source = describeValue(item, MAX_TEXT)
    if (!source.size) return new Description(source.kind, source.text)
    const copies: Child[] = []
    pending.push({ source, copies })
    return new Description(source.kind, source.text, source.size, readerOf(copies))
  }

  const root = copy(value)
  let left = MAX_VALUES
  for (const { source, copies } of pending) {
    if (left <= 0) break
    for (const [name, child] of source.children(Math.min(left, MAX_CHILDREN))) copies.push([name, copy(child)])
    left -= copies.length
  }
  return root
}

/** Made out here, because a closure made above would share a scope with the original value and keep it alive. */
function readerOf(copies: Child[]): (limit: number) => Child[] {
  return (limit) => copies.slice(0, limit)
}
