import { act } from '@testing-library/react'
import { renderToString } from 'react-dom/server'
import { expect, onTestFinished, test, vi } from 'vitest'
import { AsyncProvider, createCache, dehydrate, Hydrate, useResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { serverCache } from './hydrationParts'
import { setUp } from './setup'
import { muteErrors } from './setUpCache'

describeInBothModes('isStale', ({ render, renderHook, strict }) => {
  test('renders as data arrives, ages and is invalidated', async () => {
    const { user, cache, wrapper, resolve, advance } = setUp({ staleTime: 1000 })
    const { result } = renderHook(() => useResource(user(1)).isStale, { wrapper })
    const seen = [result.current]
    for (const step of [
      () => resolve(0, 'Ada'),
      () => advance(999),
      () => advance(1),
      () => act(() => cache.set(user(1), 'Grace')),
      () => act(() => cache.invalidate()),
    ]) {
      await step()
      seen.push(result.current)
    }
    expect(seen).toEqual([true, false, false, true, false, true])
  })

  test.each([
    ['data', 0],
    ['isStale', 1],
  ])('a component that reads %s has %d timers, and none once it has left the key', async (field, timers) => {
    const { user, cache, wrapper, environment, advance } = setUp({ staleTime: 1000, gcTime: Infinity })
    cache.set(user(1), 'Ada')
    const useField = vi.fn((id: number | null) => useResource(id ? user(id) : null)[field])
    const { rerender, unmount } = renderHook(useField, { wrapper, initialProps: 1 })
    await advance()
    expect([environment.pendingTimers(), useField.mock.calls.length]).toEqual([timers, strict ? 2 : 1])
    rerender(null)
    expect(environment.pendingTimers()).toBe(0)
    rerender(1)
    expect(environment.pendingTimers()).toBe(timers)
    unmount()
    await advance()
    expect([environment.pendingTimers(), environment.listenerCount()]).toEqual([0, 0])
  })

  test.each([
    ['ahead, as after sleep, shows when the page is used', 3_600_000, 0],
    ['a little back delays it by no more than that', -5000, 55_000],
    ['far back shows when the page is used', -3_600_000, 0],
  ])('a clock that jumps %s', (_, jump, left) => {
    vi.useFakeTimers({ now: Date.UTC(2030, 0), toFake: ['Date', 'performance', 'setTimeout', 'clearTimeout'] })
    onTestFinished(() => void vi.useRealTimers())
    const [{ user }, cache] = [setUp({ staleTime: 60_000 }), createCache()]
    cache.set(user(1), 'Ada')
    const wrapper = ({ children }: any) => <AsyncProvider cache={cache}>{children}</AsyncProvider>
    const { result } = renderHook(() => useResource(user(1), { load: false }).isStale, { wrapper })
    act(() => void vi.advanceTimersByTime(10_000))
    vi.setSystemTime(Date.now() + jump)
    expect(result.current).toBe(false)
    act(() => void (left ? vi.advanceTimersByTime(left) : window.dispatchEvent(new Event('focus'))))
    expect(result.current).toBe(true)
  })

  test.each([
    [500, 'false', 1],
    [1000, 'true', 2],
  ])('HTML that is %d ms old hydrates with no mismatch, and then shows %s', async (age, text, renders) => {
    const errors = muteErrors()
    const { user, cache, advance } = setUp({ staleTime: 1000 })
    const server = serverCache({ 1: 'Ada' })
    const Child = vi.fn(() => `${useResource(user(1)).isStale}`)
    const page = <Hydrate state={dehydrate(server)} children={<Child />} />
    const container = document.createElement('div')
    container.innerHTML = renderToString(<AsyncProvider cache={server}>{page}</AsyncProvider>)
    await advance(age)
    Child.mockClear()
    render(<AsyncProvider cache={cache}>{page}</AsyncProvider>, { container, hydrate: true })
    expect([container.textContent, Child.mock.calls.length, errors.mock.calls]).toEqual([
      text,
      renders * (strict ? 2 : 1),
      [],
    ])
  })
})

test('cache.read gives isStale as of now, and sets no timer', async () => {
  const { user, cache, environment } = setUp({ staleTime: 1000, gcTime: Infinity })
  cache.set(user(1), 'Ada')
  const fresh = cache.read(user(1))
  await environment.advance(999)
  expect(cache.read(user(1))).toBe(fresh)
  expect(environment.pendingTimers()).toBe(0)
  await environment.advance(1)
  expect([fresh?.isStale, cache.read(user(1))?.isStale]).toEqual([false, true])
})
