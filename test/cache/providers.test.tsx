import { act } from '@testing-library/react'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, createCache, createResource, requestMachine, useResource } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'

describeInBothModes("a provider's environment and machine", ({ renderHook }) => {
  function setUpProvider() {
    const [cache, environment, machine] = [createCache(), createTestEnvironment(), requestMachine.provide({})]
    const wrapper = (props: object) => (
      <AsyncProvider cache={cache} environment={environment} defaults={{ reads: { machine } }} {...props} />
    )
    return { cache, machine, wrapper, advance: (ms = 0) => act(() => environment.advance(ms)) }
  }

  test.each<[string, (result: any) => unknown]>([
    ['copies the result', (result) => ({ ...result })],
    ['calls matches', (result) => result.matches('active')],
  ])('reach an entry whose first render %s', async (_, use) => {
    const { machine, wrapper, advance } = setUpProvider()
    const task = vi.fn(async () => 'news')
    const feed = createResource('feed', task, { poll: 1000 })
    const actors = new Set<any>()
    renderHook(
      () => {
        const result = useResource(feed())
        use(result)
        actors.add(result.actor)
      },
      { wrapper },
    )
    await advance(3000)
    expect(task).toHaveBeenCalledTimes(4)
    expect([...actors].map(({ logic }) => logic === machine)).toEqual([true])
  })

  test.each<[string, (cache: any, key: any) => unknown]>([
    ['set', (cache, key) => cache.set(key, 'news')],
    ['prefetched', (cache, key) => cache.prefetch(key)],
  ])('reach an entry that was %s before, which keeps its data', async (_, fill) => {
    const { cache, machine, wrapper, advance } = setUpProvider()
    const task = vi.fn(async () => 'news')
    const feed = createResource('feed', task, { poll: 1000, staleTime: Infinity })
    await fill(cache, feed())
    task.mockClear()
    const seen = new Set()
    const { result } = renderHook(
      () => {
        const { data, actor } = useResource(feed())
        seen.add(data)
        return actor
      },
      { wrapper },
    )
    await advance(3000)
    expect([[...seen], task.mock.calls.length]).toEqual([['news'], 3])
    expect(result.current.logic).toBe(machine)
  })

  test('do not interrupt a load that is under way', async () => {
    const { cache, wrapper } = setUpProvider()
    const task = createTestTask<string, []>()
    const feed = createResource('feed', task)
    const fetched = cache.fetch(feed())
    const { result } = renderHook(() => useResource(feed()).data, { wrapper })
    await act(() => task.calls[0].resolve('news'))
    expect([await fetched, result.current, task.calls.length]).toEqual(['news', 'news', 1])
  })
})
