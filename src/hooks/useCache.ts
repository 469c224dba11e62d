import * as React from 'react'
import type { Cache } from '../cache/types'
import { createCache, findStore } from '../cache/createCache'
import { ScopeContext } from './ScopeContext'

/**
 * The nearest provider's cache, or the default one. A server has no default, so there it is an empty cache that
 * nothing else sees.
 *
 * @example
 * const cache = useCache()
 * return <a href={`/users/${id}`} onMouseEnter={() => cache.prefetch(user(id))}>Profile</a>
 */
export function useCache(): Cache {
  const { cache } = React.useContext(ScopeContext)
  return React.useMemo(() => findStore(cache)?.cache ?? createCache(), [cache])
}
