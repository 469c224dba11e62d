import { keepPreviousData, QueryClient, useQuery } from '@tanstack/react-query'
import { act, cleanup, renderHook } from '@testing-library/react'
import { useRequest } from 'ahooks'
import useSWR, { SWRConfig } from 'swr'
import useSWRMutation from 'swr/mutation'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { AsyncProvider, createCache, createResource, useAsync, useAsyncCallback, useResource } from 'xstate-async-hooks'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => {
  cleanup()
  vi.useRealTimers()
})

const advance = (ms: number) => act(() => vi.advanceTimersByTimeAsync(ms))

/** Answers `load 1`, `load 2` and so on, each after 10 ms. It fails once it has been called `successes` times. */
function createLoad(successes = Infinity) {
  const times: number[] = []
  const load = (): Promise<string> => {
    const count = times.push(Date.now())
    return new Promise((resolve, reject) =>
      setTimeout(() => (count > successes ? reject(new Error('down')) : resolve(`load ${count}`)), 10),
    )
  }
  return Object.assign(load, { times, waits: () => times.slice(1).map((time, index) => time - times[index] - 10) })
}

/** Mounts a hook with caches of its own. The result is spread, so that each change renders. */
function mount(useHook: (id: number) => object, cache = createCache()) {
  const swr = { provider: () => new Map() }
  const wrapper = ({ children }) => (
    <AsyncProvider cache={cache} children={<SWRConfig value={swr} children={children} />} />
  )
  const { result, rerender } = renderHook((id): any => ({ ...useHook(id) }), { initialProps: 1, wrapper })
  return {
    rerender,
    get state() {
      return result.current
    },
    call: (name: string, ...args: unknown[]) => act(() => void result.current[name](...args)),
  }
}

function mountQuery(options: (id: number) => object, client = new QueryClient()) {
  return mount((id) => useQuery({ queryKey: [id], ...options(id) }, client))
}

describe('beside TanStack Query', () => {
  test('enabled: false shows cached data there, and none here, where cache.read has it', () => {
    const [client, cache, item] = [new QueryClient(), createCache(), createResource('item', createLoad())]
    client.setQueryData([1], 'cached')
    cache.set(item(), 'cached')
    const theirs = mountQuery(() => ({ queryFn: createLoad(), enabled: false }), client)
    const ours = mount(() => useResource(item(), { enabled: false }), cache)
    expect([theirs.state.data, ours.state.data, cache.read(item()).data]).toEqual(['cached', undefined, 'cached'])
  })

  test('previous data has the status success there, and pending here', async () => {
    const [queryFn, load] = [createLoad(), createLoad()]
    const item = createResource('item', (_, _id: number) => load())
    const sites = [
      mountQuery(() => ({ queryFn, placeholderData: keepPreviousData })),
      mount((id) => useResource(item(id), { keepPreviousData: true })),
    ]
    await advance(20)
    for (const site of sites) site.rerender(2)
    expect(sites.map(({ state }) => state)).toMatchObject([
      { status: 'success', data: 'load 1', isPlaceholderData: true },
      { status: 'pending', data: 'load 1', isPreviousData: true },
    ])
  })

  test('a load wins over setQueryData, and is cancelled by set', async () => {
    const [client, cache, queryFn] = [new QueryClient(), createCache(), createLoad()]
    const item = createResource('item', createLoad())
    const sites = [mountQuery(() => ({ queryFn }), client), mount(() => useResource(item()), cache)]
    act(() => {
      client.setQueryData([1], 'local')
      cache.set(item(), 'local')
    })
    await advance(20)
    expect(sites.map(({ state }) => state.data)).toEqual(['load 1', 'local'])
  })

  test('a failed reload is an error there, and only a lastError here', async () => {
    const [queryFn, item] = [createLoad(1), createResource('item', createLoad(1))]
    const [theirs, ours] = [mountQuery(() => ({ queryFn, retry: 0 })), mount(() => useResource(item()))]
    await advance(20)
    theirs.call('refetch')
    ours.call('reload')
    await advance(20)
    expect([theirs.state.status, ours.state.status, ours.state.lastError.message]).toEqual(['error', 'success', 'down'])
  })

  test('retryDelay counts attempts from 0, and retry.delay from 1', async () => {
    const [queryFn, load] = [createLoad(0), createLoad(0)]
    const delay = (attempt: number) => 100 + attempt
    mountQuery(() => ({ queryFn, retry: 2, retryDelay: delay }))
    mount(() => useAsync(load, [], { retry: { limit: 2, delay } }))
    await advance(1000)
    expect([queryFn.waits(), load.waits()]).toEqual([
      [100, 101],
      [101, 102],
    ])
  })
})

