import { act } from '@testing-library/react'
import { Suspense } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, it, vi } from 'vitest'
import { AsyncProvider, createCache, createRequest, useAsync, useAsyncCallback, useAsyncPool } from 'xstate-async-hooks'
import { useCache, useIsFetching, useResource, useRuns, useSuspenseResource } from 'xstate-async-hooks'
import { useAsync as useReactAsync } from 'xstate-async-hooks/react-async'
import { createTestTask } from 'xstate-async-hooks/testing'
import { setUp } from '../cache/setup'
import { muteErrors } from '../cache/setUpCache'
import { collectGarbage } from '../support/collectGarbage'
import { describeInBothModes } from '../support/modes'

describeInBothModes('useRuns', (mode) => {
  it('lists every kind of request, and an entry once', async () => {
    const { task, user, wrapper, advance } = setUp()
    const promiseFn = () => new Promise(() => {})
    const { result } = mode.renderHook(
      () => {
        useAsync(task, [], { label: 'read' })
        useResource(user(1))
        useResource(user(1))
        useReactAsync({ promiseFn, debugLabel: 'adapter' })
        return { pool: useAsyncPool(task, { label: 'upload', limit: 1 }), runs: useRuns() }
      },
      { wrapper },
    )
    await act(async () => ['a', 'b'].forEach((name) => result.current.pool.run(name)))
    await advance()
    expect(result.current.runs.map(({ label, phase }) => `${label} ${phase}`)).toEqual([
      'read running',
      'user running',
      'adapter running',
      'upload running',
      'upload paused',
    ])
  })

  it('keeps the identity of what has not changed, under an inline filter and inline `meta`', async () => {
    const { task, wrapper, advance, resolve } = setUp()
    const view = mode.renderHook(
      () => {
        useAsync(task, [1], { meta: { onDone() {} } })
        useAsync(task, [2], { meta: { area: 'billing' } })
        return useRuns(({ kind }) => kind === 'read')
      },
      { wrapper },
    )
    await advance()
    const before = view.result.current
    view.rerender()
    expect(view.result.current).toBe(before)
    await resolve(0, 'done')
    expect(view.result.current).toHaveLength(1)
    expect(view.result.current[0]).toBe(before[1])
  })

  it('follows a write past the unmount of its component, and then lets go of it', async () => {
    const { wrapper, advance } = setUp()
    const list = mode.renderHook(() => useRuns(), { wrapper })
    let finish: (() => void) | undefined
    let ref!: WeakRef<object>
    function Form() {
      const save = useAsyncCallback(() => new Promise<void>((resolve) => (finish = resolve)))
      return <button onClick={() => ((ref = new WeakRef(save.actor)), save.run())} />
    }
    const view = mode.render(<Form />, { wrapper })
    await act(async () => view.container.querySelector('button')!.click())
    // React keeps a removed component until its parent has rendered twice more.
    for (const key of [1, 2, 3]) view.rerender(<Other key={key} />)
    await advance()
    expect(list.result.current).toHaveLength(1)

    await act(async () => finish!())
    finish = undefined
    expect(list.result.current).toEqual([])
    list.rerender()
    list.rerender()
    await collectGarbage()
    expect(ref.deref()).toBeUndefined()
  })
})

function Other() {
  useAsyncCallback(() => {})
  return null
}

