import { useContext, useEffect, useInsertionEffect, useMemo, useRef, useState, useSyncExternalStore } from 'react'
import type { ReactElement, ReactNode } from 'react'
import type { Cache } from '../cache/types'
import type { Environment } from '../environment/Environment'
import { rejectOption } from '../policies/checkAmount'
import type { Inspector, Options, ReadOptions, WriteOptions } from '../machines/request/types'
import { isEqual } from '../policies/isEqual'
import { tellInspector } from '../runtime/inspectActor'
import { ScopeContext, withDefaults, type ProviderScope } from './ScopeContext'

/** Options for every call site below a provider. Reads and writes are apart, so that a retry cannot repeat a payment. */
export interface AsyncDefaults {
  reads?: Omit<ReadOptions, 'initialData' | 'label'>
  /** A write polls only if its own options say so. */
  writes?: Omit<WriteOptions, 'initialData' | 'label' | 'poll' | 'optimistic' | 'patches'>
}

/** The props of `AsyncProvider`. Each one that is left out comes from the provider above. */
export interface AsyncProviderProps {
  /** Where resources keep their entries. */
  cache?: Cache
  defaults?: AsyncDefaults
  /** Hears XState's inspection events for every call site below, beside the inspectors of outer providers. */
  inspect?: Inspector
  environment?: Partial<Environment>
  children?: ReactNode
}

/**
 * Gives the hooks below it a cache, default options, an inspector or an environment. It is optional, and a nested
 * one inherits.
 *
 * @example
 * <AsyncProvider defaults={{ reads: { retry: 2 } }}>
 *   <App />
 * </AsyncProvider>
 */
export function AsyncProvider({ cache, inspect, children, ...props }: AsyncProviderProps): ReactElement {
  const outer = useContext(ScopeContext)
  const inspector = useLatestInspector(inspect)
  const afterCommit = useAfterCommit()
  const { defaults, environment = outer.environment } = useEqual(props)

  const scope = useMemo<ProviderScope>(() => {
    for (const key in defaults)
      if (key !== 'reads' && key !== 'writes') rejectOption('defaults', '{ reads, writes }', key)
    const merge = (inherited?: Options, own?: Options): Options | undefined =>
      own || environment ? withDefaults(inherited, { environment, ...own }) : inherited
    return {
      cache: cache ?? outer.cache,
      inspectors: inspector ? [...outer.inspectors, inspector] : outer.inspectors,
      environment,
      afterCommit,
      read: merge(outer.read, defaults?.reads),
      write: merge(outer.write, defaults?.writes && { ...defaults.writes, poll: undefined }),
    }
  }, [outer, cache, inspector, defaults, environment, afterCommit])

  return <ScopeContext.Provider value={scope}>{children}</ScopeContext.Provider>
}

/** Renders the provider, and nothing below it, so as to learn when React has committed all that was pending. */
function useAfterCommit(): (callback: () => void) => void {
  const [store] = useState(() => {
    const waiting: (() => void)[] = []
    let version = 0
    let rerender: (() => void) | undefined
    return {
      waiting,
      getVersion: () => version,
      subscribe: (listener: () => void) => ((rerender = listener), () => (rerender = undefined)),
      request(callback: () => void): void {
        if (!rerender || waiting.push(callback) > 1) return
        version++
        rerender()
      },
    }
  })
  const version = useSyncExternalStore(store.subscribe, store.getVersion, store.getVersion)
  useEffect(() => store.waiting.splice(0).forEach((callback) => callback()), [store, version])
  return store.request
}

/** An inspector of fixed identity that passes each event to the latest `inspect`. */
function useLatestInspector(inspect: Inspector | undefined): Inspector | undefined {
  const latest = useRef(inspect)
  const [inspector] = useState<Inspector>({ next: (event) => tellInspector(latest.current, event) })
  useInsertionEffect(() => {
    latest.current = inspect
  })
  return inspect && inspector
}

/** Inline props are new on every render, and a new context value would render every call site again. */
function useEqual<V>(value: V): V {
  const committed = useRef(value)
  const stable = isEqual(committed.current, value) ? committed.current : value
  useInsertionEffect(() => {
    committed.current = stable
  })
  return stable
}
