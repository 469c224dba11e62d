import * as React from 'react'
import { findStore } from '../cache/createCache'
import { idOf } from '../cache/key'
import type { Store } from '../cache/Store'
import { parseDehydrated } from '../cache/storage/hydration'
import { HydratedContext, takeOffer, type Offer } from './binding/hydrated'
import { ScopeContext } from './ScopeContext'

/** The props of `<Hydrate>`. */
export interface HydrateProps {
  /** What `dehydrate(cache)` returned. */
  state: string | null | undefined
  children?: React.ReactNode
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
export function Hydrate({ state, children }: HydrateProps): React.ReactElement {
  const found = findStore(React.useContext(ScopeContext).cache)
  // A server keeps the data to the children. What others rendered would depend on which part streamed first.
  const store = found?.isServer ? undefined : found
  const outer = React.useContext(HydratedContext)
  const saved = React.useMemo(() => parseDehydrated(state), [state])

  const offers = React.useMemo(() => {
    const epoch = store && state ? firstEpochOf(store, state) : undefined
    const all = saved.map((each): Offer => ({ saved: each, store, epoch }))
    // React may never commit this render, so only keys that nobody knows yet get their data now.
    for (const offer of all) if (store && !store.find(offer.saved)) takeOffer(offer)
    return all
  }, [store, saved, state])
  React.useEffect(() => offers.forEach(takeOffer), [offers])

  const hydrated = React.useMemo(
    () => new Map([...(outer ?? []), ...offers.map((offer) => [idOf(offer.saved), offer] as const)]),
    [outer, offers],
  )
  return React.createElement(HydratedContext.Provider, { value: hydrated }, children)
}

const firstEpochs = /* @__PURE__ */ new WeakMap<Store, Map<number, number>>()

/** When a cache first met this text. A router may show the page again after a `clear`, to the next user. */
function firstEpochOf(store: Store, text: string): number {
  let hash = text.length
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash, 31) + text.charCodeAt(index)
  const epochs = firstEpochs.get(store) ?? new Map<number, number>()
  const epoch = epochs.get(hash) ?? store.epoch
  firstEpochs.set(store, epochs.set(hash, epoch))
  return epoch
}
