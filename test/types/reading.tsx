import { expectTypeOf } from 'vitest'
import { createCache, createRead, createResource, useAsync, useAsyncCallback, useResource } from 'xstate-async-hooks'
import { useResources, useSuspenseResource, useSuspenseResources } from 'xstate-async-hooks'

interface User {
  name: string
}

declare const getUser: (id: number) => Promise<User>
const user = createResource('user', (_, id: number) => getUser(id))
const count = createResource('count', () => 1)
const cache = createCache()

expectTypeOf(cache.ensure(user(1))).toEqualTypeOf<Promise<User>>()
expectTypeOf(cache.read(user(1))?.isStale).toEqualTypeOf<boolean | undefined>()
// @ts-expect-error -- a resource is no key
void cache.ensure(user)

expectTypeOf(cache.watch(user(1))).toEqualTypeOf<() => void>()
cache.watch(user(1), ({ data }) => expectTypeOf(data).toEqualTypeOf<User | undefined>(), { poll: 1000 })
cache.watch(user(1), ({ data }) => expectTypeOf(data).toEqualTypeOf<string | undefined>(), {
  select: (data: User) => data.name,
})
// @ts-expect-error -- a watcher has one key, and so no previous data
cache.watch(user(1), undefined, { keepPreviousData: true })

createRead((_, id) => getUser(id), [1], { placeholderData: (id) => ({ name: id.toFixed() }) })
// @ts-expect-error -- a default cannot know the type of the data
createCache({ defaults: { reads: { placeholderData: 1 } } })

export function Placeholders() {
  const own = useAsync((_, id) => getUser(id), [1], { placeholderData: () => undefined })
  expectTypeOf(own.data).toEqualTypeOf<User | undefined>()
  expectTypeOf([own.updatedAt, own.pollCount]).toEqualTypeOf<(number | undefined)[]>()
  // @ts-expect-error -- only an entry can be stale
  void own.isStale
  // @ts-expect-error -- not a user
  useAsync((_, id) => getUser(id), [1], { placeholderData: 'Ada' })
  // @ts-expect-error -- only for reads
  useAsyncCallback(() => 1, { placeholderData: 1 })

  const name = useResource(user(1), { placeholderData: { name: '' }, select: (data) => data.name, debounce: 1 })
  expectTypeOf(name.data).toEqualTypeOf<string | undefined>()
  expectTypeOf(name.isStale).toEqualTypeOf<boolean>()
  useResources([user(1)], { placeholderData: (id) => ({ name: id.toFixed() }), load: false })
  // @ts-expect-error -- it is the data before select
  useResource(user(1), { placeholderData: '', select: (data) => data.name })
  // @ts-expect-error -- it would suspend for ever
  useSuspenseResource(user(1), { load: false })
}

export function Suspending({ ids }: { ids: number[] }) {
  const [author, total] = useSuspenseResources([user(1), count()])
  expectTypeOf(author.data).toEqualTypeOf<User>()
  expectTypeOf(total.data).toEqualTypeOf<number>()
  const keys = ids.map((id) => user(id))
  const names = useSuspenseResources(keys, { select: (data) => data.name })
  expectTypeOf(names.map(({ data }) => data)).toEqualTypeOf<string[]>()
  // @ts-expect-error -- each key must have data
  useSuspenseResources([user(1), null])
  // @ts-expect-error -- it is never pending
  useSuspenseResources([user(1)], { placeholderData: { name: '' } })
}
