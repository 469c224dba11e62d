import { act } from '@testing-library/react'
import { useState } from 'react'
import { expect, onTestFinished, test, vi } from 'vitest'
import { LoopError, useAsync, useAsyncCallback, useAsyncPages } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { createBoundedTask, settle, waitForQuiet } from './harness'

const fail = () => Promise.reject(new Error('down'))
const paging = { firstPage: 1, nextPage: () => 2 }

describeInBothModes('what starts a load again', ({ renderHook }) => {
  test('a query that is edited and then copied is a new argument', async () => {
    const query = new URLSearchParams('page=1')
    const useList = (params) => useAsync(async (_, given) => `${given}`, [params]).data
    const { result, rerender } = renderHook(useList, { initialProps: query })
    await settle()
    query.set('page', '2')
    rerender(new URLSearchParams(query))
    await settle()
    expect(result.current).toBe('page=2')
  })

  test('an onError that changes the args ends in a LoopError', async () => {
    const task = createBoundedTask(fail)
    const { result } = renderHook(() => {
      const [round, setRound] = useState(0)
      return useAsync(task, [round], { onError: () => setRound(round + 1) }).error
    })
    await waitForQuiet(task)
    expect(result.current).toBeInstanceOf(LoopError)
    expect(task).toHaveBeenCalledTimes(50)
  })

  test('typing is no loop, however long onCancel takes', () => {
    const never = () => new Promise<void>(() => {})
    const task = vi.fn(never)
    const { rerender } = renderHook((text) => useAsync(task, [text], { onCancel: never }), { initialProps: 0 })
    for (let text = 1; text < 150; text++) rerender(text)
    expect(task).toHaveBeenCalledTimes(150)
  })

  test('an onCancel that replaces a debounced call is stopped', () => {
    const onCancel = vi.fn(() => void (onCancel.mock.calls.length < 500 && result.current.run(3)))
    const { result, unmount } = renderHook(() => useAsync((_, id: number) => id, [0], { debounce: 60_000, onCancel }))
    act(() => (result.current.run(1), result.current.run(2)))
    expect(onCancel.mock.calls.length).toBeLessThanOrEqual(100)
    unmount()
  })

  test('an onError that asks for the page again ends in a LoopError', async () => {
    const task = createBoundedTask((count) => (count === 1 ? 'first' : fail()))
    const { result } = renderHook(() =>
      useAsyncPages(task, [], { ...paging, onError: () => result.current.loadMore() }),
    )
    await settle()
    act(() => result.current.loadMore())
    await waitForQuiet(task)
    expect(result.current.lastError).toBeInstanceOf(LoopError)
  })

  test('a further page is followed by the load for an invalidation that had failed', async () => {
    let [text, isDown] = ['old', false]
    const { result } = renderHook(() => {
      const list = useAsyncPages(async (_, page) => (isDown ? fail() : `${text} ${page}`), [], paging)
      return {
        ...list,
        save: useAsyncCallback(() => ([text, isDown] = ['new', true]), { invalidates: () => list }).run,
      }
    })
    await settle()
    await act(async () => result.current.save())
    await settle()
    isDown = false
    await act(async () => result.current.loadMore())
    await settle()
    expect(result.current.data).toEqual(['new 1', 'new 2'])
  })

  test('a reload does not wait for an online event that was missed', async () => {
    onTestFinished(() => void window.dispatchEvent(new Event('online')))
    const [onLine, task] = [vi.spyOn(navigator, 'onLine', 'get'), vi.fn(async () => 1)]
    const { result } = renderHook(() => useAsync(task, [], { waitForOnline: true }))
    await settle()
    onLine.mockReturnValue(false)
    act(() => void window.dispatchEvent(new Event('offline')))
    onLine.mockReturnValue(true)
    await act(async () => result.current.reload())
    expect(task).toHaveBeenCalledTimes(2)
  })
})
