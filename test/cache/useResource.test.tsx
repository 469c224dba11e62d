import { act } from '@testing-library/react'
import { useEffect } from 'react'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, createCache, createResource, useCache, useResource } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { muteErrors } from './setUpCache'
import { Boundary, setUp } from './setup'

describeInBothModes('useResource', ({ render, renderHook }) => {
  test('is pending in its first render, and calls the task once', async () => {
    const { user, task, wrapper, resolve } = setUp()
    const seen = new Set()
    const { result } = renderHook(() => seen.add(useResource(user(1)).status), { wrapper })
    await resolve(0, 'Ada')
    expect([...result.current]).toEqual(['pending', 'success'])
    expect(task.calls.map((call) => [call.args, call.signal.aborted])).toEqual([[[1], false]])
  })

  test('has no run or runAsync, and its actions keep their identity across keys', () => {
    const { user, wrapper } = setUp()
    const { result, rerender } = renderHook((id) => useResource(user(id)), { wrapper, initialProps: 1 })
    const { reload, setData, actor } = result.current
    rerender(2)
    expect('run' in result.current || 'runAsync' in result.current).toBe(false)
    expect(result.current.reload).toBe(reload)
    expect(result.current.setData).toBe(setData)
    expect(result.current.actor).not.toBe(actor)
    expect(result.current.actor.getSnapshot().context.args).toEqual([2])
  })

  test('shows stale data in the first render, and reloads in the background', async () => {
    const { user, cache, wrapper, resolve } = setUp()
    cache.set(user(1), 'old')
    const seen = new Set()
    renderHook(
      () => {
        const { status, data, isFetching } = useResource(user(1))
        seen.add(`${status} ${data} ${isFetching}`)
      },
      { wrapper },
    )
    await resolve(0, 'new')
    expect([...seen]).toEqual(['success old true', 'success new false'])
  })

  test.each([
    ['fresh data', { staleTime: 1000 }, {}],
    ['reloadOnMount: false', {}, { reloadOnMount: false }],
  ])('loads nothing with %s', async (_, shared, own) => {
    const { user, cache, task, wrapper, advance } = setUp(shared)
    cache.set(user(1), 'Ada')
    await advance(999)
    const { result } = renderHook(() => ({ ...useResource(user(1), own) }), { wrapper })
    expect(result.current).toMatchObject({ status: 'success', data: 'Ada', isFetching: false, args: [1] })
    expect(task.calls).toHaveLength(0)
  })

  test('null and enabled: false watch nothing', async () => {
    const { user, cache, task, wrapper } = setUp()
    cache.set(user(1), 'Ada')
    const { result } = renderHook(() => [useResource(null), useResource(user(1), { enabled: false })], { wrapper })
    for (const state of result.current) {
      expect([state.status, state.data, state.matches('idle')]).toEqual(['idle', undefined, true])
      state.reload()
      await expect(state.reloadAsync()).rejects.toMatchObject({ reason: 'dropped' })
    }
    expect(task.calls).toHaveLength(0)
  })

  test('never pairs a new key with old data, and ignores the late answer', async () => {
    const { user, task, wrapper, resolve, advance } = setUp()
    const seen = new Set()
    const { rerender } = renderHook((id) => seen.add(`${id} ${useResource(user(id)).data}`), {
      wrapper,
      initialProps: 1,
    })
    await resolve(0, 'one')
    rerender(2)
    rerender(3)
    await advance()
    expect(task.calls[1].signal.aborted).toBe(true)
    await resolve(2, 'three')
    await resolve(1, 'two')
    expect([...seen]).toEqual(['1 undefined', '1 one', '2 undefined', '3 undefined', '3 three'])
  })

  test('keepPreviousData flags the old data, through several keys, until there is new data or no key', async () => {
    const { user, wrapper, resolve } = setUp()
    const { result, rerender } = renderHook(
      (id) => ({ ...useResource(id ? user(id) : null, { keepPreviousData: true, select: (name) => `${name}!` }) }),
      { wrapper, initialProps: 1 },
    )
    await resolve(0, 'one')
    rerender(2)
    rerender(3)
    expect(result.current).toMatchObject({ status: 'pending', data: 'one!', isPreviousData: true, args: [3] })
    await resolve(2, 'three')
    expect(result.current).toMatchObject({ status: 'success', data: 'three!', isPreviousData: false })
    act(result.current.reset)
    expect(result.current).toMatchObject({ status: 'idle', data: undefined })
    act(() => result.current.setData('again'))
    rerender(0)
    rerender(4)
    expect(result.current).toMatchObject({ status: 'pending', data: undefined, isPreviousData: false })
  })

  test('renders again only when its selection changes', async () => {
    const { user, cache, wrapper } = setUp({ staleTime: Infinity })
    cache.set(user(1), { name: 'Ada', visits: 1 })
    const hook = vi.fn(() => useResource(user(1), { select: ({ name }) => ({ name }) }).data)
    const { result, rerender } = renderHook(hook, { wrapper })
    const first = result.current
    rerender()
    expect(result.current).toBe(first)
    hook.mockClear()
    act(() => cache.set(user(1), { name: 'Ada', visits: 2 }))
    expect(hook).not.toHaveBeenCalled()
    act(() => cache.set(user(1), { name: 'Grace', visits: 2 }))
    expect(result.current).toEqual({ name: 'Grace' })
  })

  test('an inline select that makes a new Map does not loop', async () => {
    const { user, wrapper, resolve } = setUp()
    const { result } = renderHook(() => useResource(user(1), { select: (id) => new Map([[id, 1]]) }).data, { wrapper })
    await resolve(0, 'a')
    expect(result.current).toEqual(new Map([['a', 1]]))
  })

  test('a select that throws is an error at that call site alone, until there is data that it takes', async () => {
    const { user, cache, wrapper, resolve } = setUp()
    const { result, rerender } = renderHook(
      () => [{ ...useResource(user(1), { select: (text) => JSON.parse(text) }) }, { ...useResource(user(1)) }],
      { wrapper },
    )
    await resolve(0, 'Ada')
    const { error } = result.current[0]
    rerender()
    expect(result.current).toMatchObject([{ status: 'error', data: undefined }, { status: 'success' }])
    expect([error instanceof SyntaxError, result.current[0].error === error]).toEqual([true, true])
    act(() => cache.set(user(1), '7'))
    expect(result.current[0]).toMatchObject({ status: 'success', data: 7, error: undefined })
  })

  test('each call site has its own spinner timing, which leaves no timer', async () => {
    const { user, wrapper, environment, resolve, advance } = setUp({ gcTime: Infinity })
    const { result, rerender, unmount } = renderHook(
      (id) => [
        useResource(user(id)).isLoading,
        useResource(user(id), { loadingDelay: 100, minLoading: 500 }).isLoading,
      ],
      { wrapper, initialProps: 1 },
    )
    expect(result.current).toEqual([true, false])
    await advance(100)
    expect(result.current).toEqual([true, true])
    await resolve(0, 'Ada')
    await advance(499)
    expect(result.current).toEqual([false, true])
    await advance(1)
    expect(result.current).toEqual([false, false])
    rerender(2)
    unmount()
    await advance()
    expect(environment.pendingTimers()).toBe(0)
  })

  test('throwOnError reaches the boundary, and mounting again loads again', async () => {
    muteErrors()
    const { user, task, wrapper, reject, resolve } = setUp()
    const Name = () => useResource(user(1), { throwOnError: true }).data ?? 'loading'
    const app = (key: number) => (
      <Boundary key={key}>
        <Name />
      </Boundary>
    )
    const { container, rerender } = render(app(1), { wrapper })
    await reject(0, 'down')
    expect(container.textContent).toBe('caught down')
    rerender(app(2))
    expect(container.textContent).toBe('loading')
    await resolve(1, 'Ada')
    expect([container.textContent, task.calls.length]).toEqual(['Ada', 2])
  })

  test('matches renders again when its answer changes', async () => {
    const { user, wrapper, reject } = setUp({ retry: 1 })
    const { result } = renderHook(() => useResource(user(1)).matches('backoff'), { wrapper })
    expect(result.current).toBe(false)
    await reject(0, new Error('down'))
    expect(result.current).toBe(true)
  })

  test("a child's effect can await reloadAsync before the parent's effects have run", async () => {
    const { user, task, wrapper, resolve } = setUp()
    let loaded: Promise<unknown> | undefined
    function Child({ reloadAsync }: { reloadAsync: () => Promise<unknown> }) {
      useEffect(() => void (loaded ??= reloadAsync()), [reloadAsync])
      return null
    }
    const Parent = () => <Child reloadAsync={useResource(user(1)).reloadAsync} />
    render(<Parent />, { wrapper })
    await resolve(task.calls.length - 1, 'Ada')
    await expect(loaded).resolves.toBe('Ada')
  })

  test('an action after unmount changes the entry, and does not watch it again', async () => {
    const { user, cache, task, wrapper, advance } = setUp({ gcTime: 10 })
    const { result, unmount } = renderHook(() => useResource(user(1)), { wrapper })
    unmount()
    await advance()
    result.current.setData('late')
    result.current.reload()
    expect([cache.read(user(1))?.data, task.calls.length]).toEqual(['late', 1])
    await advance(10)
    expect(cache.read(user(1))).toBeUndefined()
  })

  test('works with no provider, on the default cache', async () => {
    const greeting = createResource(`greeting ${Math.random()}`, () => 'hello')
    const { result, unmount } = renderHook(() => [useResource(greeting()).data, useCache()] as const)
    const [data, cache] = result.current
    expect([data, cache.read(greeting())?.data]).toEqual(['hello', 'hello'])
    unmount()
    cache.clear()
  })

  test("moves to a provider's new cache, and takes no data along", async () => {
    const { user, cache, environment, resolve } = setUp()
    const Name = () => useResource(user(1), { keepPreviousData: true }).data ?? 'loading'
    const app = (current: typeof cache) => (
      <AsyncProvider cache={current}>
        <Name />
      </AsyncProvider>
    )
    const { container, rerender } = render(app(cache))
    await resolve(0, 'Ada')
    rerender(app(createCache({ environment })))
    expect(container.textContent).toBe('loading')
    await resolve(1, 'Grace')
    expect([container.textContent, cache.read(user(1))?.data]).toEqual(['Grace', 'Ada'])
  })

  test("takes a provider's defaults and environment, under the resource's own options", async () => {
    const environment = createTestEnvironment()
    const [patient, hasty] = [createTestTask(), createTestTask()]
    const keys = [createResource('patient', patient)(), createResource('hasty', hasty, { retry: 0 })()]
    const props = { cache: createCache(), environment, defaults: { reads: { retry: 1 } } }
    renderHook(() => [useResource(keys[0]), useResource(keys[1])], {
      wrapper: ({ children }) => <AsyncProvider {...props}>{children}</AsyncProvider>,
    })
    await act(() => Promise.all([patient.calls[0].reject('down'), hasty.calls[0].reject('down')]))
    await act(() => environment.advance(1000))
    expect([patient.calls.length, hasty.calls.length]).toEqual([2, 1])
  })

  test("a provider's inspector hears of an entry once, also of one that was there before", async () => {
    const { user, cache } = setUp()
    cache.set(user(1), 'Ada')
    const announced: string[] = []
    const inspect = (event: any) => event.type === '@xstate.actor' && announced.push(event.actorRef.id)
    renderHook(() => [useResource(user(1)), useResource(user(1)), useResource(user('b'))], {
      wrapper: (props) => <AsyncProvider cache={cache} inspect={inspect} {...props} />,
    })
    expect(announced).toEqual(['user(1)', 'user("b")'])
  })

  test.each<[string, (user: any) => [any, any?]]>([
    ['"key" must be made by calling a resource', (user) => [user]],
    ['"key" must be made by calling a resource', () => [undefined]],
    ['"select" must be a function', (user) => [user(1), { select: 'name' }]],
    ['"poll" must be', (user) => [user(1), { poll: -1 }]],
  ])('says that %s', (message, argsFor) => {
    muteErrors()
    const { user, wrapper } = setUp()
    expect(() => renderHook(() => useResource(...argsFor(user)), { wrapper })).toThrow(message)
  })
})
