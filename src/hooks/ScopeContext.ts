import { createContext, type Context } from 'react'
import type { Environment } from '../environment/Environment'
import type { Options } from '../machines/request/types'
import { rootScope, type Scope } from '../runtime/Scope'

/** What the providers above a call site give it. */
export interface ProviderScope extends Scope {
  readonly environment?: Partial<Environment>
  /** The defaults for each kind of request, with `environment` among them. */
  readonly read?: Options
  readonly write?: Options
  /** Calls back once React has committed what is pending. */
  readonly afterCommit?: (callback: () => void) => void
}

export const ScopeContext: Context<ProviderScope> = /* @__PURE__ */ createContext<ProviderScope>(rootScope)

/** `options` over `defaults`, where an option that is `undefined` means the default. */
export function withDefaults(defaults: Options | undefined, options: Options): Options {
  if (!defaults) return options
  const merged: Record<string, unknown> = { ...defaults }
  // These two exclude each other, so either one replaces both.
  if (options?.debounce !== undefined || options?.throttle !== undefined) merged.debounce = merged.throttle = undefined
  for (const name in options) {
    const value = options[name as keyof Options]
    if (value !== undefined) merged[name] = value
  }
  return merged
}
