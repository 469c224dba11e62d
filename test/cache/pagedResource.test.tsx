import { act } from '@testing-library/react'
import { Suspense, type ReactNode } from 'react'
import { renderToString } from 'react-dom/server'
import { describe, expect, test, vi } from 'vitest'
import { createPagedResource, createResource, dehydrate, Hydrate, hydrate, persistCache } from 'xstate-async-hooks'
import { createRequest, useResource, useResources, useSuspenseResource } from 'xstate-async-hooks'
import { disposed, failure, spyOnReports } from '../flows/fixtures'
import { bothWays, forwards, pageOf, setUpList, textOf, type Page } from '../flows/renderList'
import { describeInBothModes, type Mode } from '../support/modes'
import { createStorage } from './setUpStorage'

type App = ReturnType<typeof setUpList>

const watch = ({ renderHook }: Mode, { list, wrapper }: App) =>
  renderHook(() => ({ ...useResource(list('t')) }), { wrapper })

/** Mounts a watcher, which loads so many pages. */
async function loaded(mode: Mode, app: App, count: number) {
  const view = watch(mode, app)
  for (let index = 0; index < count; index++) {
    if (index) act(() => view.result.current.loadMore())
    await app.answer()
  }
  app.asked()
  return view
}

describeInBothModes('a paged resource', (mode) => {
  test('keeps its pages for a component that comes back, and reloads them all once they are stale', async () => {
    const app = setUpList({ staleTime: 1000 })
    ;(await loaded(mode, app, 3)).unmount()
    await app.wait(10)
    const back = watch(mode, app)
    expect([textOf(back.result.current.data), back.result.current.hasMore, app.asked()]).toEqual(['1 2 3', true, []])
    back.unmount()
    await app.wait(1000)
    const { result } = watch(mode, app)
    for (const text of 'abc') await app.answer({ text })
    expect([textOf(result.current.data), app.asked()]).toEqual(['a b c', [1, 2, 3]])
  })

  test('is one list for useResource, useSuspenseResource and useResources, with select too', async () => {
    const { list, wrapper: Provider, answer, asked } = setUpList({ staleTime: Infinity })
    const wrapper = ({ children }: { children: ReactNode }) => (
      <Provider>
        <Suspense>{children}</Suspense>
      </Provider>
    )
    const plain = createResource('plain', () => 'plain')
    const one = mode.renderHook(() => ({ ...useResource(list('t'), { select: textOf }) }), { wrapper })
    const many = mode.renderHook(() => useResources([list('t'), plain()]), { wrapper })
    let suspending!: { current: any }
    await act(
      async () =>
        void (suspending = mode.renderHook(() => ({ ...useSuspenseResource(list('t')) }), { wrapper }).result),
    )
    await answer()
    act(() => suspending.current.loadMore())
    act(() => many.result.current[0].loadMore())
    expect([one.result, suspending].map(({ current }) => current.isLoadingMore)).toEqual([true, true])
    await answer()
    act(() => many.result.current[0].loadMore())
    await answer({ next: null })
    expect(one.result.current).toMatchObject({ data: '1 2 3', hasMore: false })
    expect([textOf(suspending.current.data), textOf(many.result.current[0].data)]).toEqual(['1 2 3', '1 2 3'])
    expect([asked(), 'loadMore' in many.result.current[1]]).toEqual([[1, 2, 3], false])
  })

  test('renders only for the fields that were read', async () => {
    const { list, wrapper, answer } = setUpList()
    const hook = vi.fn(function useMore() {
      const { hasMore, loadMore } = useResource(list('t'))
      return { hasMore, loadMore }
    })
    const { result } = mode.renderHook(hook, { wrapper })
    await answer()
    hook.mockClear()
    act(() => result.current.loadMore())
    await answer()
    expect(hook).not.toHaveBeenCalled()
    act(() => result.current.loadMore())
    await answer({ next: null })
    expect(result.current.hasMore).toBe(false)
  })

  test('shows the pages of a previous key, but does not extend them', async () => {
    const { list, wrapper, answer, asked } = setUpList()
    const useList = (topic: string) => ({ ...useResource(list(topic), { keepPreviousData: true }) })
    const { result, rerender } = mode.renderHook(useList, { wrapper, initialProps: 't' })
    await answer()
    rerender('u')
    act(() => result.current.loadMore())
    expect([textOf(result.current.data), result.current.hasMore, asked()]).toEqual(['1', false, [1, 1]])
  })

  test('a clear drops a page that is under way, and starts at the first', async () => {
    const app = setUpList({ maxPages: 1 })
    const { result } = await loaded(mode, app, 2)
    act(() => result.current.loadMore())
    await act(async () => app.cache.clear())
    await act(() => app.task.calls[2].resolve(pageOf(3)))
    await app.answer()
    expect([textOf(result.current.data), app.asked()]).toEqual(['1', [3, 1]])
  })
})

