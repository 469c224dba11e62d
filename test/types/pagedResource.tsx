import { expectTypeOf } from 'vitest'
import { createCache, createPagedResource, createResource, extendMachine, requestMachine } from 'xstate-async-hooks'
import {
  useAsync,
  useAsyncCallback,
  useAsyncPages,
  useLoadMoreRef,
  useResource,
  useResources,
} from 'xstate-async-hooks'
import { useSuspenseResource, useSuspenseResources, type ResourceKey, type ResourceResult } from 'xstate-async-hooks'

interface Page {
  titles: string[]
  next: string | null
  previous?: string
}

declare function getPage(cursor: string | null, topic?: string): Promise<Page>

const posts = createPagedResource('posts', (_, cursor: string | null, topic: string) => getPage(cursor, topic), {
  firstPage: null,
  nextPage: (last, results) => (expectTypeOf(results).toEqualTypeOf<readonly Page[]>(), last.next),
  previousPage: (first) => (expectTypeOf(first).toEqualTypeOf<Page>(), first.previous),
  key: (topic) => (expectTypeOf(topic).toEqualTypeOf<string>(), topic),
  maxPages: 3,
})
const numbered = createPagedResource('numbered', (_, page) => (expectTypeOf(page).toEqualTypeOf<number>(), [page]), {
  firstPage: 1,
  nextPage: ([page]) => page! + 1,
})
const user = createResource('user', (_, id: number) => [id])
const gated = createPagedResource('gated', (_, page: number) => page, {
  firstPage: 1,
  nextPage: (last) => last + 1,
  machine: extendMachine(requestMachine, {
    reroute: { start: 'gate' },
    states: { gate: { status: 'pending', phase: 'paused', on: { open: '$proceed' } } },
  }),
})

export function List({ topic }: { topic?: string }) {
  const list = useResource(topic ? posts(topic) : null)
  if (list.status === 'success') expectTypeOf(list.data).toEqualTypeOf<Page[]>()
  expectTypeOf(list.args).toEqualTypeOf<[topic: string] | undefined>()
  expectTypeOf(list.hasPrevious).toEqualTypeOf<boolean>()
  expectTypeOf(list).toExtend<ResourceResult<Page[], [string]>>()
  expectTypeOf(posts('a')).toExtend<ResourceKey<Page[], [string]>>()

  const titles = useResource(posts('a'), { select: (pages) => pages.flatMap((page) => page.titles) })
  expectTypeOf(titles.data).toEqualTypeOf<string[] | undefined>()
  expectTypeOf(titles.loadMoreAsync).returns.resolves.toEqualTypeOf<Page[]>()
  expectTypeOf(useSuspenseResource(numbered()).loadPreviousAsync).returns.resolves.toEqualTypeOf<number[][]>()

  expectTypeOf(useSuspenseResources([posts('a')])[0].hasMore).toEqualTypeOf<boolean>()

  const [paged, plain] = useResources([posts('a'), user(1)])
  expectTypeOf(paged.hasMore).toEqualTypeOf<boolean>()
  expectTypeOf(plain).not.toHaveProperty('hasMore')
  expectTypeOf(useResource(user(1))).not.toHaveProperty('loadMore')

  const { send, matches, loadMore } = useResource(gated())
  if (matches('gate')) send({ type: 'open' })
  // @ts-expect-error: the chart has no such event
  send({ type: 'close' })

  useAsyncCallback(() => 1, {
    patches: (patch) => patch(posts('a'), (pages) => (expectTypeOf(pages).toEqualTypeOf<Page[]>(), pages)),
    invalidates: () => posts,
  })

  const own = useAsyncPages((_, page) => page, [], {
    firstPage: 1,
    nextPage: () => 2,
    previousPage: (first) => first - 1,
  })
  useLoadMoreRef(own, { direction: 'previous', rootMargin: '10px' })
  // @ts-expect-error: it is no list of pages
  useLoadMoreRef(useAsync(() => [1], []))
  // @ts-expect-error: there is no such direction
  useLoadMoreRef(list, { direction: 'up' })
  return <li ref={useLoadMoreRef(titles)} onClick={loadMore} />
}

const cache = createCache()
expectTypeOf(cache.fetch(posts('a'))).resolves.toEqualTypeOf<Page[]>()
void cache.prefetch(posts('a'), { pages: 2 })
void Promise.all([posts('a'), user(1)].map(cache.prefetch))
// @ts-expect-error: it has no pages
void cache.prefetch(user(1), { pages: 2 })
// @ts-expect-error: the page is no argument of a key
posts(null, 'a')
// @ts-expect-error: a page is a number
createPagedResource('wrong', (_, page: number) => page, { firstPage: 1, nextPage: () => 'two' })
// @ts-expect-error: a page is a number
createPagedResource('wrong', (_, page: number) => page, { firstPage: 'one', nextPage: () => 2 })
// @ts-expect-error: it needs nextPage
createPagedResource('wrong', (_, page: number) => page, { firstPage: 1 })
