import { expectTypeOf } from 'vitest'
import { fetchData, useFetch } from 'xstate-async-hooks'

export function Narrowing() {
  const titles = useFetch<string[]>('/titles')
  expectTypeOf(titles.data).toEqualTypeOf<string[] | undefined>()
  if (titles.status === 'success') expectTypeOf(titles.data).toEqualTypeOf<string[]>()
  if (titles.status === 'error') expectTypeOf(titles.error).toEqualTypeOf<Error>()
  expectTypeOf(titles.runAsync()).toEqualTypeOf<Promise<string[]>>()
  return <button onClick={titles.run} />
}

export function Inference() {
  expectTypeOf(useFetch(null).data).toBeUnknown()
  expectTypeOf(fetchData('/')).toEqualTypeOf<Promise<unknown>>()
  expectTypeOf(fetchData('/', { parse: (response) => response.text() })).toEqualTypeOf<Promise<string>>()
  useFetch(
    new URL('https://example.test'),
    { parse: async ({ status }) => status },
    {
      manual: true,
      onSuccess(data, [request]) {
        expectTypeOf(data).toEqualTypeOf<number>()
        expectTypeOf(request.url).toEqualTypeOf<string>()
      },
    },
  )
}

export function Overrides() {
  const save = useFetch<number>('/', { method: 'POST' })
  save.run({ json: 1, headers: [['a', '1']] })
  save.run(({ url }) => ({ url: `${url}?draft` }))
  void (<form action={save.run} />)
  // @ts-expect-error A URL goes in `{ url }`.
  save.run('/other')
  // @ts-expect-error The field is called `json`.
  save.run({ data: 1 })
  // @ts-expect-error There is no such format.
  useFetch('/', { parse: 'xml' })
  // @ts-expect-error Options go third.
  useFetch('/', { retry: 3 })
  // @ts-expect-error `parse` must give the data's type.
  useFetch<number>('/', { parse: (response) => response.text() })
}
