import type { Callbacks, Options } from '../machines/request/types'
import type { Scope } from '../runtime/Scope'
import type { Key } from './Key'

/** What a watcher's providers give it. `read` holds their defaults for reads. */
export interface WatcherScope extends Scope {
  readonly read?: Options
}

/** Somebody who wants an entry loaded: a hook, a `fetch` or a `prefetch`. */
export interface Watcher {
  readonly key: Key
  readonly options: Callbacks<unknown, unknown[]> & Pick<Options, 'poll' | 'reloadOnMount'>
  readonly scope?: WatcherScope
  /** The last call whose `onStart` it has heard. */
  heardCallId?: number
  /** The entry's state may have changed. */
  notify(): void
  /** The entry is being reset. */
  onReset?(): void
  /** The cache is being cleared. */
  onClear?(): void
}
