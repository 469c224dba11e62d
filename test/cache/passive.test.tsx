import { act } from '@testing-library/react'
import { renderToString } from 'react-dom/server'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, dehydrate, Hydrate, useResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { serverCache } from './hydrationParts'
import { setUp } from './setup'

describeInBothModes('useResource with load: false', ({ render, renderHook }) => {
  function following(options: object = {}, ...setUpOptions: Parameters<typeof setUp>) {
    const parts = setUp(...setUpOptions)
    const useFollower = ({ id = 1, load = false }) => ({ ...useResource(parts.user(id), { load, ...options }) })
    return { ...parts, ...renderHook(useFollower, { wrapper: parts.wrapper, initialProps: {} }) }
  }

  test('is idle with no data, and follows the loads of others', async () => {
    const { result, cache, user, task, resolve } = following({ placeholderData: 'soon' })
    expect([result.current.status, result.current.data, task.calls]).toEqual(['idle', undefined, []])
    await act(async () => void cache.prefetch(user(1)))
    expect(result.current).toMatchObject({ status: 'pending', data: 'soon' })
    await resolve(0, 'Ada')
    expect(result.current).toMatchObject({ status: 'success', data: 'Ada' })
  })

  test('moves on from a key whose data was only set', async () => {
    const { cache, user, wrapper } = setUp()
    cache.set(user(1), 'Ada')
    cache.set(user(2), 'Grace')
    const useName = (id) => useResource(user(id), { load: false }).data
    const { result, rerender } = renderHook(useName, { wrapper, initialProps: 1 })
    expect(result.current).toBe('Ada')
    rerender(2)
    expect(result.current).toBe('Grace')
  })

  test('loads for no reason of its own, and keeps its entry only while it is mounted', async () => {
    const { result, cache, user, task, environment, advance, unmount } = following(
      { poll: 50 },
      { poll: 50, gcTime: 9 },
    )
    act(() => cache.set(user(1), 'Ada'))
    act(() => (environment.focus(), cache.invalidate()))
    await advance(1000)
    expect(result.current.data).toBe('Ada')
    await act(async () => cache.clear())
    expect([result.current.status, task.calls]).toEqual(['idle', []])
    unmount()
    await advance(9)
    expect(cache.read(user(1))).toBeUndefined()
  })

  test('does not keep the load of another alive, and is idle again when that is left', async () => {
    const { result, cache, user, task, advance } = following()
    let stop!: () => void
    act(() => void (stop = cache.watch(user(1))))
    await act(async () => stop())
    await advance()
    expect(task.calls[0].signal.aborted).toBe(true)
    expect(result.current).toMatchObject({ status: 'idle', isLoading: false, isFetching: false })
  })

  test('reload loads once, with its callbacks, and leaves it passive', async () => {
    const onSuccess = vi.fn()
    const { result, cache, task, resolve, advance } = following({ onSuccess }, { poll: 50 })
    let data!: Promise<unknown>
    act(() => void (data = result.current.reloadAsync()))
    await advance(10)
    await resolve(0, 'Ada')
    act(() => cache.invalidate())
    await advance(1000)
    expect([await data, onSuccess.mock.calls, task.calls.length]).toEqual(['Ada', [['Ada', [1]]], 1])
    act(() => result.current.reload())
    await resolve(1, 'Grace')
    expect([result.current.data, task.calls.length]).toEqual(['Grace', 2])
  })

  test('a reload from its own onError is not cut short, but one is by an unmount', async () => {
    const { result, task, reject, advance, unmount } = following({ onError: () => result.current.reload() })
    act(() => result.current.reload())
    await reject(0, new Error('boom'))
    await advance(10)
    expect(task.calls[1].signal.aborted).toBe(false)
    unmount()
    await advance()
    expect(task.calls[1].signal.aborted).toBe(true)
  })

  test('follows a new key, loads when the option is turned on, and stops when it is turned off', async () => {
    const { result, rerender, cache, user, task, advance } = following()
    act(() => cache.set(user(2), 'Grace'))
    rerender({ id: 2 })
    expect([result.current.data, task.calls]).toEqual(['Grace', []])
    rerender({ id: 2, load: true })
    expect(result.current.isFetching).toBe(true)
    rerender({ id: 2, load: false })
    await advance()
    expect(task.calls.map(({ signal }) => signal.aborted)).toEqual([true])
    act(() => cache.set(user(2), 'Edith'))
    expect(result.current.data).toBe('Edith')
  })

  test('has the data of a <Hydrate> in its first render, and is idle on a server with none', () => {
    const { user, task, wrapper } = setUp()
    const seen = new Set()
    const Child = () => (seen.add(useResource(user(1), { load: false }).status), [...seen].join())
    const state = dehydrate(serverCache({ 1: 'Ada' }))
    const { container } = render(<Hydrate state={state} children={<Child />} />, { wrapper })
    expect([container.textContent, task.calls]).toEqual(['success', []])
    seen.clear()
    expect(renderToString(<AsyncProvider cache={serverCache()} children={<Child />} />)).toBe('idle')
  })
})
