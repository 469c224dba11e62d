import { useContext, useState, useSyncExternalStore } from 'react'
import { checkFilter, selectRuns } from '../cache/runs'
import type { RunFilter, RunRecord } from '../cache/types'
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
  const [share] = useState(createSharer)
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
  const registry = registryOf(useContext(ScopeContext).cache)
  return useSyncExternalStore(
    subscriberOf(registry),
    () => read(registry),
    () => onServer,
  )
}

type Subscribe = (listener: () => void) => () => void

const subscribers = /* @__PURE__ */ new WeakMap<Registry, Subscribe>()
const never: Subscribe = () => () => {}

function subscriberOf(registry: Registry | undefined): Subscribe {
  const subscribe = registry ? (subscribers.get(registry) ?? createSubscriber(registry)) : never
  if (registry) subscribers.set(registry, subscribe)
  return subscribe
}

/** Notifies a microtask later: a thousand runs that start together then cost one look, and one may start in a render. */
function createSubscriber(registry: Registry): Subscribe {
  const listeners = new Set<() => void>()
  let due: Promise<void> | undefined
  const notify = (): void => {
    due = undefined
    for (const listener of [...listeners]) listener()
  }
  trackerOf(registry).onChange = () => void (listeners.size && (due ??= Promise.resolve().then(notify)))
  return (listener) => {
    listeners.add(listener)
    return () => void listeners.delete(listener)
  }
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
