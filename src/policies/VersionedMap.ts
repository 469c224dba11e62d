/** A key and its new value, or a key alone for one that was deleted. */
type Change<K, V> = [key: K, value?: V]

/** A stretch of a map's history: `latest` is `base` after all the `changes`. */
interface Era<K, V> {
  readonly base: ReadonlyMap<K, V>
  readonly changes: Change<K, V>[]
  readonly latest: Map<K, V>
}

/** A map whose snapshots never change. Copying it for each would cost n² in all; this costs n. */
export class VersionedMap<K, V extends object> {
  #era: Era<K, V> = { base: new Map(), changes: [], latest: new Map() }
  #version: ReadonlyMap<K, V> | undefined

  get(key: K): V | undefined {
    return this.#era.latest.get(key)
  }

  /** With no value, deletes the key. */
  set(key: K, value?: V): void {
    const { changes, latest } = this.#era
    // A snapshot keeps its era alive, so an era is never much longer than the map is large.
    if (changes.length > 2 * latest.size + 16) this.#era = { base: latest, changes: [], latest: new Map(latest) }
    this.#era.changes.push([key, value])
    apply(this.#era.latest, [key, value])
    this.#version = undefined
  }

  /** Keeps its identity until the next change. */
  snapshot(): ReadonlyMap<K, V> {
    return (this.#version ??= new MapSnapshot(this.#era))
  }
}

function apply<K, V>(map: Map<K, V>, [key, value]: Change<K, V>): void {
  if (value) map.set(key, value)
  else map.delete(key)
}

class MapSnapshot<K, V> implements ReadonlyMap<K, V> {
  readonly #era: Era<K, V>
  readonly #changeCount: number
  #copy: Map<K, V> | undefined
  readonly size: number

  constructor(era: Era<K, V>) {
    this.#era = era
    this.#changeCount = era.changes.length
    this.size = era.latest.size
  }

  get(key: K): V | undefined {
    return (this.#changeCount === this.#era.changes.length ? this.#era.latest : this.#own()).get(key)
  }

  has(key: K): boolean {
    return !!this.get(key)
  }

  forEach(visit: (value: V, key: K, map: ReadonlyMap<K, V>) => void, self?: unknown): void {
    for (const [key, value] of this) visit.call(self, value, key, this)
  }

  keys(): MapIterator<K> {
    return this.#own().keys()
  }

  values(): MapIterator<V> {
    return this.#own().values()
  }

  entries(): MapIterator<[K, V]> {
    return this.#own().entries()
  }

  [Symbol.iterator](): MapIterator<[K, V]> {
    return this.entries()
  }

  #own(): Map<K, V> {
    if (this.#copy) return this.#copy
    const copy = new Map(this.#era.base)
    for (const change of this.#era.changes.slice(0, this.#changeCount)) apply(copy, change)
    return (this.#copy = copy)
  }
}
