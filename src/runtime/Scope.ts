import type { Inspector } from '../machines/request/types'

/** What a request gets from the providers above it. */
export interface Scope {
  /** Opaque here, so that a request ships no cache code: only resource keys look inside. */
  readonly cache?: unknown
  /** Each keeps its identity for as long as its provider is mounted. */
  readonly inspectors: readonly Inspector[]
  /** Calls back once React has committed what is pending. */
  readonly afterCommit?: (callback: () => void) => void
  /** The same on React 18, where that commit leaves out updates made outside an event. It always calls back. */
  readonly afterUpdates?: (callback: () => void) => void
}

export const rootScope: Scope = { inspectors: [] }