describeInBothModes('useIsFetching', (mode) => {
  it('rests while a run is paused, and renders only when its number changes', async () => {
    const { cache, task, environment, wrapper, advance, reject } = setUp()
    const seen = vi.fn()
    function useCount() {
      // Each render has to be seen, the second of StrictMode too.
      'use no memo'
      seen(useIsFetching())
    }
    mode.renderHook(useCount, { wrapper })
    const save = createRequest(task, { cache, environment, retry: { limit: 1, delay: () => 10 } })
    await act(async () => ['a', 'b'].forEach((name) => save.run(name)))
    await act(async () => task.calls[0].progress(0.5))
    await reject(0, new Error('down'))
    await act(async () => environment.setOnline(false))
    await advance(10)
    expect(cache.runs()).toHaveLength(2)
    await act(async () => environment.setOnline(true))
    await act(async () => save.cancel())
    expect(seen.mock.calls.flat()).toEqual([0, 2, 0, 2, 0].flatMap((n) => (mode.strict ? [n, n] : n)))
  })

  it('looks at a thousand runs that start together a few times, and not a thousand', async () => {
    const { cache, wrapper } = setUp()
    const filter = vi.fn(() => true)
    const { result } = mode.renderHook(() => useIsFetching(filter), { wrapper })
    const task = () => new Promise(() => {})
    await act(async () => Array.from({ length: 1000 }, () => createRequest(task, { cache }).run()))
    expect(result.current).toBe(1000)
    expect(filter.mock.calls.length).toBeLessThan(10_000)
  })

  it('counts a load that a render suspends on, with no warning from React', async () => {
    const errors = muteErrors()
    const { user, wrapper, resolve } = setUp()
    const bar = mode.renderHook(() => useIsFetching(), { wrapper })
    const Name = () => useSuspenseResource(user(1)).data
    await act(async () => void mode.render(<Suspense children={<Name />} />, { wrapper }))
    expect(bar.result.current).toBe(1)
    await resolve(0, 'Ada')
    expect(bar.result.current).toBe(0)
    expect(errors).not.toHaveBeenCalled()
  })

  it('counts for the default cache where there is no provider', async () => {
    const task = createTestTask()
    const { result } = mode.renderHook(() => [useAsync(task, []).status, useIsFetching()])
    await act(async () => {})
    expect(result.current).toEqual(['pending', 1])
    await act(() => task.calls[0].resolve('done'))
    expect(result.current).toEqual(['success', 0])
  })

  it('is 0 in a server’s HTML, which the browser has to match', () => {
    const { cache, user, wrapper } = setUp()
    void cache.prefetch(user(1))
    const Bar = () => `${useIsFetching()} ${useRuns().length}`
    expect(renderToString(wrapper({ children: <Bar /> }))).toBe('0 0')
  })
})

describeInBothModes('the defaults of a cache, under providers', (mode) => {
  const defaultsFor = (from: string) => ({ reads: { meta: { from } } })

  it('give way to a provider’s, and both to a hook’s own', () => {
    const { cache, task, user } = setUp({}, { defaults: defaultsFor('cache') })
    const Reader = ({ id, meta }: any) => (useAsync(task, [], { meta }), useResource(user(id)), null)
    mode.render(
      <AsyncProvider cache={cache}>
        <Reader id={1} />
        <AsyncProvider defaults={defaultsFor('provider')}>
          <Reader id={2} meta={{ from: 'hook' }} />
        </AsyncProvider>
      </AsyncProvider>,
    )
    expect(cache.runs().map(({ meta }) => meta?.from)).toEqual(['cache', 'cache', 'hook', 'provider'])
  })

  it('stop at a provider with another cache', () => {
    const { task, wrapper } = setUp({}, { defaults: defaultsFor('outer') })
    const inner = createCache()
    const Reader = () => (useAsync(task, []), String(useCache() === inner))
    const view = mode.render(<AsyncProvider cache={inner} children={<Reader />} />, { wrapper })
    expect([view.container.textContent, inner.runs()[0].meta]).toEqual(['true', undefined])
  })

  it('call a callback once for a hook and a loader that share a load', async () => {
    const onSuccess = vi.fn()
    const { cache, user, wrapper, resolve } = setUp({}, { defaults: { reads: { onSuccess } } })
    void cache.prefetch(user(1))
    mode.renderHook(() => useResource(user(1)), { wrapper })
    await resolve(0, 'Ada')
    expect(onSuccess.mock.calls).toEqual([['Ada', [1]]])
  })
})
