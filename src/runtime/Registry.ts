import { isServer, type Weak } from '../environment/host'
import { currentTick } from '../environment/tick'
import type { Driver, Supervisor } from '../machines/request/effects/Driver'
import type { Options } from '../machines/request/types'

/** An answer is part of a burst if it comes within so many ms of the last, while more than so many are awaited. */
const BURST_GAP = 50
const BURST_SIZE = 10

/**
 * The requests that belong to one cache. It is apart from the cache, so that a request ships no cache code, and so that
 * the default cache, which is made late, still finds the requests that came before it.
 */
export class Registry implements Supervisor {
  /** Those that may hold data, at rest too. They are not kept alive. */
  readonly members: Set<Weak<object>> = new Set()
  /** The cache's defaults for each kind of request. */
  read?: Options
  write?: Options
  // The cache sets these only while it needs them.
  tracker?: Supervisor['tracker']
  emit?: Supervisor['emit']
  hold?: Supervisor['hold']
  #pruneAt = 0
  #running = 0
  #answeredAt = -Infinity

  count({ environment }: Driver, isRunning: boolean): void {
    const last = this.#answeredAt
    if (isRunning) this.#running++
    else if (--this.#running > BURST_SIZE && (this.#answeredAt = environment.now()) - last < BURST_GAP)
      currentTick().isBurst = true
  }

  add(member: Weak<object>): void {
    const { members } = this
    if (members.add(member).size < this.#pruneAt) return
    for (const each of members) if (!each.deref()) members.delete(each)
    this.#pruneAt = 2 * members.size + 1000
  }
}

/** A cache that `createCache` has made. */
export interface AnyCache {
  /** Not for apps. */
  readonly '~store': unknown
}

/** The option of a request that has no provider above it. */
export interface CacheOption {
  /** The cache that it belongs to, in place of the default one. Read once. */
  cache?: AnyCache
}

let defaultRegistry: Registry | undefined

/** The registry of a cache, or that of the default one. A server has no default, because its users would share it. */
export function registryOf(cache: unknown): Registry | undefined {
  if (cache) return (cache as { '~store'?: { registry: Registry } })['~store']?.registry
  return isServer() ? undefined : (defaultRegistry ??= new Registry())
}
