import { describe, expect, test, vi } from 'vitest'
import { createCache, createRequest, createResource, requestMachine } from 'xstate-async-hooks/core'
import { muteErrors, setUpCache } from './setUpCache'

describe('fetch', () => {
  test('shares one load, and gives fresh data without another', async () => {
    const { cache, user, task, environment } = setUpCache({ staleTime: 1000 })
    const both = Promise.all([cache.fetch(user(1)), cache.fetch(user(1))])
    await task.calls[0].resolve('Ada')
    await environment.advance(999)
    expect([await both, await cache.fetch(user(1)), task.calls.length]).toEqual([['Ada', 'Ada'], 'Ada', 1])
    await environment.advance(1)
    const later = cache.fetch(user(1))
    await task.calls[1].resolve('Grace')
    expect(await later).toBe('Grace')
  })

  test('rejects with the error, also when stale data stays; prefetch never rejects', async () => {
    const { cache, user, task } = setUpCache()
    cache.set(user(1), 'stale')
    const outcomes = Promise.allSettled([cache.fetch(user(1)), cache.prefetch(user(1))])
    await task.calls[0].reject('down')
    expect(await outcomes).toEqual([{ status: 'rejected', reason: 'down' }, { status: 'fulfilled' }])
    expect(cache.read(user(1))).toMatchObject({ status: 'success', data: 'stale', lastError: 'down' })
  })

  test('loads again after a failure, and after a task that returned at once', async () => {
    const cache = createCache()
    let count = 0
    const counter = createResource('counter', () => (count++ ? count : JSON.parse('{')))
    await expect(cache.fetch(counter())).rejects.toThrow(SyntaxError)
    expect([await cache.fetch(counter()), await cache.fetch(counter())]).toEqual([2, 3])
  })

  test('waits for the load that takes the place of an invalidated one', async () => {
    const { cache, user, task } = setUpCache()
    const fetched = cache.fetch(user(1))
    cache.invalidate(user(1))
    await task.calls[0].resolve('before')
    await task.calls[1].resolve('after')
    expect(await fetched).toBe('after')
  })

  test('resolves with data that is set meanwhile', async () => {
    const { cache, user, task } = setUpCache()
    const fetched = cache.fetch(user(1))
    cache.set(user(1), 'pushed')
    expect([await fetched, task.calls[0].signal.aborted]).toEqual(['pushed', true])
  })

  test.each(['cancel', 'clear'] as const)(
    'rejects with CancelledError on %s, and the late answer is lost',
    async (method) => {
      const { cache, user, task } = setUpCache()
      const fetched = cache.fetch(user(1))
      cache[method](user(1))
      await expect(fetched).rejects.toMatchObject({ name: 'CancelledError', reason: 'cancelled' })
      await task.calls[0].resolve('late')
      expect([cache.read(user(1))?.data, task.calls[0].signal.aborted, task.calls.length]).toEqual([undefined, true, 1])
    },
  )

  test("gives a stream's first value, and closes it", async () => {
    const { cache, environment } = setUpCache()
    const closed = vi.fn()
    const ticks = createResource('ticks', async function* () {
      try {
        for (let count = 1; ; count++) yield count
      } finally {
        closed()
      }
    })
    expect(await cache.fetch(ticks())).toBe(1)
    await environment.advance()
    expect(closed).toHaveBeenCalledOnce()
  })

  test("runs the resource's timeout, retry and machine, and leaves no poll behind", async () => {
    const machine = requestMachine.provide({ delays: { backoff: 7 } })
    const { cache, user, task, environment } = setUpCache({
      timeout: 100,
      retry: 1,
      machine,
      poll: 10,
      gcTime: Infinity,
    })
    const fetched = cache.fetch(user(1))
    await environment.advance(107)
    await task.calls[1].resolve('Ada')
    expect([await fetched, environment.pendingTimers(), environment.listenerCount()]).toEqual(['Ada', 0, 0])
  })
})

