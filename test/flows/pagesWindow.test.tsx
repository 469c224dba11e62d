import { act } from '@testing-library/react'
import { expect, test } from 'vitest'
import { adding, failure, spyOnReports } from './fixtures'
import { bothWays, describeLists, pageOf, type Page } from './renderList'

const mark = (page: Page): Page => ({ ...page, text: `${page.text}!` })

describeLists('both directions', (render) => {
  test('loadPrevious adds at the front, until there is no previous page', async () => {
    const { result, load, call, answer, fail, shown, asked } = render({ ...bothWays, firstPage: 3 })
    expect(result.current.hasPrevious).toBe(false)
    await load(1)
    call('loadPrevious')
    call('loadMore')
    expect(result.current).toMatchObject({ hasPrevious: true, isLoadingPrevious: true, isLoadingMore: false })
    await fail()
    expect(result.current).toMatchObject({ status: 'success', lastError: failure, isLoadingPrevious: false })
    for (let count = 0; count < 2; count++) await (call('loadPrevious'), answer())
    call('loadPrevious')
    expect([shown(), asked(), result.current.hasPrevious]).toEqual(['1 2 3', [2, 2, 1], false])
  })

  test('with no previousPage, there is none', async () => {
    const { result, load, call, asked } = render({ firstPage: 3 })
    await load(1)
    call('loadPrevious')
    expect([result.current.hasPrevious, asked()]).toEqual([false, []])
  })

  test('a reload starts at the page that was added in front', async () => {
    const { load, call, answer, shown, asked } = render({ ...bothWays, firstPage: 3 })
    await load(1)
    await (call('loadPrevious'), answer())
    await (call('reload'), answer({ text: 'b' }))
    await answer({ text: 'c' })
    expect([shown(), asked()]).toEqual(['b c', [2, 2, 3]])
  })

  test('a cursor that comes again ends the list, in either direction and in a reload', async () => {
    const { result, load, call, answer, shown, asked } = render({ ...bothWays, firstPage: 3 })
    await load(1)
    await (call('loadMore'), answer({ next: 3 }))
    await (call('loadPrevious'), answer({ previous: 2 }))
    call('loadMore')
    call('loadPrevious')
    expect(result.current).toMatchObject({ hasMore: false, hasPrevious: false })
    expect([shown(), asked()]).toEqual(['2 3 4', [4, 2]])
    await (call('reload'), answer())
    await answer({ next: 3 })
    expect([shown(), asked(), result.current.isFetching]).toEqual(['2 3', [2, 3], false])
  })

  test('cursors are compared by value', async () => {
    const { result, task } = render({ firstPage: { after: 1 }, nextPage: () => ({ after: 1 }) })
    await act(() => task.calls[0].resolve(pageOf(1)))
    expect(result.current).toMatchObject({ status: 'success', hasMore: false })
  })

  test('empty pages are kept, and lead on', async () => {
    const { load, call, answer, result, asked } = render()
    await load(1)
    for (const text of ['', '', 'd']) await (call('loadMore'), answer({ text }))
    expect([result.current.data!.map((page) => page.text), asked()]).toEqual([
      ['1', '', '', 'd'],
      [2, 3, 4],
    ])
  })

  test('a previousPage that throws is reported, and ends the list there', async () => {
    const reports = spyOnReports()
    const { result, load } = render({
      previousPage() {
        throw failure
      },
    })
    await load(1)
    expect(result.current).toMatchObject({ hasPrevious: false, hasMore: true })
    expect(reports).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('previousPage'), failure)
  })
})

