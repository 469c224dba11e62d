import { act } from '@testing-library/react'
import { expect, test } from 'vitest'
import { describeInBothModes } from '../support/modes'
import { adding, failure, settle } from './fixtures'
import { renderPages, type Page } from './renderPages'

describeInBothModes('reloading pages', (mode) => {
  test.each(['reload', 'poll'])('a %s follows the new cursors, and swaps all pages at once', async (cause) => {
    const { frames, load, answer, reload, loadMore, wait, asked } = renderPages(mode, { poll: 100 })
    await load('abc')
    if (cause === 'reload') reload()
    else await wait(100)
    await answer('A', 7)
    loadMore()
    await answer('B')
    await answer('C')
    expect([asked(), frames]).toEqual(['t1 t2 t3 t1 t7 t8', ['t:abc+', 't:ABC+']])
  })

  test('stops early if the list has shrunk, and keeps the identity of equal pages', async () => {
    const { result, frames, load, answer, reload } = renderPages(mode)
    await load('abc')
    const [first] = result.current.data!
    reload()
    await answer('a')
    await answer('B', null)
    expect(frames).toEqual(['t:abc+', 't:aB'])
    expect(result.current.data![0]).toBe(first)
  })

  test('keeps all the old pages if one fails, and starts from the first next time', async () => {
    const { result, frames, load, answer, fail, reload, asked } = renderPages(mode)
    await load('ab')
    reload()
    await answer('A')
    await fail()
    expect(result.current).toMatchObject({ status: 'success', lastError: failure })
    reload()
    expect([asked(), frames]).toEqual(['t1 t2 t1 t2 t1', ['t:ab+']])
  })

  test('a retry goes on at the page that failed or timed out', async () => {
    const { frames, load, answer, fail, reload, wait, asked, task } = renderPages(mode, {
      retry: { delay: 0 },
      timeout: 50,
    })
    await load('abc')
    reload()
    await answer('A')
    await fail()
    await wait(0)
    await answer('B')
    await wait(50)
    await act(() => task.calls.at(-2)!.resolve({ text: 'late', next: 4 }))
    await answer('C')
    expect([asked(), frames]).toEqual(['t1 t2 t3 t1 t2 t2 t3 t3', ['t:abc+', 't:ABC+']])
  })

  test('a retry starts from the first page if a write has landed since', async () => {
    const { result, frames, load, answer, fail, reload, wait, asked } = renderPages(mode, { retry: 1 })
    await load('ab')
    reload()
    await answer('a')
    await fail()
    const patches = (patch: any) =>
      patch(result.current, ([first, ...rest]: Page[]) => [{ ...first, text: 'A' }, ...rest])
    await act(() => adding(result.current as never, '', { patches }).resolve('ok'))
    await wait(1000)
    await answer('A')
    await answer('b')
    expect([asked(), frames]).toEqual(['t1 t2 t1 t2 t1 t2', ['t:ab+', 't:Ab+']])
  })

  test('a write between two pages drops them all', async () => {
    const { result, frames, load, answer, reload, asked } = renderPages(mode)
    await load('ab')
    reload()
    await answer('stale')
    await act(() =>
      adding(result.current as never, '', {
        patches: (patch: any) => patch(result.current, (pages: Page[]) => pages),
      }).reject(failure),
    )
    await answer('stale')
    await answer('A')
    await answer('B')
    expect([asked(), frames]).toEqual(['t1 t2 t1 t2 t1 t2', ['t:ab+', 't:AB+']])
  })

  test('a poll waits for a page, and a reload supersedes it', async () => {
    const { frames, load, answer, reload, loadMore, wait, asked, task } = renderPages(mode, { poll: 100 })
    await load('a')
    loadMore()
    await wait(500)
    reload()
    await act(() => task.calls[1]!.resolve({ text: 'late' }))
    await answer('A')
    expect([asked(), frames]).toEqual(['t1 t2 t1', ['t:a+', 't:a+…', 't:a+', 't:A+']])
  })

  test('unmounting between two pages asks for no more', async () => {
    const { load, answer, reload, unmount, asked, environment } = renderPages(mode, { poll: 100 })
    await load('abc')
    reload()
    unmount()
    await settle()
    await answer('A')
    expect([asked(), environment.pendingTimers()]).toEqual(['t1 t2 t3 t1', 0])
  })
})

describeInBothModes('new args for pages', (mode) => {
  test.each(['reload', 'loadMore'] as const)('start from one page, in the middle of a %s', async (action) => {
    const view = renderPages(mode)
    await view.load('ab')
    view[action]()
    view.frames.length = 0
    view.rerender('u')
    await act(() => view.task.calls[2]!.resolve({ text: 'late', next: 9 }))
    await view.answer('x')
    expect([view.task.calls.slice(3).map((call) => call.args), view.frames]).toEqual([[[1, 'u']], ['u:', 'u:x+']])
  })

  test('show previous pages, but neither extend nor count them', async () => {
    const { result, frames, load, answer, loadMore, rerender, asked } = renderPages(mode, { keepPreviousData: true })
    await load('ab')
    rerender('u')
    loadMore()
    expect(result.current.isPreviousData).toBe(true)
    await answer('x')
    expect([asked(), frames]).toEqual(['t1 t2 u1', ['t:ab+', 'u:ab', 'u:x+']])
  })

  test.each([
    [{ concurrency: 'queueLatest' }, ['u:', 'u:x+']],
    [{ concurrency: 'queueLatest', keepPreviousData: true }, ['u:a', 'u:ab', 'u:x+']],
    [{ debounce: 100 }, ['u:', 'u:x+']],
  ])('let a page for the old ones finish, with %o', async (options, expected) => {
    const { frames, load, answer, loadMore, rerender, wait, asked } = renderPages(mode, options)
    await load('a')
    loadMore()
    frames.length = 0
    rerender('u')
    await answer('b')
    await wait(100)
    await answer('x')
    expect([asked(), frames]).toEqual(['t1 t2 u1', expected])
  })

  test('of null leave nothing to load', async () => {
    const { frames, load, loadMore, rerender, asked } = renderPages(mode)
    await load('a')
    rerender(null)
    loadMore()
    expect([asked(), frames]).toEqual(['t1', ['t:a+', 'null:']])
  })
})
