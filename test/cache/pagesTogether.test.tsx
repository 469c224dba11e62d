import { act } from '@testing-library/react'
import { expect, test, vi } from 'vitest'
import { createRequest, extendMachine, requestMachine, useAsync, useLoadMoreRef, useResource } from 'xstate-async-hooks'
import { withTokenRefresh } from 'xstate-async-hooks/recipes'
import { disposed, spyOnReports } from '../flows/fixtures'
import { describeLists, pageOf, setUpList, textOf, type Page } from '../flows/renderList'
import { describeInBothModes } from '../support/modes'

const mark = (pages: Page[]) => pages.map((page) => ({ ...page, text: `${page.text}!` }))

describeLists('pages with the rest of the library', (render) => {
  test('a reset of the cache drops the page that is under way, and one that waits its turn', async () => {
    const { result, cache, task, load, answer, shown, asked } = render({ maxPages: 1 })
    await load(2)
    let ends!: Promise<PromiseSettledResult<unknown>[]>
    act(() => void (ends = Promise.allSettled([result.current.loadMoreAsync(), result.current.loadMoreAsync()])))
    await act(async () => cache.reset())
    await act(() => task.calls[2].resolve(pageOf(3)))
    await answer()
    expect([shown(), asked()]).toEqual(['1', [3, 1]])
    expect((await ends).map(({ status }) => status)).toEqual(['rejected', 'rejected'])
  })

  test('a further page is sent again after a token refresh', async () => {
    const machine = withTokenRefresh(requestMachine, { refresh: async () => {}, when: () => true })
    const { load, call, fail, answer, wait, shown, asked } = render({ machine })
    await load(1)
    call('loadMore')
    await fail()
    await wait()
    await answer()
    expect([shown(), asked()]).toEqual(['1 2', [2, 2]])
  })

  test('a page that an extension holds keeps its cursor, and an edit that is made meanwhile', async () => {
    const machine = extendMachine(requestMachine, {
      reroute: { success: 'held' },
      states: { held: { status: 'pending', phase: 'paused', after: { 10: '$proceed' } } },
    })
    const { call, answer, wait, setData, shown, asked } = render({ machine, maxPages: 2 })
    for (let page = 1; page <= 3; page++) {
      call('loadMore')
      await answer()
      if (page === 3) setData(mark)
      await wait(10)
    }
    call('reload')
    expect([shown(), asked()]).toEqual(['2! 3', [1, 2, 3, 2]])
  })
})

describeInBothModes('a paged resource in a group', ({ renderHook }) => {
  test('takes its patch, and starts from the first page once it is removed', async () => {
    const { cache, list, wrapper, answer, asked } = setUpList({ maxPages: 1 })
    const { result } = renderHook(() => ({ ...useResource(list('t')) }), { wrapper })
    await answer()
    act(() => result.current.loadMore())
    await answer()
    const group = list.where((topic) => topic === 't')
    const write = disposed(createRequest(async () => {}, { cache, patches: (patch) => patch(group, mark) }))
    await act(() => write.runAsync())
    expect(textOf(result.current.data)).toBe('2!')
    await act(async () => cache.invalidate(group))
    await act(async () => cache.remove(group))
    expect([result.current.hasMore, asked()]).toEqual([false, [1, 2, 2, 1]])
  })
})

describeInBothModes('the options of a hook that watches pages', ({ renderHook }) => {
  test('with load: false, it loads the pages that it is asked for, and nothing else', async () => {
    const { cache, list, wrapper, answer, asked, wait } = setUpList({ poll: 100 })
    cache.set(list('t'), [pageOf(1)])
    const { result } = renderHook(() => ({ ...useResource(list('t'), { load: false }) }), { wrapper })
    let both!: Promise<Page[]>
    act(() => (result.current.loadMore(), void (both = result.current.loadMoreAsync())))
    await answer()
    await answer({ next: null })
    await wait(1000)
    await act(() => result.current.loadMoreAsync())
    await wait(1000)
    expect([textOf(await both), asked()]).toEqual(['1 2 3', [2, 3]])
  })

  test('a placeholder leads to no page, and a further page waits for a debounce', async () => {
    const { list, wrapper, answer, asked, wait } = setUpList()
    const options = { placeholderData: [pageOf(7)], debounce: 100 }
    const useList = (topic: string) => ({ ...useResource(list(topic), options) })
    const { result, rerender } = renderHook(useList, { wrapper, initialProps: 't' })
    await wait(100)
    rerender('u')
    asked()
    expect(result.current).toMatchObject({ isPlaceholder: true, hasMore: false, phase: 'delayed' })
    let more!: Promise<Page[]>
    act(() => void (more = result.current.loadMoreAsync()))
    await wait(100)
    await answer()
    await answer()
    expect([textOf(await more), asked()]).toEqual(['1 2', [1, 2]])
  })

  test('a further page leaves isStale and updatedAt as they were', async () => {
    const { list, wrapper, answer, wait } = setUpList({ staleTime: 100 })
    const { result } = renderHook(() => ({ ...useResource(list('t')) }), { wrapper })
    await answer()
    const { updatedAt } = result.current
    await wait(200)
    act(() => result.current.loadMore())
    await answer()
    expect(result.current).toMatchObject({ isStale: true, updatedAt, data: { length: 2 } })
  })
})

describeInBothModes('useLoadMoreRef', ({ render, renderHook }) => {
  test('does nothing where there is no IntersectionObserver, or no key', async () => {
    const { list, wrapper, answer, asked } = setUpList()
    const End = ({ topic }: { topic?: string }) => <li ref={useLoadMoreRef(useResource(topic ? list(topic) : null))} />
    render(<End />, { wrapper }).rerender(<End topic="t" />)
    await answer()
    expect(asked()).toEqual([1])
  })

  test('says what is wrong with its arguments', () => {
    spyOnReports()
    const list = { loadMore: vi.fn() } as never
    expect(() => renderHook(() => useLoadMoreRef(useAsync(() => 1, []) as never))).toThrow('"result" must be')
    expect(() => renderHook(() => useLoadMoreRef(list, { direction: 'up' as never }))).toThrow('"direction" must be')
    expect(() => renderHook(() => useLoadMoreRef(list, { rootMargin: 5 as never }))).toThrow('"rootMargin" must be')
  })
})
