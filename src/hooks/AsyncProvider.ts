import * as React from 'react'
import type { Cache } from '../cache/types'
import type { Environment } from '../environment/Environment'
import type { Kind } from '../machines/request/context'
import type { Inspector, Options } from '../machines/request/types'
import { isEqual } from '../policies/isEqual'
import { byKind, type AsyncDefaults } from '../runtime/defaults'
import { tellInspector } from '../runtime/inspectActor'
import { registryOf } from '../runtime/Registry'
import { Presence } from './binding/Presence'
import { ScopeContext, withDefaults, type ProviderScope } from './ScopeContext'

/** The props of `AsyncProvider`. Each one that is left out comes from the provider above. */
export interface AsyncProviderProps {
  /** The cache that every request below belongs to. */
  cache?: Cache
  defaults?: AsyncDefaults
  /** Receives XState's inspection events for every call site below, beside the inspectors of outer providers. */
  inspect?: Inspector
  environment?: Partial<Environment>
  children?: React.ReactNode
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
export function AsyncProvider({ cache, inspect, children, ...props }: AsyncProviderProps): React.ReactElement {
  const outer = React.useContext(ScopeContext)
  const inspector = useLatestInspector(inspect)
  const afterCommit = useAfterCommit()
  const afterUpdates = useAfterUpdates(afterCommit)
  const { defaults, environment = outer.environment } = useEqual(props)

  const scope = React.useMemo<ProviderScope>(() => {
    const merge = (under?: Options, over?: Options): Options | undefined => (over ? withDefaults(under, over) : under)
    const own = byKind(defaults)
    const provide = (kind: Kind): Options | undefined =>
      merge(outer.provided?.[kind], environment ? { environment, ...own[kind] } : own[kind])
    const provided = { read: provide('read'), write: provide('write') }
    const registry = registryOf(cache ?? outer.cache)
    return {
      cache: cache ?? outer.cache,
      inspectors: inspector ? [...outer.inspectors, inspector] : outer.inspectors,
      environment,
      afterCommit,
      afterUpdates,
      provided,
      withDefaults,
      read: merge(registry?.read, provided.read),
      write: merge(registry?.write, provided.write),
    }
  }, [outer, cache, inspector, defaults, environment, afterCommit, afterUpdates])

  return React.createElement(ScopeContext.Provider, { value: scope }, children)
}

/** Renders the provider, and nothing below it, so as to learn when React has committed all that was pending. */
function useAfterCommit(): (callback: () => void) => void {
  const [store] = React.useState(() => {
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
  const version = React.useSyncExternalStore(store.subscribe, store.getVersion, store.getVersion)
  React.useEffect(() => store.waiting.splice(0).forEach((callback) => callback()), [store, version])
  return store.request
}

type Schedule = (callback: () => void) => void

/**
 * React 18 commits a store's update ahead of state that was set outside an event, as after an `await`. State that an
 * effect sets is committed together with that, and is never part of a transition, which might wait for the callback.
 */
function useAfterUpdates(afterCommit: Schedule): Schedule | undefined {
  const [round, setRound] = React.useState(0)
  const [{ request, flush, presence }] = React.useState(() => {
    const waiting = [] as (() => void)[]
    const nextRound = (): void => setRound((count) => count + 1)
    const flush = (): void => waiting.splice(0).forEach((callback) => callback())
    return {
      request: (callback: () => void) => void (waiting.push(callback) === 1 && afterCommit(nextRound)),
      flush,
      presence: new Presence({ leave: flush }),
    }
  })
  React.useEffect(flush, [flush, round])
  React.useEffect(() => {
    presence.connect()
    return () => presence.disconnect()
  }, [presence])
  return React.version.startsWith('18.') ? request : undefined
}

/** An inspector of fixed identity that passes each event to the latest `inspect`. */
function useLatestInspector(inspect: Inspector | undefined): Inspector | undefined {
  const latest = React.useRef(inspect)
  const [inspector] = React.useState<Inspector>({ next: (event) => tellInspector(latest.current, event) })
  React.useInsertionEffect(() => {
    latest.current = inspect
  })
  return inspect && inspector
}

/** Inline props are new on every render, and a new context value would render every call site again. */
function useEqual<V>(value: V): V {
  const committed = React.useRef(value)
  const stable = isEqual(committed.current, value) ? committed.current : value
  React.useInsertionEffect(() => {
    committed.current = stable
  })
  return stable
}
