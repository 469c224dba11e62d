import * as React from 'react'
import { findStore } from '../../cache/createCache'
import { checkKey } from '../../cache/key'
import { checkWatcherOptions } from '../../cache/watchEntry'
import type { Caller } from '../../machines/request/checkInDevelopment'
import { ScopeContext, withDefaults } from '../ScopeContext'
import type { CallSite } from './CallSite'
import { HydratedContext } from './hydrated'
import { ResourceObserver } from './ResourceObserver'
import type { ResourceProps } from './ResourceProps'
import { useCallSite } from './useObserver'
import type { AsyncState } from '../../machines/request/state'

export type ResourceSite = CallSite<ResourceProps, AsyncState<unknown>, ResourceObserver>

const noOptions = {}

/** Checks a resource hook's key and options, and adds what its providers give. */
export function useResourceProps(caller: Caller, key: unknown, ownOptions: object = noOptions): ResourceProps {
  const scope = React.useContext(ScopeContext)
  const hydrated = React.useContext(HydratedContext)
  const options: ResourceProps['options'] = withDefaults(scope.read, ownOptions)
  if (options !== noOptions) checkWatcherOptions(caller, options, ownOptions)
  const suspends = caller.startsWith('useSuspense')
  const watched = caller === 'useSuspenseResource' ? checkKey(key) : watchedKey(key, options)
  // A default `debounce` is for reads that have args of their own.
  const debounce = suspends ? undefined : (ownOptions as typeof options | null)?.debounce
  return { key: watched, options, debounce, store: findStore(scope.cache), scope, hydrated, suspends }
}

/** The key to watch, if any. */
export function watchedKey(key: unknown, { enabled }: ResourceProps['options']): ResourceProps['key'] {
  return key === null || enabled === false ? null : checkKey(key)
}

/** The call site of a hook that watches one key. It gives `props` the key's stable form. */
export function useResourceSite(props: ResourceProps): ResourceSite {
  const site: ResourceSite = useCallSite(props, (host) => new ResourceObserver(props, host))
  props.key &&= site.observer.stabilize(props.key)
  if (site.observer.life === 'new') props.debounce = undefined
  return site
}
