import { useContext } from 'react'
import { findStore } from '../cache/findStore'
import { checkKey } from '../cache/Key'
import { checkConfig } from '../machines/request/checkConfig'
import type { Caller } from '../machines/request/checkInDevelopment'
import { rejectOption } from '../policies/checkAmount'
import { HydratedContext } from './HydratedContext'
import type { ResourceProps } from './ResourceBinding'
import { ScopeContext, withDefaults } from './ScopeContext'

const noOptions = {}
const task = (): void => {}

/** Checks a resource hook's key and options, and adds what its providers give. */
export function useResourceProps(
  key: unknown,
  ownOptions: object = noOptions,
  caller: Caller = 'useResource',
): ResourceProps {
  const scope = useContext(ScopeContext)
  const hydrated = useContext(HydratedContext)
  const options: ResourceProps['options'] = withDefaults(scope.read, ownOptions)
  if (options !== noOptions) checkConfig('read', { task, options }, caller, ownOptions)
  const { select } = options
  if (select !== undefined && typeof select !== 'function') rejectOption('select', 'a function', select)
  return { key: watchedKey(key, options), options, store: findStore(scope.cache), scope, hydrated }
}

/** The key to watch, if any. */
export function watchedKey(key: unknown, { enabled }: ResourceProps['options']): ResourceProps['key'] {
  return key === null || enabled === false ? null : checkKey(key)
}
