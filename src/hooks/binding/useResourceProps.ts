import { useContext } from 'react'
import { findStore } from '../../cache/createCache'
import { checkKey } from '../../cache/key'
import { checkConfig } from '../../machines/request/checkConfig'
import type { Caller } from '../../machines/request/checkInDevelopment'
import { rejectOption } from '../../policies/checkAmount'
import { ScopeContext, withDefaults } from '../ScopeContext'
import type { CallSite } from './CallSite'
import { HydratedContext } from './hydrated'
import { ResourceObserver, type ResourceProps } from './ResourceObserver'
import { useCallSite } from './useObserver'
import type { AsyncState } from '../../machines/request/state'

export type ResourceSite = CallSite<ResourceProps, AsyncState<unknown>, ResourceObserver>

const noOptions = {}
const task = (): void => {}

/** Checks a resource hook's key and options, and adds what its providers give. */
export function useResourceProps(caller: Caller, key: unknown, ownOptions: object = noOptions): ResourceProps {
  const scope = useContext(ScopeContext)
  const hydrated = useContext(HydratedContext)
  const options: ResourceProps['options'] = withDefaults(scope.read, ownOptions)
  if (options !== noOptions) checkConfig('read', { task, options }, caller, ownOptions)
  const { select } = options
  if (select !== undefined && typeof select !== 'function') rejectOption('select', 'a function', select)
  const suspends = caller === 'useSuspenseResource'
  const watched = suspends ? checkKey(key) : watchedKey(key, options)
  return { key: watched, options, store: findStore(scope.cache), scope, hydrated, suspends }
}

/** The key to watch, if any. */
export function watchedKey(key: unknown, { enabled }: ResourceProps['options']): ResourceProps['key'] {
  return key === null || enabled === false ? null : checkKey(key)
}

/** The call site of a hook that watches one key. It gives `props` the key's stable form. */
export function useResourceSite(props: ResourceProps): ResourceSite {
  const site: ResourceSite = useCallSite(props, (host) => new ResourceObserver(props, host))
  props.key &&= site.observer.stabilize(props.key)
  return site
}