describe('read, set and subscribe', () => {
  test('set takes a value or an updater, and read gives a state of stable identity', () => {
    const { cache, user, task } = setUpCache()
    expect(cache.read(user(1))).toBeUndefined()
    cache.set(user(1), (count?: number) => (count ?? 0) + 1)
    cache.set(user(1), (count: number) => count + 1)
    expect(cache.read(user(1))).toMatchObject({ status: 'success', data: 2, args: [1] })
    expect(cache.read(user(1))).toBe(cache.read(user(1)))
    expect(task.calls).toHaveLength(0)
  })

  test('subscribe starts no load, and tells of each change until it is ended', async () => {
    const { cache, user, task } = setUpCache()
    const seen: string[] = []
    const unsubscribe = cache.subscribe(user(1), ({ status, data }) => seen.push(`${status} ${data}`))
    cache.invalidate()
    expect(task.calls).toHaveLength(0)
    void cache.prefetch(user(1))
    await task.calls[0].resolve('Ada')
    cache.clear()
    cache.set(user(1), 'Grace')
    unsubscribe()
    cache.set(user(1), 'unheard')
    expect(seen).toEqual(['pending undefined', 'success Ada', 'idle undefined', 'success Grace'])
  })

  test('a listener that throws is reported, and the others still hear', () => {
    const errors = muteErrors()
    const { cache, user } = setUpCache()
    const heard = vi.fn()
    cache.subscribe(user(1), () => JSON.parse('{'))
    cache.subscribe(user(1), heard)
    cache.set(user(1), 'Ada')
    expect([heard.mock.calls.length, errors.mock.calls.length]).toEqual([1, 1])
  })
})

describe('invalidate', () => {
  test.each<[string, (user: any) => any, string[]]>([
    ['a key', (user) => user(1), ['user 1']],
    ['a resource', (user) => user, ['user 1', 'user 2']],
    ['all', () => undefined, ['user 1', 'user 2', 'post 1']],
  ])('of %s turns just that stale, and loads nothing that is unwatched', async (_, target, expected) => {
    const { cache } = setUpCache()
    const loaded: string[] = []
    const [user, post] = ['user', 'post'].map((name) =>
      createResource(name, (_, id: number) => loaded.push(`${name} ${id}`), { staleTime: Infinity }),
    )
    const keys = [user(1), user(2), post(1)]
    for (const key of keys) cache.set(key, 0)
    cache.invalidate(target(user))
    expect(loaded).toEqual([])
    for (const key of [...keys, ...keys]) await cache.fetch(key)
    expect(loaded).toEqual(expected)
  })

  test('data stays stale until a reload succeeds, or it is set', async () => {
    const { cache, user, task } = setUpCache({ staleTime: Infinity })
    cache.set(user(1), 'Ada')
    cache.invalidate()
    void cache.prefetch(user(1))
    await task.calls[0].reject('down')
    void cache.prefetch(user(1))
    expect(task.calls).toHaveLength(2)
    cache.set(user(1), 'Grace')
    expect([await cache.fetch(user(1)), task.calls.length]).toEqual(['Grace', 2])
  })
})