describeInBothModes('a further page', (mode) => {
  test('does not make old data fresh', async () => {
    const app = setUpList({ staleTime: 1000 })
    const { result } = await loaded(mode, app, 1)
    await app.wait(1000)
    act(() => result.current.loadMore())
    await app.answer()
    watch(mode, app)
    expect(app.asked()).toEqual([2, 1])
  })

  test('does not make invalidated data fresh', async () => {
    const app = setUpList({ staleTime: Infinity })
    const { result } = await loaded(mode, app, 1)
    await act(async () => app.cache.invalidate())
    await app.fail()
    act(() => result.current.loadMore())
    await app.answer()
    watch(mode, app)
    expect(app.asked()).toEqual([1, 2, 1])
  })

  test.each(['answer', 'fail'] as const)('is no answer to a fetch of stale data, whether we %s it', async (end) => {
    const app = setUpList()
    const { result } = await loaded(mode, app, 1)
    act(() => result.current.loadMore())
    let fetched!: Promise<Page[]>
    act(() => void (fetched = app.cache.fetch(app.list('t'))))
    await app[end]()
    await app.answer({ text: 'a' })
    if (end === 'answer') await app.answer({ text: 'b' })
    expect(textOf(await fetched)).toBe(end === 'answer' ? 'a b' : 'a')
  })

  test('is followed by the load of a watcher that joins stale data', async () => {
    const app = setUpList()
    const { result } = await loaded(mode, app, 1)
    act(() => result.current.loadMore())
    watch(mode, app)
    await app.answer()
    expect([textOf(result.current.data), app.asked()]).toEqual(['1 2', [2, 1]])
  })

  test.each([
    [1, '1'],
    [2, '1 2 3'],
    [3, '1 2 3'],
  ])('leaves no gap and is not doubled when a server sends %i pages meanwhile', async (count, expected) => {
    const [app, server] = [setUpList(), setUpList()]
    const { result } = await loaded(mode, app, 2)
    act(() => result.current.loadMore())
    await Promise.all([app.environment.advance(10), server.environment.advance(10)])
    server.cache.set(
      server.list('t'),
      Array.from({ length: count }, (_, index) => pageOf(index + 1)),
    )
    act(() => hydrate(app.cache, dehydrate(server.cache)))
    await app.answer()
    expect(textOf(result.current.data)).toBe(expected)
  })
})

describeInBothModes('pages that travel', (mode) => {
  const options = { ...bothWays, maxPages: 2, staleTime: Infinity }

  async function dehydrated() {
    const server = setUpList(options)
    await loaded(mode, server, 4)
    return dehydrate(server.cache)
  }

  test('keep their cursors through dehydration, also from a cache that never used them', async () => {
    const [middle, app] = [setUpList(options), setUpList(options)]
    hydrate(middle.cache, await dehydrated())
    hydrate(app.cache, dehydrate(middle.cache))
    app.cache.set(app.list('t'), (pages) => pages!.map((page) => ({ ...page, text: `${page.text}!` })))
    const { result } = watch(mode, app)
    expect(result.current).toMatchObject({ hasMore: true, hasPrevious: true })
    act(() => result.current.reload())
    expect([textOf(result.current.data), app.asked()]).toEqual(['3! 4!', [3]])
  })

  test('show the same in the HTML of a server as in the first render of a browser', async () => {
    const state = await dehydrated()
    const { list, wrapper: Provider, asked } = setUpList(options)
    const frames = new Set<string>()
    function List() {
      const { data, hasMore, hasPrevious } = useResource(list('t'))
      return [...frames.add(`${hasPrevious} ${textOf(data)} ${hasMore}`)].at(-1)
    }
    const page = (
      <Provider>
        <Hydrate state={state}>
          <List />
        </Hydrate>
      </Provider>
    )
    renderToString(page)
    mode.render(page)
    expect([[...frames], asked()]).toEqual([['true 3 4 true'], []])
  })

  test('keep their cursors in storage, through a visit that never opens them', async () => {
    const storage = createStorage('sync')
    const other = createResource('other', () => 1)
    function visit() {
      const app = setUpList(options)
      return { ...app, ...persistCache(app.cache, { storage, include: [app.list, other] }) }
    }
    const first = visit()
    await loaded(mode, first, 4)
    await first.flush()
    const second = visit()
    second.cache.invalidate(second.list)
    await second.flush()
    const third = visit()
    expect([textOf(watch(mode, third).result.current.data), third.asked()]).toEqual(['3 4', [3]])
  })

  test('are in format 1, and without their cursors still open, and reload from the first page', async () => {
    const content = JSON.parse(await dehydrated())
    expect(content.format).toBe(1)
    delete content.entries[0].cursors
    const app = setUpList(options)
    hydrate(app.cache, JSON.stringify(content))
    const { result } = watch(mode, app)
    expect(result.current).toMatchObject({ hasMore: true, hasPrevious: true })
    act(() => result.current.reload())
    expect([textOf(result.current.data), app.asked()]).toEqual(['3 4', [1]])
  })

  test.each([[['text']], [0], [null], [[[1, 1], 7]]])(
    'with the damaged cursors %j are reported, and load anew',
    async (cursors) => {
      const reports = spyOnReports()
      const content = JSON.parse(await dehydrated())
      content.entries[0].cursors = cursors
      const app = setUpList(options)
      hydrate(app.cache, JSON.stringify(content))
      expect([watch(mode, app).result.current.status, app.asked(), reports.mock.calls.length]).toEqual([
        'pending',
        [1],
        1,
      ])
    },
  )
})

