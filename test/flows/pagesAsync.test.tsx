import { act } from '@testing-library/react'
import { expect, test } from 'vitest'
import { useAsyncPages } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { failure, settle } from './fixtures'
import { bothWays, describeLists, textOf, type Page } from './renderList'

/** Starts a load, and gives how it has ended so far: its pages, its error, or the reason that it was cancelled. */
function start(load: () => Promise<Page[]>) {
  let outcome: unknown = 'pending'
  act(
    () =>
      void load().then(
        (pages) => (outcome = textOf(pages)),
        (error) => (outcome = error.reason ?? error),
      ),
  )
  return () => settle().then(() => outcome)
}

describeLists('loadMoreAsync and loadPreviousAsync', (render) => {
  test('resolve with all the pages, and at once at the end', async () => {
    const { result, load, answer, asked } = render({ ...bothWays, firstPage: 2 })
    await load(1)
    const more = start(result.current.loadMoreAsync)
    expect(await more()).toBe('pending')
    await answer({ next: null })
    const previous = start(result.current.loadPreviousAsync)
    await answer()
    const ends = [start(result.current.loadMoreAsync), start(result.current.loadPreviousAsync)]
    expect(await Promise.all([more, previous, ...ends].map((each) => each()))).toEqual([
      '2 3',
      '1 2 3',
      '1 2 3',
      '1 2 3',
    ])
    expect(asked()).toEqual([3, 1])
  })

  test('reject with the error of their own page', async () => {
    const { result, load, fail, shown } = render()
    await load(1)
    const more = start(result.current.loadMoreAsync)
    await fail()
    expect([await more(), shown()]).toEqual([failure, '1'])
  })

  test('wait their turn, behind the first load and behind each other, and leave status alone', async () => {
    const { result, answer, asked } = render({ ...bothWays, firstPage: 2 })
    const { loadMoreAsync, loadPreviousAsync } = result.current
    const calls = [loadMoreAsync, loadPreviousAsync, loadMoreAsync].map(start)
    for (let count = 0; count < 4; count++) {
      await answer()
      expect(result.current.status).toBe('success')
    }
    expect(await Promise.all(calls.map((each) => each()))).toEqual(['2 3', '1 2 3', '1 2 3 4'])
    expect(asked()).toEqual([2, 3, 1, 4])
  })

  test('wait on through a reload that is superseded, and one that fails', async () => {
    const { result, load, call, answer, fail, wait, asked } = render()
    await load(1)
    call('reload')
    const more = start(result.current.loadMoreAsync)
    await wait(10)
    call('reload')
    await fail()
    await answer()
    expect([await more(), asked()]).toEqual(['1 2', [1, 1, 2]])
  })

  test('try a failed first page again', async () => {
    const { result, answer, fail } = render()
    await fail()
    const more = start(result.current.loadMoreAsync)
    await answer()
    expect(await more()).toBe('1')
  })

  test.each<[string, (view: ReturnType<typeof render>) => unknown, string[]]>([
    ['cancel', ({ call }) => call('cancel'), ['cancelled']],
    ['an unmount', ({ unmount }) => unmount(), ['unmounted']],
    ['other args', ({ rerender }) => rerender('u'), ['superseded', 'unmounted']],
  ])('are cancelled by %s, under way or waiting', async (_, end, reasons) => {
    const view = render()
    await view.load(1)
    const calls = [start(view.result.current.loadMoreAsync), start(view.result.current.loadMoreAsync)]
    end(view)
    for (const each of calls) expect(reasons).toContain(await each())
    expect(view.asked().filter((page) => page > 1)).toEqual([2])
  })

  test('reject with nothing to load, and after an unmount', async () => {
    const { result, load, rerender, unmount } = render()
    await load(1)
    const { loadMoreAsync } = result.current
    rerender(null)
    expect(result.current).toMatchObject({ hasMore: false, isLoadingMore: false, loadMoreAsync })
    expect(await start(loadMoreAsync)()).toBe('dropped')
    rerender('t')
    unmount()
    await settle()
    expect(await start(loadMoreAsync)()).toBe('unmounted')
  })
})

describeInBothModes('loadMoreAsync from a callback', ({ renderHook }) => {
  test('waits behind a loadMore that the same callback asked for', async () => {
    let promise: Promise<number[]> | undefined
    renderHook(() => {
      const pages = useAsyncPages(async (_, page) => page, [], {
        firstPage: 1,
        nextPage: (last) => last + 1,
        onSuccess(data): void {
          if (data.length > 1) return
          pages.loadMore()
          promise = pages.loadMoreAsync()
        },
      })
    })
    await act(settle)
    expect(await promise).toEqual([1, 2, 3])
  })
})