describe('beside SWR', () => {
  test('mutate(data) reloads, and setData does not', async () => {
    const [fetcher, item] = [createLoad(), createResource('item', createLoad())]
    const [theirs, ours] = [mount(() => useSWR('item', fetcher)), mount(() => useResource(item()))]
    await advance(50)
    theirs.call('mutate', 'local')
    ours.call('setData', 'local')
    await advance(50)
    expect([theirs.state.data, ours.state.data]).toEqual(['load 2', 'local'])
  })

  test('a mutation reloads its key, as a write does with invalidates', async () => {
    const [fetcher, item, save] = [createLoad(), createResource('item', createLoad()), async () => {}]
    const theirs = mount(() => ({ ...useSWRMutation('item', save), data: useSWR('item', fetcher).data }))
    const ours = mount(() => ({
      ...useAsyncCallback(save, { invalidates: () => item() }),
      data: useResource(item()).data,
    }))
    await advance(50)
    theirs.call('trigger')
    ours.call('run')
    await advance(50)
    expect([theirs.state.data, ours.state.data]).toEqual(['load 2', 'load 2'])
  })
})

describe('beside ahooks', () => {
  function mountBoth(theirOptions = (_id: number) => ({}), ourOptions = {}, successes = Infinity) {
    const [service, task] = [createLoad(successes), createLoad(successes)]
    const theirs = mount((id) => useRequest(service, theirOptions(id)))
    return { service, task, theirs, ours: mount((id) => useAsync(task, id ? [id] : null, ourOptions)) }
  }

  test('in a refresh, loading is true, as isFetching is and isLoading is not', async () => {
    const { theirs, ours } = mountBoth()
    await advance(10)
    theirs.call('refresh')
    ours.call('reload')
    expect([theirs.state.loading, ours.state.isFetching, ours.state.isLoading]).toEqual([true, true, false])
  })

  test('a run wins over mutate, and is cancelled by setData', async () => {
    const { theirs, ours } = mountBoth()
    theirs.call('mutate', 'local')
    ours.call('setData', 'local')
    await advance(10)
    expect([theirs.state.data, ours.state.data]).toEqual(['load 1', 'local'])
  })

  test.each([
    ['new deps', 2, false, undefined],
    ['new deps', 2, true, 'load 1'],
    ['not being ready', 0, false, undefined],
  ])(
    'data stays through %s there; here, with id %i and keepPreviousData %s, it is %s',
    async (_, id, keepPreviousData, data) => {
      const { theirs, ours } = mountBoth((id) => ({ refreshDeps: [id], ready: id > 0 }), { keepPreviousData })
      await advance(10)
      for (const site of [theirs, ours]) site.rerender(id)
      expect([theirs.state.data, ours.state.data]).toEqual(['load 1', data])
    },
  )

  test('retryInterval is a delay that does not grow, and only there is each attempt a run of its own', async () => {
    const [onFinally, onSettled] = [vi.fn(), vi.fn()]
    const retry = { limit: 2, delay: () => 100 }
    const { service, task } = mountBoth(
      () => ({ retryCount: 2, retryInterval: 100, onFinally, onError() {} }),
      { retry, onSettled },
      0,
    )
    await advance(1000)
    expect([service.waits(), task.waits()]).toEqual([
      [100, 100],
      [100, 100],
    ])
    expect([onFinally.mock.calls.length, onSettled.mock.calls.length]).toEqual([3, 1])
  })

  test('a poll waits from the end of the last run in both', async () => {
    const { service, task } = mountBoth(() => ({ pollingInterval: 100 }), { poll: 100 })
    await advance(250)
    expect([service.waits(), task.waits()]).toEqual([
      [100, 100],
      [100, 100],
    ])
  })
})
