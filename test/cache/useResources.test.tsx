import { act } from '@testing-library/react'
import { expect, test, vi } from 'vitest'
import { useResources } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { Boundary, setUp } from './setup'
import { muteErrors } from './setUpCache'

describeInBothModes('useResources', ({ render, renderHook }) => {
  test('loads keys side by side, once each, and leaves null idle', async () => {
    const { user, task, wrapper, resolve, reject } = setUp()
    const { result } = renderHook(() => useResources([user(1), user(2), null, user(1)]).map(({ status }) => status), {
      wrapper,
    })
    expect(result.current).toEqual(['pending', 'pending', 'idle', 'pending'])
    expect(task.calls.map(({ args }) => args)).toEqual([[1], [2]])
    await reject(1, 'down')
    await resolve(0, 'Ada')
    expect(result.current).toEqual(['success', 'error', 'idle', 'success'])
  })

  test('follows keys that move, aborts those that go, and loads only those that come', async () => {
    const { user, task, wrapper, environment, resolve, advance } = setUp({ gcTime: Infinity })
    const { result, rerender, unmount } = renderHook((ids) => useResources(ids.map((id) => user(id))), {
      wrapper,
      initialProps: [1, 2],
    })
    await resolve(0, 'Ada')
    const { reload } = result.current[0]
    rerender([3, 1])
    await advance()
    expect(result.current.map(({ data }) => data)).toEqual([undefined, 'Ada'])
    expect(result.current[1].reload).toBe(reload)
    expect(task.calls.map(({ args, signal }) => [args[0], signal.aborted])).toEqual([
      [1, false],
      [2, true],
      [3, false],
    ])
    unmount()
    await advance()
    expect([task.calls[2].signal.aborted, environment.listenerCount()]).toEqual([true, 0])
  })

  test('keeps its identity, and renders only for fields that were read', async () => {
    const { user, cache, wrapper } = setUp({ staleTime: Infinity })
    for (const id of [1, 2]) cache.set(user(id), { name: 'Ada', visits: 0 })
    const hook = vi.fn(() => {
      const results = useResources([user(1), user(2)], { select: ({ name }) => name })
      return { results, first: results[0].data }
    })
    const { result, rerender } = renderHook(hook, { wrapper })
    const { results } = result.current
    rerender()
    expect(result.current.results).toBe(results)
    hook.mockClear()
    act(() => cache.set(user(1), { name: 'Ada', visits: 1 }))
    act(() => cache.set(user(2), { name: 'Grace' }))
    expect(hook).not.toHaveBeenCalled()
    act(() => results[0].setData({ name: 'Edsger' }))
    expect(result.current.first).toBe('Edsger')
  })

  test('calls back with the args of each key, and throws an error when asked to', async () => {
    muteErrors()
    const { user, wrapper, resolve, reject } = setUp()
    const onSuccess = vi.fn()
    const List = () => useResources([user(1), user(2)], { onSuccess, throwOnError: true }).length
    const { container } = render(
      <Boundary>
        <List />
      </Boundary>,
      { wrapper },
    )
    await resolve(1, 'Grace')
    await reject(0, 'down')
    expect([onSuccess.mock.calls, container.textContent]).toEqual([[['Grace', [2]]], 'caught down'])
  })

  test('takes an empty list, and refuses what is no list', () => {
    muteErrors()
    const { user, wrapper } = setUp()
    expect(renderHook(() => useResources([]), { wrapper }).result.current).toEqual([])
    expect(() => renderHook(() => useResources(user(1) as any), { wrapper })).toThrow('"keys" must be an array')
  })
})
