import { del, get, set } from 'idb-keyval'
import { expectTypeOf } from 'vitest'
import {
  createCache,
  createResource,
  dehydrate,
  Hydrate,
  persistCache,
  useAsyncCallback,
  useCache,
  useResource,
  useResources,
  useSuspenseResource,
  type AsyncState,
  type Cache,
  type Resource,
  type ResourceResult,
} from 'xstate-async-hooks'

type User = { name: string }
declare const id: number
declare const ids: number[]
declare function getUser(id: number, signal?: AbortSignal): Promise<User>

const user = createResource('user', ({ signal }, id: number) => getUser(id, signal), { staleTime: 1000 })
const count = createResource('count', () => 1)

export function Resources() {
  expectTypeOf(user).toEqualTypeOf<Resource<User, [id: number]>>()
  expectTypeOf(count).toEqualTypeOf<Resource<number, []>>()
  expectTypeOf(createResource('a', ({ signal }) => getUser(1, signal))).toEqualTypeOf<Resource<User, []>>()
  expectTypeOf(
    createResource('a', async function* (_, room: string) {
      yield room
    }),
  ).toEqualTypeOf<Resource<string, [string]>>()

  type WithToken = Resource<User, [number, string]>
  expectTypeOf(
    createResource('a', (_, id: number, _token: string) => getUser(id), { key: (id) => id.toFixed() }),
  ).toEqualTypeOf<WithToken>()
  expectTypeOf(
    createResource('a', (_, id: number, _token: string) => getUser(id), { key: (id: number) => id }),
  ).toEqualTypeOf<WithToken>()
  expectTypeOf(
    createResource('a', (_, id: number, _token: string) => getUser(id), {
      key: (id: number, _token: string) => id,
      poll: (state: AsyncState<User, [number, string]>) => !state.data && 1000,
    }),
  ).toEqualTypeOf<WithToken>()
  createResource('a', (_, id: number) => getUser(id), { poll: ({ data }) => (data?.name ? false : 1000) })

  // @ts-expect-error -- the id is a number
  user('1')
  // @ts-expect-error -- the id is missing
  user()
  // @ts-expect-error -- it takes no argument
  count(1)
  // @ts-expect-error -- `key` gets the task's arguments
  createResource('a', (_, id: number) => getUser(id), { key: (id: string) => id })
  // @ts-expect-error -- callbacks belong to a call site
  createResource('a', () => 1, { onSuccess() {} })
}

export function Watching() {
  const result = useResource(id ? user(id) : null)
  expectTypeOf(result).toEqualTypeOf<ResourceResult<User, [id: number]>>()
  expectTypeOf(result.data).toEqualTypeOf<User | undefined>()
  if (result.status === 'success') expectTypeOf(result.data).toEqualTypeOf<User>()
  if (result.status === 'error') expectTypeOf(result.error).toEqualTypeOf<Error>()
  expectTypeOf(result).not.toHaveProperty('run')
  expectTypeOf(result).not.toHaveProperty('runAsync')

  const name = useResource(user(id), {
    select: ({ name }) => name,
    onSuccess: (data, args) => expectTypeOf([data, args] as const).toEqualTypeOf<readonly [User, [id: number]]>(),
  })
  expectTypeOf(name.data).toEqualTypeOf<string | undefined>()
  expectTypeOf(name.reloadAsync()).toEqualTypeOf<Promise<User>>()
  expectTypeOf(useResource(user(id), { select: (user: User) => user.name }).data).toEqualTypeOf<string | undefined>()
  expectTypeOf(useResource(user(id), { onSuccess: (_: object) => {} }).data).toEqualTypeOf<User | undefined>()

  // @ts-expect-error -- `setData` takes the entry's data, not the selection
  name.setData('Ada')
  // @ts-expect-error -- a resource is not a key
  useResource(user)
  // @ts-expect-error -- `staleTime` belongs to the resource
  useResource(user(id), { staleTime: 1 })
  // @ts-expect-error -- the data is a user
  useResource(user(id), { select: (data: string) => data })
}

export function Lists() {
  expectTypeOf(useResources(ids.map((id) => user(id)))).toEqualTypeOf<ResourceResult<User, [id: number]>[]>()
  const [first, second, third] = useResources([user(id), count(), id ? count() : null])
  expectTypeOf(first.data).toEqualTypeOf<User | undefined>()
  expectTypeOf(second.data).toEqualTypeOf<number | undefined>()
  expectTypeOf(third.data).toEqualTypeOf<number | undefined>()

  type Name = string | undefined
  expectTypeOf(useResources([user(id)], { select: ({ name }) => name })[0].data).toEqualTypeOf<Name>()
  expectTypeOf(useResources([user(id)], { select: (user: User) => user.name })[0].data).toEqualTypeOf<Name>()
  const annotated = useResources(
    ids.map((id) => user(id)),
    { select: (user: User) => user.name, onSuccess: (_: User, _args: [number]) => {} },
  )
  expectTypeOf(annotated[0]!.data).toEqualTypeOf<Name>()
  // @ts-expect-error -- an id is not a key
  useResources(ids)
}

export function Suspending() {
  expectTypeOf(useSuspenseResource(user(id)).data.name).toEqualTypeOf<string>()
  expectTypeOf(useSuspenseResource(count()).data).toEqualTypeOf<number>()
  expectTypeOf(useSuspenseResource(user(id), { select: ({ name }) => name }).data).toEqualTypeOf<string>()
  // @ts-expect-error -- with no key there would be no data
  useSuspenseResource(null)
  // @ts-expect-error -- nor when it is turned off
  useSuspenseResource(user(id), { enabled: false })
}

export function Caches() {
  const cache = useCache()
  expectTypeOf(cache).toEqualTypeOf<Cache>()
  expectTypeOf(cache.fetch(user(id))).toEqualTypeOf<Promise<User>>()
  expectTypeOf(cache.read(user(id))?.data).toEqualTypeOf<User | undefined>()
  cache.set(count(), (old = 0) => old + 1)
  cache.subscribe(user(id), ({ data }) => expectTypeOf(data).toEqualTypeOf<User | undefined>())
  for (const target of [user(id), user, undefined]) cache.invalidate(target)
  // @ts-expect-error -- the data is a user
  cache.set(user(id), { name: 1 })
  // @ts-expect-error -- a name is not a resource
  cache.invalidate('user')

  useAsyncCallback((_, _name: string) => getUser(id), {
    patches: (patch, name) => patch(user(id), (old) => ({ ...old, name })),
    invalidates: () => [user, count()],
  })
  // @ts-expect-error -- a layer gives the key's data
  useAsyncCallback(() => 1, { patches: (patch) => patch(user(id), () => 1) })

  persistCache(createCache(), { storage: localStorage, include: [user, count] })
  persistCache(cache, { storage: { getItem: get, setItem: set, removeItem: del }, include: [user] })
  // @ts-expect-error -- `include` takes whole resources
  persistCache(cache, { storage: localStorage, include: [user(id)] })
  return <Hydrate state={dehydrate(cache)} />
}
