import * as v from 'valibot'
import { expectTypeOf } from 'vitest'
import {
  createCache,
  createResource,
  fetchData,
  useAsync,
  useAsyncCallback,
  useAsyncPool,
  useFetch,
  useResource,
} from 'xstate-async-hooks'
import type { ParseError, ResourceSelection } from 'xstate-async-hooks'
import { z } from 'zod'

const cache = createCache()
const titles = createResource('titles', async (_, topic: string, page: number) => [topic + page], {
  waitForOnline: true,
  pollWhenHidden: true,
  shareStructure: false,
})
const firstPages = titles.where((_, page) => page === 1)

export function Groups() {
  expectTypeOf(firstPages).toEqualTypeOf<ResourceSelection<string[], [topic: string, page: number]>>()
  // @ts-expect-error -- a topic is a string
  titles.where((topic: number) => topic > 1)

  useAsyncCallback(async (_, title: string) => title.length, {
    patches(patch, title) {
      patch(titles, (list) => [...list, title])
      patch(titles, (list, topic) => [...list, topic])
      patch(
        firstPages,
        (list, ...args) => (expectTypeOf(args).toEqualTypeOf<[topic: string, page: number]>(), list),
        (list, result, topic) => (
          expectTypeOf({ result, topic }).toEqualTypeOf<{ result: number; topic: string }>(),
          list
        ),
      )
      // @ts-expect-error -- the data is a list of strings
      patch(firstPages, () => [1])
      // @ts-expect-error -- no args follow for one key
      patch(titles('ferns', 1), (list: string[], topic: string) => [...list, topic])
    },
    invalidates: () => [firstPages, titles],
  })

  for (const group of [titles, firstPages, titles('ferns', 1)]) {
    cache.invalidate(group)
    cache.cancel(group)
    cache.remove(group)
  }
  for (const { key, state } of [
    ...cache.entries(titles),
    ...cache.entries(firstPages),
    ...cache.entries(titles('', 1)),
  ]) {
    expectTypeOf(key.args).toEqualTypeOf<[topic: string, page: number]>()
    expectTypeOf(state.data).toEqualTypeOf<string[] | undefined>()
  }
  expectTypeOf(cache.entries()[0]!.state.data).toBeUnknown()
  // @ts-expect-error -- `clear` removes everything
  cache.remove()
  // @ts-expect-error -- a selection is no key
  useResource(firstPages)
}

export function RunWith() {
  const task = async (_: unknown, id: number) => `${id}`
  const save = useAsyncCallback(task)
  save.runWith({ onSuccess: (...given) => expectTypeOf(given).toEqualTypeOf<[string, [id: number]]>() }, 1)
  useAsync(task, [1]).runWith({ onSuccess: (data) => expectTypeOf(data).toBeString() }, 2)
  useAsyncPool(task).runWith({ onSettled: ([id]) => expectTypeOf(id).toBeNumber() }, 1)
  useFetch<number>('/').runWith({ onSuccess: (data, [{ url }]) => url + data.toFixed() }, { json: 1 })
  // @ts-expect-error -- the id is missing
  save.runWith({})
  // @ts-expect-error -- only the hook has `onStart`
  save.runWith({ onStart() {} }, 1)
  expectTypeOf(useResource(titles('', 1))).not.toHaveProperty('runWith')
}

export function Schemas(error: ParseError) {
  const fromZod = z.object({ id: z.string().transform(Number) })
  const fromValibot = v.objectAsync({ id: v.pipe(v.string(), v.transform(Number)) })
  expectTypeOf(fetchData('/', { schema: fromZod })).toEqualTypeOf<Promise<{ id: number }>>()
  expectTypeOf(fetchData('/', { schema: fromValibot })).toEqualTypeOf<Promise<{ id: number }>>()
  const { data } = useFetch('/', { schema: fromZod }, { onSuccess: ({ id }) => expectTypeOf(id).toBeNumber() })
  expectTypeOf(data).toEqualTypeOf<{ id: number } | undefined>()
  expectTypeOf(error.issues?.[0]?.message).toEqualTypeOf<string | undefined>()
  // @ts-expect-error -- the schema gives another type
  void fetchData<string>('/', { schema: fromZod })
  // @ts-expect-error -- a shape is no schema
  void fetchData('/', { schema: { id: z.string() } })
}
