import { checkKey } from '../cache/key'
import type { AnyResourceKey, ResourceKey } from '../cache/types'
import { rejectOption } from '../policies/checkAmount'
import { suspendOn } from './binding/suspendOn'
import { useResourceList } from './binding/useResourceList'
import { useResourceProps } from './binding/useResourceProps'
import type { ArgsOf, DataOf } from './useResources'
import type { SuspenseResourceResult, UseSuspenseResourceOptions } from './useSuspenseResource'

type Keys = readonly AnyResourceKey[]

type ResultOf<K, S> =
  K extends ResourceKey<infer T, infer A, infer M>
    ? SuspenseResourceResult<T, A, M, [S] extends [never] ? T : S>
    : never

/** What `useSuspenseResources` returns: one result per key, each typed by its key, or by `select` if `S` is given. */
export type SuspenseResourcesResult<K extends Keys, S = never> = { -readonly [I in keyof K]: ResultOf<K[I], S> }

/**
 * Loads any number of keys side by side, and suspends until each has data. The first failure goes to the error
 * boundary, as with `useSuspenseResource`. The options apply to each.
 *
 * @example
 * const [author, posts] = useSuspenseResources([user(id), postsBy(id)])
 * return <h1>{author.data.name} has written {posts.data.length} posts</h1>
 */
export function useSuspenseResources<const K extends Keys, S = never>(
  keys: K,
  options?: UseSuspenseResourceOptions<DataOf<K[number]>, ArgsOf<K[number]>, S>,
): SuspenseResourcesResult<K, NoInfer<S>>
export function useSuspenseResources(given: Keys, options?: object): unknown {
  const shared = useResourceProps('useSuspenseResources', null, options)
  if (!Array.isArray(given)) rejectOption('keys', 'an array of keys', given)
  const keys = Array.from(given, checkKey)
  suspendOn(keys, shared)
  const [items, results] = useResourceList(keys.map((key) => ({ ...shared, key })))
  // Status changes when the data goes, and reading it brings the render that suspends again.
  for (const { site, result } of items) {
    if (result.status === 'error' && site.observer.view.hasFailed(result)) throw result.error
  }
  return results
}
