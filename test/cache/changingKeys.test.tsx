import { act } from '@testing-library/react'
import { expect, test } from 'vitest'
import { useResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { setUp } from './setup'

describeInBothModes('after a change of key', ({ renderHook }) => {
  test('reset drops previous data at every call site, for good', async () => {
    const { user, wrapper, resolve } = setUp()
    const useUser = (id: number) => ({ ...useResource(user(id), { keepPreviousData: true }) })
    const { result, rerender } = renderHook((id) => [useUser(id), useUser(id)], { wrapper, initialProps: 1 })
    await resolve(0, 'one')
    rerender(2)
    act(result.current[0].reset)
    expect(result.current).toMatchObject(Array(2).fill({ status: 'idle', data: undefined, isPreviousData: false }))
    rerender(3)
    expect(result.current).toMatchObject(Array(2).fill({ status: 'pending', data: undefined }))
  })

  test('minLoading holds the spinner when there is no key any more, and a delayed one never shows', async () => {
    const { user, wrapper, advance } = setUp()
    const timings = [{ minLoading: 500 }, { loadingDelay: 100, minLoading: 500 }]
    const { result, rerender } = renderHook(
      (id) => [
        useResource(id ? user(id) : null, timings[0]).isLoading,
        useResource(id ? user(id) : null, timings[1]).isLoading,
      ],
      { wrapper, initialProps: 1 },
    )
    await advance(10)
    rerender(0)
    await advance(489)
    expect(result.current).toEqual([true, false])
    await advance(1)
    expect(result.current).toEqual([false, false])
  })
})
