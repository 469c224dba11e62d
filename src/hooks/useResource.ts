import type { ResourceKey, ResourceState, WatchOptions } from '../cache/types'
import type { Chart, ExtensionField, ReadOptions, RequestMachine } from '../machines/request/types'
import type { PagesMembersOf } from '../machines/request/pages'
import type { AsyncActions } from '../runtime/actions'
import { useObserver } from './binding/useObserver'
import { useResourceProps, useResourceSite } from './binding/useResourceProps'

/** The options of one call site. Those that all watchers of a key share belong to the resource. */
export interface UseResourceOptions<T = unknown, A extends unknown[] = unknown[], S = T>
  extends WatchOptions<T, A, S>, Pick<ReadOptions<T, A>, 'keepPreviousData' | 'throwOnError'> {}

/** The actions of a resource hook. They act on the entry, and so on all who watch it. */
export type ResourceActions<T, A extends unknown[], M extends Chart> = Omit<
  AsyncActions<T, A, M>,
  'run' | 'runAsync' | 'runWith'
>

type OptionalExtension<Field> = unknown extends Field ? unknown : Partial<Field>

/** What `useResource` returns. `S` is the type of `data` after `select`. With a `null` key it has no `extension`. */
export type ResourceResult<T, A extends unknown[] = unknown[], M extends Chart = RequestMachine, S = T> = ResourceState<
  S,
  A
> &
  OptionalExtension<ExtensionField<M>> &
  ResourceActions<T, A, M> &
  PagesMembersOf<T, M>

/**
 * Watches one key of a resource. Cached data is in the first render, and stale data reloads in the background.
 *
 * @example
 * const name = useResource(user(id), { select: (user) => user.name })
 * if (name.status === 'success') return <h1>{name.data}</h1>
 */
export function useResource<T, A extends unknown[], M extends Chart = RequestMachine, S = T>(
  key: ResourceKey<T, A, M>,
  options?: UseResourceOptions<NoInfer<T>, NoInfer<A>, S>,
): ResourceResult<T, A, M, S> & ExtensionField<M>
/**
 * Watches one key of a resource, or with `null`, nothing.
 *
 * @example
 * const team = useResource(teamId === undefined ? null : teams(teamId))
 * if (team.status === 'idle') return <p>Pick a team.</p>
 */
export function useResource<T, A extends unknown[], M extends Chart = RequestMachine, S = T>(
  key: ResourceKey<T, A, M> | null,
  options?: UseResourceOptions<NoInfer<T>, NoInfer<A>, S>,
): ResourceResult<T, A, M, S>
export function useResource(key: unknown, options?: object): unknown {
  const props = useResourceProps('useResource', key, options)
  const result = useObserver(useResourceSite(props), props)
  if (props.options.throwOnError && result.status === 'error') throw result.error
  return result
}
