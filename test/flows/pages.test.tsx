import { act } from '@testing-library/react'
import { expect, test, vi } from 'vitest'
import { useAsyncPages } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { adding, failure, settle, spyOnReports } from './fixtures'
import { renderPages, type Page } from './renderPages'

describeInBothModes('loading more pages', (mode) => {
  const { renderHook } = mode

  test('appends in the background, one page at a time, until there is no next', async () => {
    const onSuccess = vi.fn()
    const { result, frames, answer, loadMore, asked } = renderPages(mode, { onSuccess })
    const first = result.current.loadMore
    loadMore()
    await answer('a', 0)
    loadMore()
    loadMore()
    expect(result.current).toMatchObject({ status: 'success', isLoading: false, isFetching: true })
    await answer('b', null)
    loadMore()
    expect(frames).toEqual(['t:', 't:a+', 't:a+…', 't:ab'])
    expect(asked()).toBe('t1 t0')
    expect(onSuccess).toHaveBeenLastCalledWith(result.current.data, ['t'])
    expect(result.current.loadMore).toBe(first)
  })

  test('keeps the others when a page fails, and tries that page again', async () => {
    const onError = vi.fn()
    const { result, frames, load, answer, fail, loadMore, asked } = renderPages(mode, { onError })
    await load('a')
    loadMore()
    await fail()
    expect(result.current).toMatchObject({ status: 'success', lastError: failure })
    loadMore()
    await answer('b')
    expect(frames).toEqual(['t:a+', 't:a+…', 't:a+', 't:a+…', 't:ab+'])
    expect([asked(), result.current.lastError, onError.mock.calls.length]).toEqual(['t1 t2 t2', undefined, 1])
  })

  test('tries a failed first page again', async () => {
    const { frames, answer, fail, loadMore, asked } = renderPages(mode)
    await fail()
    loadMore()
    await answer('a')
    expect([asked(), frames.at(-1)]).toEqual(['t1 t1', 't:a+'])
  })

  test('goes on through retries, of that page alone', async () => {
    const { frames, load, answer, fail, loadMore, wait, asked } = renderPages(mode, { retry: 1 })
    await load('a')
    loadMore()
    await fail()
    await wait(1000)
    await answer('b')
    expect([asked(), frames]).toEqual(['t1 t2 t2', ['t:a+', 't:a+…', 't:ab+']])
  })

  test('can be cancelled, and does nothing after unmount', async () => {
    const { result, frames, load, answer, loadMore, unmount, asked } = renderPages(mode)
    await load('a')
    loadMore()
    act(() => result.current.cancel())
    await answer('late')
    unmount()
    await settle()
    loadMore()
    expect([asked(), frames]).toEqual(['t1 t2', ['t:a+', 't:a+…', 't:a+']])
  })

  test('can be asked for from onSuccess, with a task that returns plain values', () => {
    const { result } = renderHook(() => {
      const pages = useAsyncPages((_, page) => page, [], {
        firstPage: 0,
        nextPage: (_, results) => (results.length < 4 ? results.length : undefined),
        onSuccess: (): void => pages.loadMore(),
      })
      return pages.data
    })
    expect(result.current).toEqual([0, 1, 2, 3])
  })

  test('goes on from initialData, or from no pages at all', async () => {
    const { result, frames, answer, loadMore, asked } = renderPages(mode, {
      initialData: [{ text: 'a', next: 5 }],
      reloadOnMount: false,
    })
    loadMore()
    await answer('b')
    act(() => result.current.setData([]))
    loadMore()
    expect([asked(), frames]).toEqual(['t5 t1', ['t:a+', 't:a+…', 't:ab+', 't:+', 't:+…']])
  })

  test('puts the page under a layer, and takes its cursor from confirmed data', async () => {
    const { result, frames, load, answer, loadMore, asked } = renderPages(mode)
    await load('a')
    let write: any
    const patches = (patch: any) => patch(result.current, (pages: Page[]) => [...pages, { text: '?', next: 99 }])
    act(() => void (write = adding(result.current as never, '', { patches })))
    loadMore()
    await answer('b')
    await act(() => write.reject(failure))
    expect([asked(), frames]).toEqual(['t1 t2', ['t:a+', 't:a?+', 't:a?+…', 't:ab?+', 't:ab+']])
  })

  test('renders only for the fields that were read', async () => {
    const hook = vi.fn(function useMore() {
      const { hasMore, loadMore } = useAsyncPages(async (_, page) => page, [], {
        firstPage: 1,
        nextPage: (last) => (last < 3 ? last + 1 : null),
      })
      return { hasMore, loadMore }
    })
    const { result } = renderHook(hook)
    await act(settle)
    hook.mockClear()
    await act(async () => result.current.loadMore())
    expect(hook).not.toHaveBeenCalled()
    await act(async () => result.current.loadMore())
    expect(result.current.hasMore).toBe(false)
  })

  test('uses the task of the latest render, and a first page of undefined', async () => {
    const { result, rerender } = renderHook(
      (token: string) =>
        useAsyncPages((_, cursor?: string) => `${token} ${cursor}`, [], {
          firstPage: undefined,
          nextPage: () => 'next',
        }),
      { initialProps: 'old' },
    )
    rerender('new')
    act(() => result.current.loadMore())
    expect(result.current.data).toEqual(['old undefined', 'new next'])
  })

  test('ends if nextPage throws, which is reported', async () => {
    const reports = spyOnReports()
    const { frames, answer } = renderPages(mode, {
      nextPage: () => {
        throw failure
      },
    })
    await answer('a')
    expect(frames.at(-1)).toBe('t:a')
    expect(reports).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('nextPage'), failure)
  })

  test('says what is wrong with no nextPage, or with a stream for a page', () => {
    spyOnReports()
    const { result } = renderHook(() => useAsyncPages(async function* () {}, [], { firstPage: 1, nextPage: () => 2 }))
    expect(result.current.error?.message).toMatch(/A page cannot be a stream/)
    expect(() => renderPages(mode, { nextPage: undefined })).toThrow('"nextPage" must be a function')
  })
})
