import { act } from '@testing-library/react'
import { expect, test, vi } from 'vitest'
import { dehydrate, hydrate, useResource, useResources } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { serverCache } from './hydrationParts'
import { setUp } from './setup'

describeInBothModes('useResource with debounce', ({ renderHook }) => {
  /** A hook whose first key, 0, has loaded. */
  async function searching(options: object = { debounce: 100 }, ...setUpOptions: Parameters<typeof setUp>) {
    const parts = setUp(...setUpOptions)
    const renders: string[] = []
    function useSearch(id: number) {
      const result = useResource(parts.user(id), options)
      renders.push(`${id} ${result.status} ${result.phase} ${result.data}`)
      return result
    }
    const hook = renderHook(useSearch, { wrapper: parts.wrapper, initialProps: 0 })
    await parts.resolve(0, 'first')
    renders.length = 0
    const sent = () => parts.task.calls.slice(1).map(({ args }) => args[0])
    return { ...parts, ...hook, sent, renders: () => [...new Set(renders)] }
  }

  test('a new key waits in the state delayed, from its first render', async () => {
    const { result, rerender, advance, resolve, sent, renders } = await searching()
    rerender(1)
    await advance(99)
    expect([sent(), result.current.matches('delayed')]).toEqual([[], true])
    await advance(1)
    await resolve(1, 'Ada')
    expect(renders()).toEqual(['1 pending delayed undefined', '1 pending running undefined', '1 success none Ada'])
  })

  test('a key that is left before its wait ends sends nothing, and waits anew on return', async () => {
    const { rerender, unmount, advance, sent, environment } = await searching(undefined, { gcTime: Infinity })
    for (const id of [1, 2, 1, 3]) {
      rerender(id)
      await advance(99)
    }
    expect(sent()).toEqual([])
    await advance(1)
    rerender(4)
    unmount()
    await advance()
    expect([sent(), environment.pendingTimers()]).toEqual([[3], 0])
  })

  test('maxWait caps a burst of keys', async () => {
    const { rerender, advance, sent } = await searching({ debounce: { wait: 100, maxWait: 200 } })
    for (const id of [1, 2, 3, 4]) {
      rerender(id)
      await advance(80)
    }
    expect(sent()).toEqual([3])
  })

  test('cached data shows at once, and only its reload waits', async () => {
    const { cache, user, rerender, advance, sent, renders } = await searching(undefined, { staleTime: 1000 })
    cache.set(user(1), 'stale')
    await advance(1000)
    cache.set(user(2), 'fresh')
    rerender(2)
    rerender(1)
    await advance(100)
    expect(renders()).toEqual(['2 success none fresh', '1 success delayed stale', '1 success running stale'])
    expect(sent()).toEqual([1])
  })

  test.each(['fetch', 'ensure', 'watch'])('cache.%s ends the wait, and cancels nothing', async (method) => {
    const onCancel = vi.fn()
    const { result, cache, user, rerender, advance, resolve, sent } = await searching({ debounce: 100, onCancel })
    rerender(1)
    act(() => void cache[method](user(1)))
    expect(sent()).toEqual([1])
    await resolve(1, 'Ada')
    await advance(1000)
    expect([sent(), result.current.data, onCancel.mock.calls]).toEqual([[1], 'Ada', []])
  })

  test('another hook does not wait, and neither does reload', async () => {
    const { result, user, wrapper, rerender, sent } = await searching()
    rerender(1)
    const phases = new Set()
    renderHook(() => phases.add(useResource(user(1)).phase), { wrapper })
    rerender(2)
    act(() => result.current.reload())
    expect([sent(), [...phases]]).toEqual([[1, 2], ['running']])
  })

  test('a second debounced watcher does not lengthen the wait', async () => {
    const { cache, user, rerender, advance, sent } = await searching()
    rerender(1)
    await advance(60)
    cache.watch(user(1), undefined, { debounce: 100 })
    await advance(40)
    expect(sent()).toEqual([1])
  })

  test('a key that is left sends nothing though another watches it, whose polling goes on', async () => {
    const { cache, user, rerender, advance, sent } = await searching()
    cache.set(user(1), 'stale')
    cache.watch(user(1), undefined, { reloadOnMount: false, poll: 1000 })
    rerender(1)
    await advance(50)
    rerender(2)
    await advance(949)
    expect(sent()).toEqual([2])
    await advance(1)
    expect(sent()).toEqual([2, 1])
  })

  test('data that is restored during the wait shows, and is reloaded behind it', async () => {
    const { cache, rerender, advance, renders } = await searching()
    rerender(1)
    act(() => hydrate(cache, dehydrate(serverCache({ 1: 'restored' }))))
    await advance(100)
    expect(renders().slice(1)).toEqual(['1 success delayed restored', '1 success running restored'])
  })

  test('a default debounce is not for resources', async () => {
    const { rerender, sent } = await searching({}, {}, { defaults: { reads: { debounce: 100 } } })
    rerender(1)
    expect(sent()).toEqual([1])
  })

  test('in useResources, the keys that come after the mount wait', async () => {
    const { user, task, wrapper, advance } = setUp()
    const useList = (ids: number[]) =>
      useResources(
        ids.map((id) => user(id)),
        { debounce: 100 },
      )
    const { rerender } = renderHook(useList, { wrapper, initialProps: [1] })
    rerender([1, 2])
    await advance(50)
    rerender([1, 3])
    await advance(100)
    expect(task.calls.map(({ args }) => args[0])).toEqual([1, 3])
  })
})
