import { act } from '@testing-library/react'
import * as React from 'react'
import { BehaviorSubject } from 'rxjs'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, createCircuitBreaker, useAsync, useAsyncCallback } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { createFeed, failure, settle } from './fixtures'

describeInBothModes('optimistic data', ({ render }) => {
  /** A list in a parent, and a write in each of two children. */
  async function renderList(options: object = {}) {
    const environment = createTestEnvironment()
    const load = createTestTask<string[], [number]>()
    const save = createTestTask<string, [string]>()
    const add: Record<string, (item: string) => void> = {}
    const frames: string[] = []

    function Adder({ name, list }: any) {
      add[name] = useAsyncCallback(save, {
        patches: (patch, item) => patch<string[]>(list, (items) => [...items, item]),
        onError: () => {},
      }).run
      return null
    }
    function List({ id = 1, adders = ['a', 'b'] }) {
      const list = useAsync(load, [id], { environment, ...options })
      const frame = `${id}:${list.data?.join('') ?? ''}`
      if (frame !== frames.at(-1)) frames.push(frame)
      return adders.map((name) => <Adder key={name} name={name} list={list} />)
    }
    const view = render(<List />)
    await act(() => load.calls[0]!.resolve(['x']))
    const write = (name: string) => act(() => add[name]!(name))
    return { ...view, List, environment, load, save, write, frames }
  }

  test('when A and B overlap and A fails, B still shows; when both fail, the confirmed value does', async () => {
    const { save, write, frames } = await renderList()
    write('a')
    write('b')
    await act(() => save.calls[0]!.reject(failure))
    await act(() => save.calls[1]!.reject(failure))
    expect(frames).toEqual(['1:', '1:x', '1:xa', '1:xab', '1:xb', '1:x'])
    expect(save.calls).toHaveLength(2)
  })

  test.each([[['x']], [['x', 'a']]])(
    'a poll that answers %j during a write neither wipes nor doubles it',
    async (answer) => {
      const { load, save, write, frames, environment } = await renderList({ poll: 100 })
      write('a')
      await act(() => environment.advance(100))
      await act(() => load.calls[1]!.resolve(answer))
      await act(() => save.calls[0]!.resolve('ok'))
      await act(() => load.calls[2]!.resolve(['x', 'a']))
      expect(frames).toEqual(['1:', '1:x', '1:xa'])
      expect([load.calls.length, environment.pendingTimers()]).toEqual([3, 1])
    },
  )

  test.each([undefined, 0])('a write that rejects with %s is rolled back', async (error) => {
    const { save, write, frames } = await renderList()
    write('a')
    await act(() => save.calls[0]!.reject(error))
    expect(frames).toEqual(['1:', '1:x', '1:xa', '1:x'])
  })

  test('a write whose component has gone still settles its layer', async () => {
    const { save, write, frames, rerender, List } = await renderList()
    write('a')
    write('b')
    rerender(<List adders={[]} />)
    await act(settle)
    await act(() => save.calls[1]!.resolve('ok'))
    await act(() => save.calls[0]!.reject(failure))
    expect(frames.slice(-2)).toEqual(['1:xab', '1:xb'])
  })

  test("no render shows one list's layer on another", async () => {
    const { load, save, write, frames, rerender, List } = await renderList()
    write('a')
    rerender(<List id={2} />)
    await act(() => load.calls[1]!.resolve(['y']))
    await act(() => save.calls[0]!.resolve('ok'))
    expect(frames).toEqual(['1:', '1:x', '1:xa', '2:', '2:y'])
  })

  test('a list that unmounts with a dropped read makes no other', async () => {
    const { load, save, write, unmount, environment } = await renderList({ poll: 100 })
    write('a')
    await act(() => environment.advance(100))
    await act(() => load.calls[1]!.resolve(['x']))
    unmount()
    await settle()
    await save.calls[0]!.resolve('ok')
    expect([load.calls.length, environment.pendingTimers()]).toEqual([2, 0])
  })

  test("a write from a child's mount effect is laid once on the first load", async () => {
    const load = createTestTask<string[]>()
    const save = createTestTask()
    function Child({ list }: any) {
      const { run } = useAsyncCallback(save, { patches: (patch) => patch<string[]>(list, (items) => [...items, 'a']) })
      const hasRun = React.useRef(false)
      React.useEffect(() => {
        if (!hasRun.current) run()
        hasRun.current = true
      }, [run])
      return list.data
    }
    const Parent = () => <Child list={useAsync(load, [])} />
    const { container } = render(<Parent />)
    await act(() => load.calls[0]!.resolve(['x']))
    expect([container.textContent, load.calls.length, save.calls.length]).toEqual(['xa', 1, 1])
  })

  test.runIf('Activity' in React)(
    'a write that settles while hidden shows once, and the dropped read is made on showing',
    async () => {
      const load = createTestTask<string[]>()
      const save = createTestTask()
      let start = () => {}
      function List() {
        const list = useAsync(load, [])
        const add = useAsyncCallback(save, { patches: (patch) => patch(list, (items) => [...items, 'a']) })
        start = () => (add.run(), list.reload())
        return <p>{list.data}</p>
      }
      const page = (mode: 'visible' | 'hidden') => (
        <React.Activity mode={mode}>
          <List />
        </React.Activity>
      )
      const { container, rerender } = render(page('visible'))
      await act(() => load.calls[0]!.resolve(['x']))
      act(start)
      await act(() => load.calls[1]!.resolve(['x', 'a']))
      await act(async () => rerender(page('hidden')))
      await act(() => save.calls[0]!.resolve('ok'))
      expect(load.calls).toHaveLength(2)
      await act(async () => rerender(page('visible')))
      expect([container.textContent, load.calls.length, save.calls.length]).toEqual(['xa', 3, 1])
    },
  )
})

