import * as React from 'react'
import type { Environment } from '../environment/Environment'
import type { Options } from '../machines/request/types'
import type { Defaults, withDefaults } from '../runtime/defaults'
import { rootScope, type Scope } from '../runtime/Scope'

export { withDefaults } from '../runtime/defaults'

/** What the providers above a call site give it. */
export interface ProviderScope extends Scope {
  readonly environment?: Partial<Environment>
  /** The defaults for each kind of request, with `environment` among them. */
  readonly read?: Options
  readonly write?: Options
  /** A provider brings this along, so that an app with none does not ship it. */
  readonly withDefaults?: typeof withDefaults
  /** The same without those of the cache, which a provider below may replace. */
  readonly provided?: Defaults
}

export const ScopeContext: React.Context<ProviderScope> = /* @__PURE__ */ React.createContext<ProviderScope>(rootScope)
