type List<T> = { readonly item: T; readonly rest: List<T> } | undefined

/** An immutable first-in, first-out queue. Snapshots share it, where copying an array would cost n² in all. */
export interface Queue<T> {
  readonly size: number
  readonly oldestFirst?: List<T>
  readonly newestFirst?: List<T>
}

export const emptyQueue: Queue<never> = { size: 0 }

export function push<T>({ size, oldestFirst, newestFirst }: Queue<T>, item: T): Queue<T> {
  return { size: size + 1, oldestFirst, newestFirst: { item, rest: newestFirst } }
}

/** Takes the oldest item of a queue that is not empty. */
export function shift<T>({ size, oldestFirst, newestFirst }: Queue<T>): [item: T, rest: Queue<T>] {
  if (!oldestFirst) {
    for (; newestFirst; newestFirst = newestFirst.rest) oldestFirst = { item: newestFirst.item, rest: oldestFirst }
  }
  return [oldestFirst!.item, { size: size - 1, oldestFirst: oldestFirst!.rest, newestFirst }]
}

/** The items, oldest first. */
export function toArray<T>(queue: Queue<T>): T[] {
  const items: T[] = []
  while (queue.size) [items[items.length], queue] = shift(queue)
  return items
}
