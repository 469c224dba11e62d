/** Recent items by owner. There is a cap for all, and one for each owner, so that a busy one crowds out no other. */
export class History<Item> {
  private readonly owners = new Map<Item, object>()
  private readonly lists = new WeakMap<object, Item[]>()
  private weight = 0

  constructor(
    private readonly maxPerOwner: number,
    private readonly maxInAll: number,
    /** How much of `maxInAll` an item takes up. */
    private readonly weigh: (item: Item) => number = () => 1,
  ) {}

  add(owner: object, item: Item): void {
    const list = this.lists.get(owner) ?? []
    this.lists.set(owner, list)
    list.push(item)
    this.owners.set(item, owner)
    this.weight += this.weigh(item)
    if (list.length > this.maxPerOwner) this.drop(owner, 1)
    for (const oldest of this.owners.values()) {
      if (this.weight <= this.maxInAll) break
      this.drop(oldest, 1)
    }
  }

  /** Oldest first. */
  of(owner: object): readonly Item[] {
    return this.lists.get(owner) ?? []
  }

  all(): Item[] {
    return [...this.owners.keys()]
  }

  forget(owner: object): void {
    this.drop(owner, Infinity)
  }

  /** Drops an owner's oldest items. */
  private drop(owner: object, count: number): void {
    for (const item of this.lists.get(owner)?.splice(0, count) ?? []) {
      this.owners.delete(item)
      this.weight -= this.weigh(item)
    }
  }
}
