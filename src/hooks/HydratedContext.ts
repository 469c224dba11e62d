import { createContext, type Context } from 'react'
import type { Dated } from '../cache/Entry'

/** The data of the `<Hydrate>` elements above a call site, by the id of its key. */
export type Hydrated = ReadonlyMap<string, Dated> | undefined

export const HydratedContext: Context<Hydrated> = /* @__PURE__ */ createContext<Hydrated>(undefined)
