import { rejectOption } from '../../policies/checkAmount'
import type { AsyncOptions, PromiseFn } from './optionTypes'
import type { AsyncState } from './stateTypes'
import { useCallSite } from './useCallSite'

/**
 * React Async's `useAsync`, on the request chart.
 *
 * @example
 * const { data, isPending } = useAsync({ promiseFn: loadUser, id, watch: id, asyncOptions: { retry: 2 } })
 */
export function useAsync<T>(options: AsyncOptions<T>): AsyncState<T>
/**
 * The same, with `promiseFn` first.
 *
 * @example
 * const { data } = useAsync(loadUser, { id, watch: id })
 */
export function useAsync<T>(promiseFn: PromiseFn<T>, options?: AsyncOptions<T>): AsyncState<T>
export function useAsync<T>(first: AsyncOptions<T> | PromiseFn<T>, rest?: AsyncOptions<T>): AsyncState<T> {
  const options = typeof first === 'function' ? { ...rest, promiseFn: first as PromiseFn<T> } : first
  if (!options) rejectOption('options', 'an object, or a promiseFn', options)
  return useCallSite(options, false)
}
