import type { AnyMachineSnapshot } from 'xstate'
import type { Entry } from '../../cache/Entry'
import { idOf, type Key } from '../../cache/key'
import type { Store } from '../../cache/Store'
import { loadsOf, type WatcherOptions } from '../../cache/watchEntry'
import type { Loads } from '../../cache/Watchers'
import type { Options } from '../../machines/request/types'
import type { Freshness } from '../../policies/freshness'
import type { ProviderScope } from '../ScopeContext'
import type { Hydrated } from './hydrated'

/** What one render gives a watcher. A server may have no store. */
export interface ResourceProps {
  key: Key | null
  readonly options: WatcherOptions
  /** Not set for the keys that a component mounts with, which load at once, as a read's first args do. */
  debounce: Options['debounce']
  readonly store: Store | undefined
  readonly scope: ProviderScope
  readonly hydrated: Hydrated
  /** The hook suspends, so it never renders without data. */
  readonly suspends?: boolean
  /** Where the entry's chart was when the hook left it. */
  lastSnapshot?: AnyMachineSnapshot
}

type ServerData = Pick<Freshness, 'updatedAt' | 'cursors'> & { readonly data: unknown }

export function machineFor({ key, scope, store }: ResourceProps): Options['machine'] {
  return key?.definition.options.machine ?? scope.read?.machine ?? store?.options.defaults?.reads?.machine
}

/** The data that a server's HTML shows for a key. */
export function serverData(key: Key, { store, hydrated, suspends }: ResourceProps): ServerData | undefined {
  const entry = store?.find(key)
  const { hasData, confirmed, cursors, updatedAt } = entry?.freshness ?? {}
  // If the server's data did not travel, the nearest thing to it is what the render has waited for.
  const inCache = hasData && (store?.isServer || suspends) ? { data: confirmed, cursors, updatedAt } : undefined
  return hydrated?.get(idOf(key))?.saved ?? (store?.isServer ? inCache : (entry?.serverSnapshot ?? inCache))
}

/** Data that a render has waited for is not loaded again as it commits, however long its other keys took. */
export function loadsFor({ options, suspends }: ResourceProps, entry: Entry | undefined): Loads | undefined {
  return suspends && entry?.pendingRenders ? 'ifInvalid' : loadsOf(options)
}
