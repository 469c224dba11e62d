import type { Config } from '../machines/request/context'

/** What the devtools see of an entry. */
export interface EntryView {
  /** The name of the resource. */
  readonly name: string
  /** The arguments as text, without those that `key` leaves out. */
  readonly hash: string
  readonly watcherCount: number
  readonly cache: { invalidate(): void; clear(): void }
  isFresh(): boolean
  invalidate(): void
}

/** The `driver.config` of an entry's actor. It leads to the entry, so that the devtools import no cache code. */
export interface EntryConfig extends Config {
  readonly entry: EntryView
}
