import { idOf, type Address } from './key'

/**
 * When a cache last knew the server's data for a key to have changed. It outlasts entries, so that an old page or an
 * old stored text cannot pass for fresh after an eviction.
 */
export class ChangeLog {
  /** By the id of a key, by the name of a resource, or for everything, by no name. */
  readonly #times = new Map<string | undefined, number>()
  readonly #limit: number

  constructor(limit: number) {
    this.#limit = limit
  }

  add({ name, hash }: Partial<Address>, time: number): void {
    const times = this.#times
    const id = name === undefined || hash === undefined ? name : idOf({ name, hash })
    if (time <= (times.get(id) ?? -Infinity)) return
    times.set(id, time)
    if (times.size <= this.#limit) return
    // To doubt all older data costs only reads.
    let latest = time
    for (const each of times.values()) latest = Math.max(latest, each)
    times.clear()
    times.set(undefined, latest)
  }

  at(address: Address): number {
    const times = this.#times
    if (!times.size) return -Infinity
    const timeOf = (id?: string): number => times.get(id) ?? -Infinity
    return Math.max(timeOf(), timeOf(address.name), timeOf(idOf(address)))
  }
}