describeLists('maxPages', (render) => {
  test('drops pages at the far end', async () => {
    const { result, load, call, answer, shown } = render({ ...bothWays, maxPages: 2 })
    await load(4)
    expect([shown(), result.current.hasPrevious]).toEqual(['3 4', true])
    await (call('loadPrevious'), answer())
    expect(shown()).toBe('2 3')
    await (call('loadMore'), answer())
    expect(shown()).toBe('3 4')
  })

  test('a reload starts at the first page that is kept, and a failure in the middle loses none', async () => {
    const { load, call, answer, fail, shown, asked } = render({ maxPages: 2 })
    await load(4)
    await (call('reload'), answer({ text: 'c' }))
    await fail()
    expect(shown()).toBe('3 4')
    await (call('reload'), answer({ text: 'c' }))
    await answer({ text: 'd' })
    expect([shown(), asked()]).toEqual(['c d', [3, 4, 3, 4]])
  })

  test.each([
    [2, 'a b', [3, 1, 2]],
    [1, 'a', [4, 1]],
  ])('of %i: a reload starts over if that page no longer leads on', async (maxPages, expected, pages) => {
    const { load, call, answer, shown, asked } = render({ maxPages })
    await load(4)
    await (call('reload'), answer({ text: '', next: null }))
    for (const text of expected.split(' ')) await answer({ text })
    expect([shown(), asked()]).toEqual([expected, pages])
  })

  test('a last page that is kept alone reloads in place', async () => {
    const { load, call, answer, shown, asked } = render({ maxPages: 1 })
    await load(1)
    await (call('loadMore'), answer({ next: null }))
    await (call('reload'), answer({ text: 'b', next: null }))
    expect([shown(), asked()]).toEqual(['b', [2, 2]])
  })

  test.each<[string, (pages: Page[]) => Page[], number]>([
    ['changes each page', (pages) => pages.map(mark), 3],
    ['changes each cursor', (pages) => pages.map((page) => ({ ...page, next: page.next! + 0.5 })), 3],
    ['drops the first page', (pages) => pages.slice(1), 4],
    ['drops the first page and changes the rest', (pages) => pages.slice(1).map(mark), 4],
    ['drops the last page and changes the rest', (pages) => pages.slice(0, -1).map(mark), 3],
    ['drops one page and changes the cursor of the next', ([, b, c]) => [{ ...b, next: 50 }, c], 4],
    ['gives other pages', () => [pageOf(1, { text: 'a' })], 1],
    ['gives as many pages that lead to the old ones', () => [pageOf(0), pageOf(1), pageOf(2, { next: 3 })], 1],
    ['gives no pages', () => [], 1],
  ])('after a setData that %s, a reload starts at the right page', async (_, update, first) => {
    for (const isUpdater of [true, false]) {
      const { result, load, call, setData, asked } = render({ maxPages: 3 })
      await load(5)
      setData(isUpdater ? update : update(result.current.data!))
      call('reload')
      expect(asked()).toEqual([first])
    }
  })

  test('pages keep their cursors through a patch', async () => {
    const { result, load, call, shown, asked } = render({ maxPages: 3 })
    await load(5)
    const patches = (patch: any) => patch(result.current, (pages: Page[]) => pages.slice(1).map(mark))
    await act(() => adding(result.current as never, '', { patches }).resolve('ok'))
    call('reload')
    expect([shown(), asked()]).toEqual(['4! 5!', [4]])
  })

  test('other args start at the first page', async () => {
    const { load, rerender, asked } = render({ maxPages: 1 })
    await load(3)
    rerender('u')
    expect(asked()).toEqual([1])
  })

  test('with neither it nor previousPage, a reload always starts at firstPage', async () => {
    const { load, call, setData, asked } = render()
    await load(3)
    setData((pages) => pages.slice(1))
    call('reload')
    expect(asked()).toEqual([1])
  })

  test.each([{ maxPages: 0 }, { maxPages: 1.5 }, { maxPages: NaN }, { maxPages: '3' }, { previousPage: 1 }])(
    'refuses %o',
    (options) => {
      spyOnReports()
      expect(() => render(options)).toThrow(`"${Object.keys(options)[0]}" must be`)
    },
  )
})

describeLists('a change during loadMore', (render) => {
  test('an updater keeps both the change and the page', async () => {
    const { result, load, call, setData, answer, shown, asked } = render()
    await load(2)
    call('loadMore')
    setData((pages) => pages.map(mark))
    expect([shown(), result.current.isLoadingMore]).toEqual(['1! 2!', true])
    await answer()
    expect([shown(), asked()]).toEqual(['1! 2! 3', [3]])
  })

  test('and so it does during loadPrevious', async () => {
    const { load, call, setData, answer, shown } = render({ ...bothWays, firstPage: 3 })
    await load(2)
    call('loadPrevious')
    setData(([first]) => [mark(first)])
    await answer()
    expect(shown()).toBe('2 3!')
  })

  test.each<[string, Page[] | ((pages: Page[]) => Page[]), string]>([
    ['an updater whose pages lead elsewhere', (pages) => pages.slice(0, 1), '1'],
    ['an updater that adds that page', (pages) => [...pages, pageOf(3)], '1 2 3'],
    ['a value', [pageOf(1), mark(pageOf(2))], '1 2!'],
  ])('%s cancels it', async (_, data, expected) => {
    const { result, task, load, call, setData, answer, shown } = render()
    await load(2)
    call('loadMore')
    setData(data)
    expect([result.current.isFetching, task.calls[2].signal.aborted]).toEqual([false, true])
    await answer()
    expect(shown()).toBe(expected)
  })

  test.each<[string, (pages: Page[]) => Page[], string]>([
    ['changes the pages', (pages) => pages.map(mark), '1! 2! 3'],
    ['changes the last cursor', ([a, b]) => [a, { ...mark(b), next: 2.5 }], '1 2! 3'],
    ['drops the last page leaves no gap', (pages) => pages.slice(0, 1), '1'],
    ['adds that page does not double it', (pages) => [...pages, pageOf(3)], '1 2 3'],
  ])('a patch that %s', async (_, update, expected) => {
    const { result, load, call, answer, shown } = render()
    await load(2)
    call('loadMore')
    const patches = (patch: any) => patch(result.current, update)
    await act(() => adding(result.current as never, '', { patches }).resolve('ok'))
    await answer()
    expect([shown(), result.current.isFetching]).toEqual([expected, false])
  })

  test('an invalidation takes its place, and the late page is not shown', async () => {
    const { result, task, load, call, answer, shown, asked, wait } = render()
    await load(2)
    call('loadMore')
    await act(() =>
      adding(result.current as never, '', { patches: undefined, invalidates: () => result.current }).resolve('ok'),
    )
    await wait()
    await act(() => task.calls[2].resolve(pageOf(3)))
    await answer({ text: 'a' })
    await answer({ text: 'b' })
    expect([shown(), asked(), result.current.hasMore]).toEqual(['a b', [3, 1, 2], true])
  })
})
