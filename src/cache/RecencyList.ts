/** A member of a {@link RecencyList}, which holds its own links. */
export interface Linked<Item> {
  older: Item | undefined
  newer: Item | undefined
}

/** Items in order of use. A `Set` would do, but finding its first item slows down with each one deleted. */
export class RecencyList<Item extends Linked<Item>> {
  oldest: Item | undefined
  private newest: Item | undefined

  add(item: Item): void {
    item.older = this.newest
    if (this.newest) this.newest.newer = item
    else this.oldest = item
    this.newest = item
  }

  delete(item: Item): void {
    const { older, newer } = item
    if (!older && item !== this.oldest) return
    if (older) older.newer = newer
    else this.oldest = newer
    if (newer) newer.older = older
    else this.newest = older
    item.older = item.newer = undefined
  }
}
