import * as React from 'react'
import type { Store } from '../../cache/Store'
import type { Saved } from '../../cache/storage/format'

/** One entry of a `<Hydrate>`, for the cache that it is under. */
export interface Offer {
  readonly saved: Saved
  readonly store: Store | undefined
  /** The cache's `epoch` for which it holds. Once it has been given to the cache, none. */
  epoch: number | undefined
}

/** The data of the `<Hydrate>` elements above a call site, by the id of its key. */
export type Hydrated = ReadonlyMap<string, Offer> | undefined

export const HydratedContext: React.Context<Hydrated> = /* @__PURE__ */ React.createContext<Hydrated>(undefined)

export function isOpen(offer: Offer | undefined, store: Store | undefined): offer is Offer {
  return !!store && offer?.store === store && offer.epoch === store.epoch
}

export function takeOffer(offer: Offer): void {
  if (!isOpen(offer, offer.store)) return
  offer.epoch = undefined
  offer.store?.offer(offer.saved)
}
