import { describe, expect, test, vi } from 'vitest'
import { createResource, dehydrate, hydrate, isCancelled } from 'xstate-async-hooks/core'
import { muteErrors, setUpCache } from './setUpCache'
import { createStorage, KEY, startApp } from './setUpStorage'

const isOdd = (id: number) => id % 2 === 1

/** Users 1, 2 and 3 are fresh, and 4 and 5 were restored, so their args are not known. */
function setUp() {
  const server = setUpCache()
  for (const id of [4, 5]) server.cache.set(server.user(id), `user ${id}`)
  const parts = setUpCache({ staleTime: Infinity })
  const { cache, user, task } = parts
  for (const id of [1, 2, 3]) cache.set(user(id), `user ${id}`)
  const payload = dehydrate(server.cache)
  hydrate(cache, payload)
  /** Those of the five that a prefetch has to load. */
  const needLoads = () => {
    for (const id of [1, 2, 3, 4, 5]) void cache.prefetch(user(id))
    return task.calls.map(({ args }) => args[0])
  }
  return { ...parts, payload, needLoads, dataOf: (id: number) => cache.read(user(id))?.data }
}

describe('invalidate', () => {
  test('reaches a selection, and what it cannot test', () => {
    const { cache, user, needLoads } = setUp()
    cache.invalidate(user.where(isOdd))
    expect(needLoads()).toEqual([1, 3, 4, 5])
  })

  test('tests a restored entry once its key has been given', () => {
    const { cache, user, needLoads } = setUp()
    cache.read(user(4))
    cache.invalidate(user.where(isOdd))
    expect(needLoads()).toEqual([1, 3, 5])
  })

  test('reports a predicate that throws, and takes that entry for one that it cannot test', () => {
    const logged = muteErrors()
    const { cache, user, needLoads } = setUp()
    cache.invalidate(user.where((id) => (id === 2 ? JSON.parse('') : id === 3)))
    expect(needLoads()).toEqual([2, 3, 4, 5])
    expect(logged).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('"where"'), expect.any(SyntaxError))
  })

  test('gives a predicate all the args, those that `key` leaves out too, and no key of another resource', () => {
    const { cache, user } = setUpCache({ key: (id) => id })
    cache.set(user(1, 'token'), 'Ada')
    cache.set(createResource('team', (_, id: number) => id)(1), 1)
    const predicate = vi.fn()
    cache.invalidate(user.where(predicate))
    expect(predicate.mock.calls).toEqual([[1, 'token']])
  })

  test('leaves fresh in storage what is known to be outside the selection', async () => {
    const storage = createStorage('sync')
    const first = await startApp(storage)
    for (const id of [1, 2]) first.cache.set(first.user(id), 'old')
    first.cache.invalidate(first.user.where(isOdd))
    await first.flush()
    const { cache, user, task } = await startApp(storage)
    for (const id of [1, 2]) void cache.prefetch(user(id))
    expect(task.calls.map(({ args }) => args)).toEqual([[1]])
  })
})

test.each<[string, (user: any) => any, boolean[]]>([
  ['a key', (user) => user(2), [false, true, false]],
  ['a selection', (user) => user.where(isOdd), [true, false, true]],
  ['a resource', (user) => user, [true, true, true]],
])('cancel aborts the loads of %s', (_, group, expected) => {
  const { cache, user, task } = setUpCache()
  for (const id of [1, 2, 3]) void cache.prefetch(user(id))
  cache.cancel(group(user))
  expect(task.calls.map(({ signal }) => signal.aborted)).toEqual(expected)
})

