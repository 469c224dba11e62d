import * as React from 'react'
import { checkFilter, selectRuns } from '../cache/runs'
import type { RunFilter, RunRecord } from '../cache/types'
import { currentTick } from '../environment/tick'
import { hasSameFields } from '../runtime/hasSameFields'
import { registryOf, type Registry } from '../runtime/Registry'
import { trackerOf } from '../runtime/RunTracker'
import { ScopeContext } from './ScopeContext'

const noRuns: readonly RunRecord[] = []

/**
 * The runs under way in the cache, and the accepted calls that wait, oldest first.
 *
 * @example
 * const saving = useRuns({ kind: 'write', label: 'save' })
 * return saving.map((run) => <button key={run.runId} onClick={run.cancel}>Stop</button>)
 */
export function useRuns(filter?: RunFilter): readonly RunRecord[] {
  const [share] = React.useState(createSharer)
  return useRecords(filter, (registry) => share(selectRuns(registry, filter)), noRuns)
}

/**
 * How many runs and calls `useRuns` would list, without paused runs and the calls behind them.
 *
 * @example
 * const isBusy = useIsFetching({ isBackground: false }) > 0
 */
export function useIsFetching(filter?: RunFilter): number {
  return useRecords(filter, (registry) => selectRuns(registry, filter, true).length, 0)
}

function useRecords<V>(filter: RunFilter | undefined, read: (registry?: Registry) => V, onServer: V): V {
  checkFilter(filter)
  const registry = registryOf(React.useContext(ScopeContext).cache)
  // With its state the same, React commits that render only if the records have changed.
  const [, renderSoon] = React.useReducer(() => 0, 0)
  const subscribe = React.useCallback(
    // Each look at the store lists all runs. In a burst, one render that React gathers takes the place of many looks.
    (look: () => void) => listen(registry, (isOneOfMany) => (isOneOfMany ? renderSoon() : look())),
    [registry],
  )
  return React.useSyncExternalStore(
    subscribe,
    () => read(registry),
    () => onServer,
  )
}

type Listener = (isOneOfMany: boolean) => void

const listenersOf = /* @__PURE__ */ new WeakMap<Registry, Set<Listener>>()

function listen(registry: Registry | undefined, listener: Listener): () => void {
  const listeners = registry && (listenersOf.get(registry) ?? createListeners(registry))
  listeners?.add(listener)
  return () => void listeners?.delete(listener)
}

/** Notifies a microtask later: a thousand runs that start together then cost one look, and one may start in a render. */
function createListeners(registry: Registry): Set<Listener> {
  const listeners = new Set<Listener>()
  let due: Promise<void> | undefined
  const notify = (isOneOfMany: boolean): void => {
    due = undefined
    for (const listener of [...listeners]) listener(isOneOfMany)
  }
  trackerOf(registry).onChange = () => {
    if (listeners.size) due ??= Promise.resolve(!!currentTick().isBurst).then(notify)
  }
  listenersOf.set(registry, listeners)
  return listeners
}

/** Keeps the identity of the list, and of each record, for as long as they are the same. */
function createSharer(): (next: RunRecord[]) => readonly RunRecord[] {
  let last = noRuns
  return (next) => {
    const known = new Map(last.map((record) => [record.runId, record]))
    const shared = next.map((record) => {
      const old = known.get(record.runId)
      // A read's inline `meta` is a new object in each render, and a new list for it would bring another render.
      return old && hasSameFields(old, { ...record, cancel: old.cancel, meta: old.meta }) ? old : record
    })
    if (shared.length !== last.length || shared.some((record, index) => record !== last[index])) last = shared
    return last
  }
}
