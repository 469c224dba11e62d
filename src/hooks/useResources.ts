import type { AnyResourceKey, ResourceKey } from '../cache/types'
import type { Chart, ExtensionField } from '../machines/request/types'
import { rejectOption } from '../policies/checkAmount'
import { useResourceList } from './binding/useResourceList'
import type { ResourceResult, UseResourceOptions } from './useResource'
import { useResourceProps, watchedKey } from './binding/useResourceProps'

type Keys = readonly (AnyResourceKey | null)[]

export type DataOf<K> = K extends ResourceKey<infer T, unknown[], Chart> ? T : never

export type ArgsOf<K> = K extends { args: infer A extends unknown[] } ? A : never

type ResultOf<K, S, Key = K> = [K] extends [null]
  ? ResourceResult<unknown>
  : K extends ResourceKey<infer T, infer A, infer M>
    ? ResourceResult<T, A, M, [S] extends [never] ? T : S> & (null extends Key ? unknown : ExtensionField<M>)
    : never

/** What `useResources` returns: one result per key, each typed by its key, or by `select` if `S` is given. */
export type ResourcesResult<K extends Keys, S = never> = { -readonly [I in keyof K]: ResultOf<K[I], S> }

/**
 * Watches any number of keys, which load side by side. The options apply to each.
 *
 * @example
 * const authors = useResources(ids.map((id) => user(id)))
 * const names = authors.map((author) => author.data?.name ?? '…')
 */
export function useResources<const K extends Keys, S = never>(
  keys: K,
  options?: Omit<UseResourceOptions<DataOf<K[number]>, ArgsOf<K[number]>, S>, 'keepPreviousData'>,
): ResourcesResult<K, NoInfer<S>>
export function useResources(keys: Keys, options?: object): unknown {
  const shared = useResourceProps('useResources', null, options)
  if (!Array.isArray(keys)) rejectOption('keys', 'an array of keys', keys)
  const [, results] = useResourceList(Array.from(keys, (key) => ({ ...shared, key: watchedKey(key, shared.options) })))
  const failed = shared.options.throwOnError && results.find(({ status }) => status === 'error')
  if (failed) throw failed.error
  return results
}