describe('entries', () => {
  test('lists the keys and states of a group or of all, without those whose args are unknown', () => {
    const { cache, user, task } = setUp()
    cache.set(createResource('team', () => 'red')(), 'red')
    const dataIn = (group?: any) => cache.entries(group).map(({ state }) => state.data)
    expect(dataIn()).toEqual(['user 1', 'user 2', 'user 3', 'red'])
    expect(dataIn(user)).toEqual(['user 1', 'user 2', 'user 3'])
    expect(dataIn(user.where(isOdd))).toEqual(['user 1', 'user 3'])
    expect([dataIn(user(2)), dataIn(user(9)), task.calls]).toEqual([['user 2'], [], []])
  })

  test('finds a restored entry by its key, and gives keys that work', () => {
    const { cache, user } = setUp()
    const [{ key, state }] = cache.entries(user(5))
    expect([key.name, key.args, state.status]).toEqual(['user', [5], 'success'])
    expect(cache.read(key)).toBe(state)
    expect(cache.entries(user.where(isOdd)).map(({ key }) => key.args)).toEqual([[1], [3], [5]])
  })

  test('does not put off eviction', async () => {
    const { cache, environment } = setUp()
    await environment.advance(299_999)
    expect(cache.entries()).toHaveLength(3)
    await environment.advance(1)
    expect(cache.entries()).toEqual([])
  })
})

describe('remove', () => {
  test.each<[string, (user: any) => any, number[]]>([
    ['a key', (user) => user(4), [1, 2, 3, 5]],
    ['a selection, and what it cannot test', (user) => user.where(isOdd), [2]],
    ['a resource', (user) => user, []],
  ])('drops %s', (_, group, left) => {
    const { cache, user, task } = setUp()
    cache.remove(group(user))
    expect([1, 2, 3, 4, 5].filter((id) => cache.read(user(id)))).toEqual(left)
    expect(task.calls).toEqual([])
  })

  test('aborts a load and rejects its fetch, and the late answer is not kept', async () => {
    const { cache, user, task } = setUpCache()
    const [removed, kept] = [1, 2].map((id) => cache.fetch(user(id)).catch((error) => error))
    cache.remove(user(1))
    for (const call of task.calls) await call.resolve('late')
    expect([isCancelled(await removed), await kept]).toEqual([true, 'late'])
    expect([task.calls[0].signal.aborted, cache.read(user(1))]).toEqual([true, undefined])
  })

  test('notifies a subscriber, who finds all the data gone', () => {
    const { cache, user, dataOf } = setUp()
    const seen: unknown[] = []
    cache.subscribe(user(1), ({ status }) => seen.push([status, dataOf(3)]))
    cache.remove(user)
    expect(seen).toEqual([['idle', undefined]])
  })

  test('keeps an old page from bringing the data back as fresh', async () => {
    const { cache, user, payload, needLoads, environment } = setUp()
    await environment.advance(10)
    cache.remove(user(4))
    hydrate(cache, payload)
    expect(needLoads()).toEqual([4])
  })
})

describe.each(['sync', 'async'])('remove, on %s storage', (kind) => {
  async function storageWithUsers() {
    const storage = createStorage(kind)
    const { cache, user, flush } = await startApp(storage)
    for (const id of [1, 2, 3]) cache.set(user(id), `user ${id}`)
    await flush()
    return storage
  }
  const storedIn = ({ items }: { items: Map<string, string> }) =>
    items
      .get(KEY)
      ?.match(/user \d/g)
      ?.sort()

  test('writes at once, once for all the removals of a tick, and reaches what has been evicted', async () => {
    const storage = await storageWithUsers()
    const { cache, user, ready, environment } = await startApp(storage)
    await ready
    await environment.advance(300_000)
    cache.remove(user(1))
    cache.remove(user(3))
    await environment.advance()
    expect([storedIn(storage), storage.writes]).toEqual([['user 2'], 2])
  })

  test('before storage has answered, keeps the data out of the cache and of storage', async () => {
    const storage = await storageWithUsers()
    const release = storage.hold()
    const { cache, user, environment, dataOf } = await startApp(storage)
    cache.subscribe(user(2), () => {})
    cache.remove(user.where(isOdd))
    release()
    await environment.advance()
    expect([[1, 2, 3].map(dataOf), storedIn(storage)]).toEqual([[undefined, 'user 2', undefined], ['user 2']])
  })

  test('stores what is set afterwards', async () => {
    const storage = await storageWithUsers()
    const { cache, user, flush } = await startApp(storage)
    cache.remove(user)
    cache.set(user(1), 'user 9')
    await flush()
    expect(storedIn(storage)).toEqual(['user 9'])
  })
})
