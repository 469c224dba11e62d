import { useState } from 'react'
import type { Dated } from '../cache/Entry'
import { requireStore } from '../cache/findStore'
import { checkKey, idOf, type Key } from '../cache/Key'
import type { ResourceKey } from '../cache/resource'
import { suspend } from '../cache/suspend'
import type { AnyRequestMachine, RequestMachine } from '../machines/request/types'
import { useBinding } from './Binding'
import { ResourceBinding, type ResourceProps } from './ResourceBinding'
import type { ResourceResult, UseResourceOptions } from './useResource'
import { useResourceProps } from './useResourceProps'

/** The options of `useResource` that have a meaning when there is always data. */
export type UseSuspenseResourceOptions<T = unknown, A extends unknown[] = unknown[], S = T> = Omit<
  UseResourceOptions<T, A, S>,
  'enabled' | 'keepPreviousData' | 'loadingDelay' | 'minLoading' | 'throwOnError'
>

/** What `useSuspenseResource` returns: `data` is there whatever the status. */
export type SuspenseResourceResult<
  T,
  A extends unknown[] = unknown[],
  M extends AnyRequestMachine = RequestMachine,
  S = T,
> = ResourceResult<T, A, M, S> & { readonly data: S }

class SuspenseBinding extends ResourceBinding {
  /** If the server's data did not travel, the nearest thing to it is what the render has waited for. */
  protected override shipped(props: ResourceProps): Dated | undefined {
    return super.shipped(props) ?? props.store?.find(props.key!)?.confirmed()
  }
}

/**
 * Watches one key of a resource, and suspends until it has data. A first failure goes to the error boundary, and is
 * thrown again until the key is invalidated.
 *
 * @example
 * const { data } = useSuspenseResource(user(id))
 * return <h1>{data.name}</h1>
 */
export function useSuspenseResource<T, A extends unknown[], M extends AnyRequestMachine = RequestMachine, S = T>(
  key: ResourceKey<T, A, M>,
  options?: UseSuspenseResourceOptions<NoInfer<T>, NoInfer<A>, S>,
): SuspenseResourceResult<T, A, M, S>
export function useSuspenseResource(key: unknown, options?: object): unknown {
  const props = useResourceProps(key, options, 'useSuspenseResource')
  requireData((props.key = checkKey(key)), props)
  const [binding] = useState(() => new SuspenseBinding(props))
  const result = useBinding(binding, binding.prepare(props), binding.getServerVersion)
  // Status changes when the data goes, and reading it brings the render that suspends again.
  void result.status
  return result
}

function requireData(key: Key, { store, scope, hydrated }: ResourceProps): void {
  if (store?.find(key)?.confirmed()) return
  if ((!store || store.isServer) && hydrated?.has(idOf(key))) return
  const entry = requireStore(scope.cache).ensure(key)
  const wait = entry.getState(key).status === 'error' ? undefined : suspend(entry, key, scope)
  // A task that returns or throws at once has settled by now.
  if (entry.confirmed()) return
  const { status, error } = entry.getState(key)
  throw status === 'error' ? error : wait
}
