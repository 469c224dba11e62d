import { useContext, useEffect, useMemo, type ReactElement, type ReactNode } from 'react'
import { findStore } from '../cache/findStore'
import { parseDehydrated } from '../cache/hydration'
import { idOf } from '../cache/Key'
import { deliverSeed, offerSeed } from '../cache/seeds'
import { HydratedContext } from './HydratedContext'
import { ScopeContext } from './ScopeContext'

/** The props of `<Hydrate>`. */
export interface HydrateProps {
  /** What `dehydrate(cache)` returned. */
  state: string | null | undefined
  children?: ReactNode
}

/**
 * Loads dehydrated text into the current cache, where newer data wins. Its children have the data in their first
 * render, on the server too.
 *
 * @example
 * <Hydrate state={dehydrate(cache)}>
 *   <Profile id={7} />
 * </Hydrate>
 */
export function Hydrate({ state, children }: HydrateProps): ReactElement {
  const store = findStore(useContext(ScopeContext).cache)
  const outer = useContext(HydratedContext)
  const saved = useMemo(() => parseDehydrated(state), [state])

  // A server keeps the data to the children. What others rendered would depend on which part streamed first.
  const entries = useMemo(
    () => (store && !store.isServer ? saved.map((each) => offerSeed(store, each)) : []),
    [store, saved],
  )
  useEffect(() => entries.forEach(deliverSeed), [entries])

  const hydrated = useMemo(
    () => new Map([...(outer ?? []), ...saved.map((each) => [idOf(each), each] as const)]),
    [outer, saved],
  )
  return <HydratedContext.Provider value={hydrated}>{children}</HydratedContext.Provider>
}
