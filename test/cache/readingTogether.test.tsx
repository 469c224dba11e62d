import { act } from '@testing-library/react'
import { expect, test } from 'vitest'
import { createPagedResource, createRequest, dehydrate, hydrate, useResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { serverCache } from './hydrationParts'
import { setUp } from './setup'
import { createStorage, startApp } from './setUpStorage'

describeInBothModes('a hook with load: false', ({ renderHook }) => {
  test('shows a patch on a group over restored data, from its first render', () => {
    const { cache, user, wrapper } = setUp()
    hydrate(cache, dehydrate(serverCache({ 1: 'Ada' })))
    const write = createRequest(() => new Promise(() => {}), {
      cache,
      patches: (patch) => patch(user, (name) => `${name}!`),
    })
    write.run()
    const seen = new Set()
    renderHook(() => seen.add(useResource(user(1), { load: false }).data), { wrapper })
    act(() => write.cancel())
    expect([...seen]).toEqual(['Ada!', 'Ada'])
  })

  test.each(['reset', 'remove'])('loses its data at %s, and loads nothing', async (method) => {
    const { cache, user, task, wrapper, advance } = setUp()
    cache.set(user(1), 'Ada')
    const { result } = renderHook(() => ({ ...useResource(user(1), { load: false }) }), { wrapper })
    await act(async () => cache[method](user))
    await advance()
    expect([result.current.status, result.current.data, task.calls]).toEqual(['idle', undefined, []])
  })

  test('loads a further page when it is asked to', async () => {
    const { cache, task, wrapper, resolve, advance } = setUp()
    const list = createPagedResource('list', task, { firstPage: 0, nextPage: (_, all) => all.length })
    const first = cache.ensure(list())
    await resolve(0, 'a')
    const { result } = renderHook(() => useResource(list(), { load: false }), { wrapper })
    let all!: Promise<unknown>
    act(() => void (all = result.current.loadMoreAsync()))
    await advance(10)
    await resolve(1, 'b')
    act(() => cache.invalidate())
    await advance(10)
    expect([await first, await all, task.calls.length]).toEqual([['a'], ['a', 'b'], 2])
  })
})

test('ensure and watch get persisted data, with the time at which it was loaded', async () => {
  const storage = createStorage('async')
  const before = await startApp(storage, {}, 100)
  before.cache.set(before.user(1), 'Ada')
  await before.environment.advance(2000)

  const { cache, user, task, ready } = await startApp(storage, {}, 5000)
  await ready
  const states: unknown[] = []
  cache.watch(user(1), (state) => states.push(state))
  expect([await cache.ensure(user(1)), task.calls]).toEqual(['Ada', []])
  expect(states).toMatchObject([{ data: 'Ada', updatedAt: 100, isStale: false }])
})
