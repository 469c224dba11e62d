import type { Key } from '../cache/key'
import type { ResourceKey } from '../cache/types'
import type { Chart, ExtensionField, RequestMachine } from '../machines/request/types'
import { suspendOn } from './binding/suspendOn'
import { useObserver } from './binding/useObserver'
import { useResourceProps, useResourceSite } from './binding/useResourceProps'
import type { ResourceResult, UseResourceOptions } from './useResource'

/** The options of `useResource` that have a meaning when there is always data. */
export type UseSuspenseResourceOptions<T = unknown, A extends unknown[] = unknown[], S = T> = Omit<
  UseResourceOptions<T, A, S>,
  | 'enabled'
  | 'load'
  | 'debounce'
  | 'placeholderData'
  | 'keepPreviousData'
  | 'loadingDelay'
  | 'minLoading'
  | 'throwOnError'
>

/** What `useSuspenseResource` returns: `data` is there whatever the status. */
export type SuspenseResourceResult<
  T,
  A extends unknown[] = unknown[],
  M extends Chart = RequestMachine,
  S = T,
> = ResourceResult<T, A, M, S> & ExtensionField<M> & { readonly data: S }

/**
 * Watches one key of a resource, and suspends until it has data. A first failure goes to the error boundary, and is
 * thrown again for 10 s, or until the key is invalidated.
 *
 * @example
 * const { data } = useSuspenseResource(user(id))
 * return <h1>{data.name}</h1>
 */
export function useSuspenseResource<T, A extends unknown[], M extends Chart = RequestMachine, S = T>(
  key: ResourceKey<T, A, M>,
  options?: UseSuspenseResourceOptions<NoInfer<T>, NoInfer<A>, S>,
): SuspenseResourceResult<T, A, M, S>
export function useSuspenseResource(key: unknown, options?: object): unknown {
  const props = useResourceProps('useSuspenseResource', key, options)
  suspendOn([key as Key], props)
  const site = useResourceSite(props)
  const result = useObserver(site, props)
  // Status changes when the data goes, and reading it brings the render that suspends again.
  if (result.status === 'error' && site.observer.view.hasFailed(result)) throw result.error
  return result
}
