/** Recent items by owner. There is a cap for all, and one for each owner, so that a busy one crowds out no other. */
export class History<Item> {
  private readonly owners = new Map<Item, object>()
  private readonly lists = new WeakMap<object, Item[]>()

  constructor(
    private readonly maxPerOwner: number,
    private readonly maxInAll: number,
  ) {}

  add(owner: object, item: Item): void {
    const list = this.lists.get(owner) ?? []
    this.lists.set(owner, list)
    list.push(item)
    this.owners.set(item, owner)
    if (list.length > this.maxPerOwner) this.dropOldestOf(owner)
    else if (this.owners.size > this.maxInAll) this.dropOldestOf(this.owners.values().next().value!)
  }

  /** Oldest first. */
  of(owner: object): readonly Item[] {
    return this.lists.get(owner) ?? []
  }

  all(): Item[] {
    return [...this.owners.keys()]
  }

  forget(owner: object): void {
    for (const item of this.of(owner)) this.owners.delete(item)
    this.lists.delete(owner)
  }

  private dropOldestOf(owner: object): void {
    this.owners.delete(this.lists.get(owner)!.shift()!)
  }
}
