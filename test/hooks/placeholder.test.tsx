import { act } from '@testing-library/react'
import { renderToString } from 'react-dom/server'
import { expect, test, vi } from 'vitest'
import { createRead, dehydrate, useAsync, useAsyncPages, useResource, useResources } from 'xstate-async-hooks'
import { setUp } from '../cache/setup'
import { muteErrors } from '../cache/setUpCache'
import { describeInBothModes } from '../support/modes'

const hooks = {
  useAsync: function useOwn({ task }: any, id: number, options: object) {
    return useAsync(task, [id], options)
  },
  useResource: function useShared({ user }: any, id: number, options: object) {
    return useResource(user(id), options)
  },
}

for (const [name, useRead] of Object.entries(hooks)) {
  describeInBothModes(`placeholderData in ${name}`, ({ renderHook, strict }) => {
    function mount(makeOptions: () => object) {
      const parts = setUp()
      const useHook = vi.fn((id: number) => {
        // A test changes what `makeOptions` gives between renders.
        'use no memo'
        const { status, data, isPlaceholder, isPreviousData, updatedAt, reload } = useRead(parts, id, makeOptions())
        return { status, data, isPlaceholder, isPreviousData, updatedAt, reload }
      })
      return { ...parts, useHook, ...renderHook(useHook, { wrapper: parts.wrapper, initialProps: 1 }) }
    }

    test('is the data of the one first render, until real data comes', async () => {
      const { result, resolve, advance, useHook } = mount(() => ({ placeholderData: (id: number) => ({ id }) }))
      await advance()
      expect(result.current).toMatchObject({ status: 'pending', data: { id: 1 }, isPlaceholder: true })
      expect([result.current.updatedAt, useHook.mock.calls.length]).toEqual([undefined, strict ? 2 : 1])
      await resolve(0, 'Ada')
      expect(result.current).toMatchObject({ status: 'success', data: 'Ada', isPlaceholder: false })
    })

    test('shows only while pending', async () => {
      const { result, reject } = mount(() => ({ placeholderData: null }))
      await reject(0, new Error('boom'))
      expect(result.current).toMatchObject({ status: 'error', data: undefined, isPlaceholder: false })
      act(() => result.current.reload())
      expect(result.current).toMatchObject({ data: null, isPlaceholder: true })
    })

    test('keeps its identity while it is equal, and follows the props', () => {
      let names = 'a'
      const { result, rerender } = mount(() => ({ placeholderData: [...names] }))
      const { data } = result.current
      rerender(1)
      expect(result.current.data).toBe(data)
      names = 'ab'
      rerender(1)
      expect(result.current.data).toEqual(['a', 'b'])
    })

    test('may be an instance that is new each time', async () => {
      const { result, advance, useHook } = mount(() => ({ placeholderData: () => new (class Empty {})() }))
      await advance()
      expect([result.current.isPlaceholder, useHook.mock.calls.length]).toEqual([true, strict ? 2 : 1])
    })

    test('gives way to previous data', async () => {
      const { result, rerender, resolve } = mount(() => ({ placeholderData: 'soon', keepPreviousData: true }))
      await resolve(0, 'Ada')
      rerender(2)
      expect(result.current).toMatchObject({ data: 'Ada', isPreviousData: true, isPlaceholder: false })
    })

    test('is none if its function gives undefined, or throws, which is reported', async () => {
      const errors = muteErrors()
      const placeholderData = (id: number) => (id === 1 ? undefined : JSON.parse('{'))
      const { result, rerender, resolve } = mount(() => ({ placeholderData }))
      expect([result.current.isPlaceholder, errors.mock.calls]).toEqual([false, []])
      rerender(2)
      expect(result.current).toMatchObject({ status: 'pending', isPlaceholder: false })
      expect(errors.mock.calls[0][0]).toMatch(/placeholderData threw/)
      await resolve(1, 'Grace')
      expect(result.current.data).toBe('Grace')
    })

    test('is in the HTML of a server', () => {
      const parts = setUp()
      const Name = () => `${useRead(parts, 1, { placeholderData: 'soon' }).data}`
      expect(renderToString(<Name />)).toBe('soon')
    })
  })
}

describeInBothModes('placeholderData', ({ renderHook }) => {
  test('goes through select, for each key, and never into the cache', () => {
    const { user, cache, wrapper } = setUp()
    const options = { placeholderData: (id: number) => `user ${id}`, select: (name: string) => name.toUpperCase() }
    const { result } = renderHook(() => [...useResources([user(1), user(2)], options), useResource(user(1))], {
      wrapper,
    })
    expect(result.current.map(({ data }) => data)).toEqual(['USER 1', 'USER 2', undefined])
    expect([cache.read(user(1))?.data, JSON.parse(dehydrate(cache)).entries]).toEqual([undefined, []])
  })

  test('is no page to load more after', () => {
    const { task } = setUp()
    const options = { firstPage: 0, nextPage: () => 1, placeholderData: ['soon'] }
    const { result } = renderHook(() => useAsyncPages(task, [], options))
    expect(result.current).toMatchObject({ data: ['soon'], isPlaceholder: true, hasMore: false })
  })
})

test('createRead shows placeholderData, which an updater does not get', () => {
  const read = createRead(setUp().task, [], { placeholderData: () => ['soon'] })
  expect(read.getState()).toMatchObject({ data: ['soon'], isPlaceholder: true })
  expect(read.getState()).toBe(read.getState())
  read.setData((confirmed) => [confirmed])
  expect(read.getState()).toMatchObject({ data: [undefined], isPlaceholder: false })
})