describeInBothModes('streams', ({ renderHook }) => {
  test('connect once, and let go on unmount', async () => {
    const { task, sinks, send } = createFeed()
    const { result, rerender, unmount } = renderHook(() => useAsync(() => task(), []).data)
    await act(() => send(1))
    rerender()
    expect([result.current, sinks.length]).toEqual([1, 1])
    expect(sinks[0]!.teardown).not.toHaveBeenCalled()
    unmount()
    await settle()
    expect(sinks[0]!.teardown).toHaveBeenCalledOnce()
  })

  test('do not render a component that reads no data', async () => {
    const { task, send } = createFeed()
    const hook = vi.fn(function usePhase() {
      return useAsync(task, []).phase
    })
    renderHook(hook)
    await act(() => send(0))
    hook.mockClear()
    for (const value of [1, 2, 3]) await act(() => send(value))
    expect(hook).not.toHaveBeenCalled()
  })

  test('leave no timer when unmounted between two bursts', async () => {
    const environment = createTestEnvironment()
    const { task, sinks } = createFeed()
    const { unmount } = renderHook(() => useAsync(task, [], { environment }))
    for (let value = 0; value < 1000; value++) sinks[0]!.next(value)
    await settle()
    expect(environment.pendingTimers()).toBe(1)
    unmount()
    await Promise.resolve()
    expect(environment.pendingTimers()).toBe(0)
  })

  test('`observe` holds one subscription, until unmount', async () => {
    const subject = new BehaviorSubject(1)
    const subscribe = vi.spyOn(subject, 'subscribe')
    const { result, unmount } = renderHook(() => useAsync(({ observe }) => observe(subject), []).data)
    await act(settle)
    await act(async () => subject.next(2))
    expect([result.current, subscribe.mock.calls.length]).toEqual([2, 1])
    unmount()
    await settle()
    expect(subject.observed).toBe(false)
  })
})

describeInBothModes('a breaker', ({ renderHook }) => {
  test('from a provider counts each attempt once, is listed once, and gets its probe back on unmount', async () => {
    const environment = createTestEnvironment()
    const breaker = createCircuitBreaker({ threshold: 2, cooldown: 1000, environment })
    const task = createTestTask()
    const inspect = vi.fn()
    const { result, unmount } = renderHook(() => [useAsync(task, [1]), useAsync(task, [2])], {
      wrapper: ({ children }) => (
        <AsyncProvider defaults={{ reads: { breaker } }} inspect={inspect}>
          {children}
        </AsyncProvider>
      ),
    })
    await act(() => task.calls[0]!.reject(failure))
    expect(breaker.actor.getSnapshot().value).toBe('closed')
    await act(() => task.calls[1]!.reject(failure))
    await environment.advance(1000)
    act(() => result.current.forEach((read) => read.reload()))
    expect(result.current.map((read) => read.error?.name)).toEqual([undefined, 'CircuitOpenError'])
    unmount()
    await settle()
    expect(breaker.actor.getSnapshot().value).toEqual({ halfOpen: 'ready' })
    expect(
      inspect.mock.calls.filter(([{ type, actorRef }]) => type === '@xstate.actor' && actorRef === breaker.actor),
    ).toHaveLength(1)
  })
})
