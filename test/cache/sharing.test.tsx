import { act } from '@testing-library/react'
import * as React from 'react'
import { expect, test, vi } from 'vitest'
import { createResource, useAsyncCallback, useResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { setUp } from './setup'
import { muteErrors } from './setUpCache'

function Watch({ of, ...options }: any) {
  const { data, status } = useResource(of, options)
  return <>{`${data ?? status};`}</>
}

const many = (count: number, make: (index: number) => any) =>
  Array.from({ length: count }, (_, index) => <Watch key={index} {...make(index)} />)

describeInBothModes('watchers of one key', ({ render, renderHook }) => {
  test('five of them, on a failing key with two retries, make three calls, and each hears every callback', async () => {
    const { user, task, wrapper, reject, advance } = setUp({ retry: 2 })
    const [onStart, onRetry, onError, onSettled] = [vi.fn(), vi.fn(), vi.fn(), vi.fn()]
    const { container } = render(<>{many(5, () => ({ of: user(1), onStart, onRetry, onError, onSettled }))}</>, {
      wrapper,
    })
    for (const call of [0, 1, 2]) {
      await reject(call, 'down')
      await advance(60_000)
    }
    expect([task.calls.length, container.textContent]).toEqual([3, 'error;'.repeat(5)])
    expect(onError.mock.calls).toEqual(Array(5).fill(['down', [1]]))
    expect([onStart, onRetry, onSettled].map(({ mock }) => mock.calls.length)).toEqual([5, 10, 5])
  })

  test('they share one call of a task that returns at once', () => {
    const { wrapper } = setUp()
    const task = vi.fn(() => 'now')
    const clock = createResource('clock', task)
    const { container } = render(<>{many(3, () => ({ of: clock() }))}</>, { wrapper })
    expect([task.mock.calls.length, container.textContent]).toEqual([1, 'now;now;now;'])
  })

  test('a callback that throws is reported, and the others still fire', async () => {
    const errors = muteErrors()
    const { user, wrapper, resolve } = setUp()
    const callbacks = [() => JSON.parse('{'), vi.fn()]
    render(<>{many(2, (index) => ({ of: user(1), onSuccess: callbacks[index] }))}</>, { wrapper })
    await resolve(0, 'Ada')
    expect(callbacks[1]).toHaveBeenCalledExactlyOnceWith('Ada', [1])
    expect(errors).toHaveBeenCalledOnce()
  })

  test('the request outlives the watcher that started it, and is aborted with the last', async () => {
    const { user, task, wrapper, environment, advance } = setUp({ gcTime: Infinity })
    const onCancel = vi.fn()
    const first = render(<Watch of={user(1)} />, { wrapper })
    const second = render(<Watch of={user(1)} onCancel={onCancel} />, { wrapper })
    first.unmount()
    await advance()
    expect(task.calls.map(({ signal }) => signal.aborted)).toEqual([false])
    second.unmount()
    await advance()
    expect(task.calls.map(({ signal }) => signal.aborted)).toEqual([true])
    expect(onCancel).toHaveBeenCalledExactlyOnceWith('unmounted', [1])
    expect([environment.pendingTimers(), environment.listenerCount()]).toEqual([0, 0])
    render(<Watch of={user(1)} />, { wrapper })
    expect(task.calls).toHaveLength(2)
  })

  test('one component can take over from another in the same commit', async () => {
    const { user, task, wrapper, advance } = setUp()
    const { rerender } = render(<Watch key="list" of={user(1)} />, { wrapper })
    await advance()
    rerender(<Watch key="detail" of={user(1)} />)
    await advance()
    expect(task.calls.map(({ signal }) => signal.aborted)).toEqual([false])
  })

  test('a prefetch keeps the request alive, and a hook joins it', async () => {
    const { user, cache, task, wrapper, resolve, advance } = setUp()
    const prefetched = cache.prefetch(user(1))
    render(<Watch of={user(1)} />, { wrapper }).unmount()
    await advance()
    await resolve(0, 'Ada')
    await prefetched
    expect([task.calls.length, cache.read(user(1))?.data]).toEqual([1, 'Ada'])
  })

  test('there is one poll timer, the shortest, whichever watchers come and go', async () => {
    const { wrapper, environment, advance } = setUp()
    const times: number[] = []
    const feed = createResource('feed', () => times.push(environment.now()), { poll: 5000, staleTime: Infinity })
    const slow = render(<Watch of={feed()} poll={() => 3000} />, { wrapper })
    const fast = render(<Watch of={feed()} poll={1000} />, { wrapper })
    const none = render(<Watch of={feed()} />, { wrapper })
    await advance(2000)
    expect(environment.pendingTimers()).toBe(1)
    fast.unmount()
    await advance(3000)
    slow.rerender(<Watch of={feed()} poll={500} />)
    await advance(500)
    slow.unmount()
    await advance(5000)
    none.unmount()
    await advance(60_000)
    expect(times).toEqual([0, 1000, 2000, 5000, 5500, 10_500])
  })

  test('polling resumes when a watcher returns to fresh data', async () => {
    const { user, task, wrapper, resolve, advance } = setUp({ staleTime: Infinity })
    const first = render(<Watch of={user(1)} />, { wrapper })
    await resolve(0, 'Ada')
    first.unmount()
    await advance(400)
    render(<Watch of={user(1)} poll={1000} />, { wrapper })
    await advance(599)
    expect(task.calls).toHaveLength(1)
    await advance(1)
    expect(task.calls).toHaveLength(2)
  })

  test.each<[string, (environment: any) => void]>([
    ['focus', (environment) => environment.focus()],
    ['reconnect', (environment) => [false, true].forEach(environment.setOnline)],
  ])('%s reloads once, and only stale data', async (_, happen) => {
    const { user, task, wrapper, environment, resolve, advance } = setUp({ staleTime: 10_000 })
    render(<>{many(3, () => ({ of: user(1) }))}</>, { wrapper })
    await resolve(0, 'Ada')
    await advance(9999)
    act(() => happen(environment))
    expect(task.calls).toHaveLength(1)
    await advance(1)
    act(() => happen(environment))
    expect(task.calls).toHaveLength(2)
  })

  test('a load uses the left-out arguments of the newest watcher', async () => {
    const { user, cache, task, wrapper, resolve, advance } = setUp({ key: (id) => id })
    const reload = async () => {
      await resolve(task.calls.length - 1, 'Ada')
      act(() => cache.invalidate(user(1, 'unused')))
    }
    const first = render(<Watch of={user(1, 'a')} />, { wrapper })
    const second = render(<Watch of={user(1, 'b')} />, { wrapper })
    await reload()
    second.unmount()
    await advance()
    await reload()
    first.rerender(<Watch of={user(1, 'c')} />)
    await reload()
    expect(task.calls.map(({ args }) => args[1])).toEqual(['a', 'b', 'a', 'c'])
  })

  test('a resource that is defined again shares its entries, and loads with the new task', async () => {
    const { user, cache, wrapper, resolve, advance } = setUp()
    const { container, rerender } = render(<Watch of={user(1)} />, { wrapper })
    await resolve(0, 'Ada')
    const edited = createResource('user', (_, id: number) => `edited ${id}`)
    rerender(<Watch of={edited(1)} />)
    await advance()
    expect(container.textContent).toBe('Ada;')
    act(() => cache.invalidate(user))
    expect(container.textContent).toBe('edited 1;')
  })

  test("setting or invalidating one key renders only that key's watchers", async () => {
    const { user, cache, task, wrapper, advance } = setUp({ staleTime: Infinity })
    const rendered = new Set()
    function Row({ id }: { id: number }) {
      rendered.add(id)
      return <>{{ ...useResource(user(id)) }.data}</>
    }
    const ids = [...Array(100).keys()]
    for (const id of ids) cache.set(user(id), 'old')
    render(
      <>
        {ids.map((id) => (
          <Row key={id} id={id} />
        ))}
      </>,
      { wrapper },
    )
    await advance()
    rendered.clear()
    act(() => cache.set(user(7), 'new'))
    act(() => cache.invalidate(user(8)))
    expect([[...rendered], task.calls.map(({ args }) => args)]).toEqual([[7, 8], [[8]]])
  })

  test('clear drops data, previous data and late answers, and mounted hooks load again', async () => {
    const { user, cache, task, wrapper, resolve } = setUp()
    const app = (id: number) => <>{many(2, (index) => ({ of: user(index && id), keepPreviousData: true }))}</>
    const { container, rerender } = render(app(1), { wrapper })
    await resolve(0, 'zero')
    await resolve(1, 'one')
    rerender(app(2))
    expect(container.textContent).toBe('zero;one;')
    act(cache.clear)
    await resolve(2, 'late')
    expect(container.textContent).toBe('pending;pending;')
    expect(task.calls.slice(3).map(({ args }) => args)).toEqual([[0], [2]])
    await resolve(4, 'two')
    expect(container.textContent).toBe('pending;two;')
  })

  test('clear works from a callback', async () => {
    const { user, cache, task, wrapper, reject, resolve } = setUp()
    const { container } = render(<Watch of={user(1)} onError={cache.clear} />, { wrapper })
    await reject(0, 401)
    expect([container.textContent, task.calls.length]).toEqual(['pending;', 2])
    await resolve(1, 'guest')
    expect(container.textContent).toBe('guest;')
  })

  test("a write patches a key in its provider's cache, and invalidates a resource", async () => {
    const { user, task, wrapper, resolve, reject } = setUp()
    const { result } = renderHook(
      () => ({
        names: [useResource(user(1)).data, useResource(user(1), { select: (name) => name.length }).data],
        rename: useAsyncCallback(task, {
          patches: (patch, name) => patch(user(1), () => name),
          invalidates: () => user,
        }),
      }),
      { wrapper },
    )
    await resolve(0, 'Ada')
    act(() => result.current.rename.run('Grace'))
    expect(result.current.names).toEqual(['Grace', 5])
    await reject(1, 'refused')
    expect(result.current.names).toEqual(['Ada', 3])
    await resolve(2, 'Edsger')
    expect(result.current.names).toEqual(['Edsger', 6])
  })

  test("a hook's result is a target too, and a layer stays with the key that it was put on", async () => {
    const { user, cache, task, wrapper, resolve } = setUp({ staleTime: Infinity })
    for (const id of [1, 2]) cache.set(user(id), 'old')
    const { result, rerender } = renderHook(
      (id) => {
        const shown = useResource(user(id))
        return useAsyncCallback(task, { patches: (patch) => patch(shown, () => 'new') })
      },
      { wrapper, initialProps: 1 },
    )
    act(() => result.current.run())
    rerender(2)
    await resolve(0, 'done')
    expect([1, 2].map((id) => cache.read(user(id)))).toMatchObject([
      { data: 'new', isOptimistic: false },
      { data: 'old' },
    ])
  })

  test('a layer waits for an entry that is not there yet, and keeps it from eviction until it settles', async () => {
    const { user, cache, task, wrapper, resolve, advance } = setUp({ gcTime: 0 })
    const patches = (patch: any) => patch(user(1), (name: string) => `${name}!`)
    const { result } = renderHook(() => useAsyncCallback(task, { patches }), { wrapper })
    act(() => result.current.run())
    await advance(10)
    cache.set(user(1), 'Ada')
    await advance(10)
    expect(cache.read(user(1))).toMatchObject({ data: 'Ada!', isOptimistic: true })
    await resolve(0, 'done')
    await advance()
    expect(cache.read(user(1))).toBeUndefined()
  })

  test('a write that settles after clear leaves nothing behind', async () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {})
    const { user, cache, task, wrapper, resolve } = setUp()
    cache.set(user(1), 'Ada')
    const { result } = renderHook(() => useAsyncCallback(task, { patches: (patch) => patch(user(1), () => 'Grace') }), {
      wrapper,
    })
    act(() => result.current.run())
    cache.clear()
    await resolve(0, 'done')
    expect(cache.read(user(1))).toBeUndefined()
  })

  test.runIf('Activity' in React)('a hidden watcher lets go, and shows no data from before a clear', async () => {
    const { user, cache, task, wrapper, resolve, advance } = setUp()
    const app = (mode: 'visible' | 'hidden', id: number) => (
      <React.Activity mode={mode}>
        <Watch of={user(id)} keepPreviousData />
      </React.Activity>
    )
    const { container, rerender } = render(app('visible', 1), { wrapper })
    await resolve(0, 'Ada')
    rerender(app('visible', 2))
    rerender(app('hidden', 2))
    await advance()
    expect(task.calls[1].signal.aborted).toBe(true)
    cache.clear()
    expect(task.calls).toHaveLength(2)
    rerender(app('visible', 2))
    expect([container.textContent, task.calls.length]).toEqual(['pending;', 3])
  })
})