describe('eviction', () => {
  test('comes gcTime after the last use, 5 minutes by default, and stops the actor', async () => {
    const actors: any[] = []
    const { cache, user, environment } = setUpCache(
      {},
      { inspect: (event) => event.type === '@xstate.actor' && actors.push(event.actorRef) },
    )
    cache.set(user(1), 'a')
    await environment.advance(1000)
    cache.set(user(1), 'b')
    await environment.advance(299_999)
    expect(cache.read(user(1))?.data).toBe('b')
    await environment.advance(1)
    expect(cache.read(user(1))).toBeUndefined()
    expect(actors.map((actor) => actor.getSnapshot().status)).toEqual(['stopped'])
  })

  test.each([2 ** 31, Infinity])('does not come early for a gcTime of %d', async (gcTime) => {
    const { cache, user, environment } = setUpCache({ gcTime })
    cache.set(user(1), 'Ada')
    await environment.advance(2 ** 31 - 1)
    expect(cache.read(user(1))?.data).toBe('Ada')
  })

  test('by count takes the least recently used, where fetch and set are uses and read is not', async () => {
    const { cache, user, environment } = setUpCache({ staleTime: Infinity }, { maxEntries: 3 })
    const kept = () => [1, 2, 3, 4, 5].filter((id) => cache.read(user(id)))
    for (const id of [1, 2, 3]) cache.set(user(id), id)
    await cache.fetch(user(1))
    cache.read(user(2))
    cache.set(user(4), 4)
    expect(kept()).toEqual([1, 3, 4])
    cache.set(user(3), 3)
    cache.set(user(5), 5)
    expect([kept(), environment.pendingTimers()]).toEqual([[3, 4, 5], 3])
  })

  test('spares entries in use, which may exceed the limit until they are let go', async () => {
    const { cache, user, task, environment } = setUpCache({ gcTime: 0 }, { maxEntries: 1 })
    const unsubscribe = cache.subscribe(user(1), () => {})
    cache.set(user(1), 'Ada')
    const fetched = cache.fetch(user(2))
    await environment.advance(1000)
    expect([1, 2].map((id) => cache.read(user(id))?.status)).toEqual(['success', 'pending'])
    unsubscribe()
    expect(cache.read(user(1))).toBeUndefined()
    await task.calls[0].resolve('Grace')
    expect(await fetched).toBe('Grace')
  })

  test('keeps 10,000 entries by default', () => {
    const { cache, user } = setUpCache()
    for (let id = 0; id <= 10_000; id++) cache.set(user(id), id)
    expect([cache.read(user(0)), cache.read(user(1))?.data]).toEqual([undefined, 1])
  }, 60_000)
})

test("an entry's actor leads the devtools to its key, watchers and freshness", async () => {
  const actors: any[] = []
  const inspect = (event: any) => event.type === '@xstate.actor' && actors.push(event.actorRef)
  const { cache, user, task } = setUpCache({ staleTime: 1000, key: (id) => id }, { inspect })
  void cache.prefetch(user(1, 'secret'))
  const { entry } = actors[0].getSnapshot().context.driver.config
  expect([actors[0].id, entry.name, entry.hash, entry.watcherCount, entry.isFresh()]).toEqual([
    'user(1)',
    'user',
    '(1)',
    1,
    false,
  ])
  await task.calls[0].resolve('Ada')
  expect([entry.watcherCount, entry.isFresh(), entry.cache === cache]).toEqual([0, true, true])
  entry.invalidate()
  expect(entry.isFresh()).toBe(false)
})

test('with no window, a write that targets a key asks for a cache', async () => {
  const { user } = setUpCache()
  const write = createRequest(() => 1, { patches: (patch) => patch(user(1), () => 1) })
  await expect(write.runAsync()).rejects.toThrow('no default cache')
})

test.each<[string, (cache: any, user: any) => unknown]>([
  ['name', () => createResource('', () => 1)],
  ['task', () => createResource('a', undefined as any)],
  ['options', () => createResource('a', () => 1, null as any)],
  ['staleTime', () => createResource('a', () => 1, { staleTime: -1 })],
  ['gcTime', () => createResource('a', () => 1, { gcTime: NaN })],
  ['retry', () => createResource('a', () => 1, { retry: -1 })],
  ['key', () => createResource('a', () => 1, { key: 'id' as any })],
  ['maxEntries', () => createCache({ maxEntries: -1 })],
  ['key', (cache, user) => cache.read(user)],
  ['key', (cache) => cache.set(['user', 1], 'Ada')],
  ['target', (cache) => cache.invalidate('user')],
  ['target', (cache) => cache.invalidate(null)],
  ['group', (cache) => cache.remove()],
  ['group', (cache) => cache.entries('user')],
  ['key', (cache) => cache.cancel()],
  ['key', (cache, user) => cache.read(user.where(() => true))],
  ['where', (_, user) => user.where({ id: 1 })],
  ['listener', (cache, user) => cache.subscribe(user(1))],
])('a wrong %s throws a TypeError that names it', (name, use) => {
  const { cache, user } = setUpCache()
  expect(() => use(cache, user)).toThrow(
    expect.objectContaining({ name: 'TypeError', message: expect.stringContaining(`"${name}" must`) }),
  )
})