describe('prefetch with pages', () => {
  function setUpInstant(options: object = {}, last = Infinity) {
    const { cache } = setUpList()
    const load = vi.fn(async (_: unknown, page: number) => pageOf(page, page === last ? { next: null } : {}))
    const key = createPagedResource('list', load, { ...forwards, ...options })()
    return {
      cache,
      key,
      load,
      shown: () => textOf(cache.read(key)?.data),
      asked: () => load.mock.calls.map(([, page]) => page),
    }
  }

  test('loads that many, and of fresh data only those that are missing', async () => {
    const { cache, key, shown, asked } = setUpInstant({ staleTime: Infinity })
    for (const pages of [2, 1, 4]) await cache.prefetch(key, { pages })
    expect([shown(), asked()]).toEqual(['1 2 3 4', [1, 2, 3, 4]])
  })

  test('reloads stale pages before it adds to them', async () => {
    const { cache, key, asked } = setUpInstant()
    for (const pages of [2, 3]) await cache.prefetch(key, { pages })
    expect(asked()).toEqual([1, 2, 1, 2, 3])
  })

  test('two at once load no more than either wants', async () => {
    const { cache, key, asked } = setUpInstant()
    await Promise.all([cache.prefetch(key, { pages: 3 }), cache.prefetch(key, { pages: 3 })])
    expect(asked()).toEqual([1, 2, 3])
  })

  test('stops at the end, at maxPages, and at a failure', async () => {
    const lists = [setUpInstant({}, 2), setUpInstant({ maxPages: 2 }), setUpInstant()]
    lists[2].load.mockResolvedValueOnce(pageOf(1)).mockResolvedValueOnce(pageOf(2)).mockRejectedValue(failure)
    for (const { cache, key } of lists) await cache.prefetch(key, { pages: Infinity })
    expect(lists.map(({ shown }) => shown())).toEqual(['1 2', '1 2', '1 2'])
  })

  test('lets go of the entry when it is done, and at a clear', async () => {
    const { cache, list, task, environment, asked } = setUpList({ gcTime: 100, poll: 10 })
    const done = cache.prefetch(list('t'), { pages: 2 })
    for (const page of [1, 2]) await task.calls[page - 1].resolve(pageOf(page))
    await done
    await environment.advance(100)
    expect([cache.read(list('t')), asked()]).toEqual([undefined, [1, 2]])

    const cleared = cache.prefetch(list('t'), { pages: 3 })
    await task.calls[2].resolve(pageOf(1))
    cache.clear()
    await cleared
    await environment.advance(10)
    expect(asked()).toEqual([1, 2])
  })

  test('does not wait for a write', async () => {
    const { cache, list, task, answer } = setUpList()
    const loading = cache.prefetch(list('t'))
    await answer()
    await loading
    const key = list('t')
    const write = createRequest(() => new Promise(() => {}), {
      cache,
      patches: (patch) => patch(key, (pages) => pages),
    })
    disposed(write).run()
    const blocked = cache.prefetch(key, { pages: 2 })
    await answer()
    await blocked
    expect(task.calls).toHaveLength(2)
  })

  test('says what is wrong with its option', () => {
    const { cache, key } = setUpInstant()
    expect(() => cache.prefetch(key, { pages: 0 })).toThrow('"pages" must be a whole number')
    expect(() => cache.prefetch(createResource('plain', () => 1)() as never, { pages: 2 })).toThrow('"pages" must be')
  })
})

test('createPagedResource says what is wrong with its arguments', () => {
  const create = createPagedResource as (...args: unknown[]) => unknown
  expect(() => create('list', undefined, forwards)).toThrow('"task" must be')
  expect(() => create('list', () => 1)).toThrow('"nextPage" must be')
  expect(() => create('', () => 1, forwards)).toThrow('"name" must be')
  expect(() => create('list', () => 1, { ...forwards, staleTime: -1 })).toThrow('"staleTime" must be')
})
