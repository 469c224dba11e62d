// `isStale` changes with time alone, so it is worked out when it is read, and is no part of an entry's snapshot.
import type { ResolvedEnvironment } from '../environment/resolveEnvironment'
import { guarded } from '../errors/guarded'
import { ageOf, type Freshness } from '../policies/freshness'
import type { Entry } from './Entry'
import type { Key } from './key'
import type { ResourceState } from './types'

/** For how many more ms the data stays fresh; 0 if it is stale. */
export function freshFor(known: Freshness, { definition }: Key, clock: ResolvedEnvironment): number {
  const { staleTime } = definition.options
  return staleTime && known.hasData && !known.isInvalidated ? Math.max(0, staleTime - ageOf(known, clock)) : 0
}

export function isStale(entry: Entry, key: Key): boolean {
  return !key.definition.options.staleTime || !freshFor(entry.freshness, key, entry.environment)
}

/** An entry's state with `isStale` as it is now. It keeps its identity while both do. */
export function withStaleness(entry: Entry, key: Key): ResourceState<unknown> {
  const of = entry.getState(entry.args)
  const { lastRead } = entry
  const isStaleNow = isStale(entry, key)
  if (lastRead?.of === of && lastRead.state.isStale === isStaleNow) return lastRead.state
  return (entry.lastRead = { of, state: { ...of, isStale: isStaleNow } }).state
}

/** Calls back when data may have turned stale. It also listens to the page, since timers stand still while a device sleeps. */
export class StaleTimer {
  #timer: unknown
  readonly #stopListening: (() => void) | undefined
  readonly #environment: ResolvedEnvironment
  readonly #wake: () => void

  constructor(environment: ResolvedEnvironment, wake: () => void) {
    this.#environment = environment
    this.#wake = wake
    this.#stopListening = guarded('environment.subscribe', environment.subscribe, wake)
  }

  /** In place of the last wait. */
  wakeAfter(ms: number): void {
    if (this.#timer) this.#environment.clearTimeout(this.#timer)
    this.#timer = this.#environment.setTimeout(this.#wake, ms)
  }

  stop(): void {
    if (this.#timer) this.#environment.clearTimeout(this.#timer)
    this.#stopListening?.()
  }
}
