import { checkConfig } from '../machines/request/checkConfig'
import type { Chart, RequestMachine } from '../machines/request/types'
import type { TargetRef } from '../machines/request/context'
import type { Given, Task, Uninferred } from '../machines/request/task'
import { checkAmount, rejectOption } from '../policies/checkAmount'
import { hashKey } from '../policies/hashKey'
import { snapshotArgs } from '../policies/snapshotArgs'
import { requireStore } from './createCache'
import type { Group } from './group'
import { targetOfGroup } from './groupTarget'
import type { Definition, Key } from './key'
import type { Resource, ResourceOptions } from './types'

/**
 * Defines shared data. Each key has one entry in a cache, and so one request, however many components watch it.
 * The name identifies the resource: defining it again, as a hot reload does, shares its entries.
 *
 * @example
 * const user = createResource('user', ({ signal }, id: number) => getUser(id, signal), { staleTime: 60_000 })
 * const { data } = useResource(user(7))
 */
export function createResource<T = Uninferred, A extends unknown[] = Uninferred, M extends Chart = RequestMachine>(
  name: string,
  task: Task<T, A>,
  options?: ResourceOptions<NoInfer<T>, Given<A>, M>,
): Resource<T, A, M>
export function createResource(name: string, task: Definition['task'], given: object = {}): unknown {
  const options: Definition['options'] = given
  const definition = { task, options }
  if (typeof name !== 'string' || !name) rejectOption('name', 'a string that identifies the resource', name)
  checkConfig('read', definition, 'createResource')
  checkAmount('staleTime', options.staleTime)
  checkAmount('gcTime', options.gcTime)
  const { key } = options
  if (key !== undefined && typeof key !== 'function') rejectOption('key', 'a function', key)

  const resource = (...args: unknown[]): Key => {
    const hash = hashKey(name, key ? [key(...args)] : args)
    return { name, args: snapshotArgs(args), hash, definition, '~port': targetOfKey }
  }
  const where = (predicate: Group['predicate']): object => {
    if (typeof predicate !== 'function') rejectOption('where', 'given a function', predicate)
    return { name, predicate, '~port': targetOfGroup }
  }
  return Object.assign(Object.defineProperty(resource, 'name', { value: name }), {
    definition,
    where,
    '~port': targetOfGroup,
  })
}

function targetOfKey(this: Key, cache: unknown): TargetRef {
  const store = requireStore(cache)
  return {
    peek: () => store.find(this)?.open(this).context,
    send: (event) => {
      if (event.type === 'invalidate') return store.invalidate(this)
      // A layer waits for data that nobody has asked for yet. If the entry has been cleared since, it has gone too.
      if (event.type === 'layer.apply' || store.find(this)) store.send(this, event)
    },
  }
}
