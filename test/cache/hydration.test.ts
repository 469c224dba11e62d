import { describe, expect, test, vi } from 'vitest'
import { createRequest, dehydrate, hydrate } from 'xstate-async-hooks/core'
import { muteErrors, setUpCache, targetIn } from './setUpCache'

/** The text of a cache whose `user(1)` was set at that time. */
async function textAt(time: number, data: unknown) {
  const { cache, user, environment } = setUpCache()
  await environment.advance(time)
  cache.set(user(1), data)
  return dehydrate(cache)
}

describe('what travels', () => {
  const cycle: any = { name: 'Ada' }
  cycle.self = cycle

  test.each<[string, unknown]>([
    ['undefined', undefined],
    ['falsy values', [null, 0, -0, NaN, '', false, { missing: undefined }]],
    ['dates, maps, sets and bigints', new Map([[new Date(5), new Set([2n ** 70n])]])],
    ['a cycle', cycle],
    ['text of any script', '𝒳 \ud800 \0 \r\n 漢 \u2028 \\u003c'],
  ])('%s survives', async (_, data) => {
    const { cache, user } = setUpCache()
    hydrate(cache, await textAt(0, data))
    const { status, data: arrived } = cache.read(user(1))!
    expect([status, arrived]).toStrictEqual(['success', data])
  })

  test('only confirmed data: no layer, error, pending load or left-out argument', async () => {
    const { cache, user, task } = setUpCache({ key: (id) => id })
    cache.set(user(1, 'token'), 'confirmed')
    const key = targetIn(cache, user(1, 'token'))
    createRequest(() => new Promise(() => {}), { patches: (patch) => patch(key, () => 'layered') }).run()
    void cache.prefetch(user(2, 'token'))
    void cache.prefetch(user(3, 'token'))
    await task.calls[0].reject('failure')
    expect(cache.read(user(1))!.data).toBe('layered')
    expect(JSON.parse(dehydrate(cache)).entries).toEqual([
      { name: 'user', hash: '(1)', updatedAt: 0, data: ['confirmed'] },
    ])
  })

  test.each<[string, () => unknown]>([
    ['a function', () => ({ run() {} })],
    ['an instance', () => new (class Point {})()],
    ['a getter that throws', () => Object.defineProperty({}, 'a', { enumerable: true, get: () => JSON.parse('') })],
    ['an own __proto__', () => JSON.parse('{"__proto__":1}')],
    ['100,000 levels', () => Array.from({ length: 100_000 }).reduce((inner) => [inner], [])],
  ])('an entry with %s is skipped and reported by name, and the others travel', (_, make) => {
    const errors = muteErrors()
    const [server, { cache, user }] = [setUpCache(), setUpCache()]
    server.cache.set(user(1), make)
    server.cache.set(user(2), 'Grace')
    hydrate(cache, dehydrate(server.cache))
    expect([cache.read(user(1)), cache.read(user(2))?.data]).toEqual([undefined, 'Grace'])
    expect(errors.mock.calls).toEqual([[expect.stringContaining('user(1)'), expect.any(Error)]])
  })

  test('hydrated data can be dehydrated again', async () => {
    const { cache } = setUpCache()
    const text = await textAt(0, new Date(5))
    hydrate(cache, text)
    expect(dehydrate(cache)).toBe(text)
  })
})

describe('hydrate', () => {
  test('keeps the age of the data, so it turns stale when it would have on the server', async () => {
    const { cache, user, task, environment } = setUpCache({ staleTime: 1000 })
    await environment.advance(1099)
    hydrate(cache, await textAt(100, 'Ada'))
    expect([await cache.fetch(user(1)), task.calls.length]).toEqual(['Ada', 0])
    await environment.advance(1)
    void cache.prefetch(user(1))
    expect(task.calls).toHaveLength(1)
  })

  test('a server clock that runs ahead keeps nothing fresh for longer', async () => {
    const { cache, user, task, environment } = setUpCache({ staleTime: 1000 })
    hydrate(cache, await textAt(1e9, 'Ada'))
    await environment.advance(1000)
    void cache.prefetch(user(1))
    expect(task.calls).toHaveLength(1)
  })

  test('text from such a clock does not undo a later change when it is loaded again', async () => {
    const { cache, user } = setUpCache()
    const text = await textAt(1e9, 'Ada')
    hydrate(cache, text)
    cache.set(user(1), 'edited')
    hydrate(cache, text)
    expect(cache.read(user(1))!.data).toBe('edited')
  })

  test('invalidated data arrives stale', () => {
    const [server, { cache, user, task }] = [setUpCache(), setUpCache({ staleTime: Infinity })]
    server.cache.set(user(1), 'Ada')
    server.cache.invalidate()
    hydrate(cache, dehydrate(server.cache))
    void cache.prefetch(user(1))
    expect([cache.read(user(1))!.data, task.calls.length]).toEqual(['Ada', 1])
  })

  test.each([
    [499, 'here', []],
    [501, 'there', ['there']],
  ])('against data of time 500, text of time %d leaves "%s"', async (time, expected, told) => {
    const { cache, user, environment } = setUpCache()
    await environment.advance(500)
    cache.set(user(1), 'here')
    await environment.advance(500)
    const listener = vi.fn()
    cache.subscribe(user(1), ({ data }) => listener(data))
    hydrate(cache, await textAt(time, 'there'))
    expect([cache.read(user(1))!.data, listener.mock.calls.flat()]).toEqual([expected, told])
  })

  test('text from before a confirmed patch does not undo it', async () => {
    const { cache, user, environment } = setUpCache()
    cache.set(user(1), 'Ada')
    await environment.advance(500)
    const key = targetIn(cache, user(1))
    await createRequest(async () => {}, { patches: (patch) => patch(key, () => 'renamed') }).runAsync()
    hydrate(cache, await textAt(499, 'Ada'))
    expect(cache.read(user(1))!.data).toBe('renamed')
    hydrate(cache, await textAt(501, 'later'))
    expect(cache.read(user(1))!.data).toBe('later')
  })

  test('shows at once during a load, which goes on', async () => {
    const { cache, user, task } = setUpCache()
    const loaded = cache.fetch(user(1))
    hydrate(cache, await textAt(0, 'old'))
    expect(cache.read(user(1))).toMatchObject({ status: 'success', data: 'old', isFetching: true })
    await task.calls[0].resolve('new')
    expect([await loaded, cache.read(user(1))!.data]).toEqual(['new', 'new'])
  })

  test('data that nobody uses is evicted, by time and by count', async () => {
    const [server, { cache, user, environment }] = [setUpCache(), setUpCache({}, { maxEntries: 2 })]
    for (const id of [1, 2, 3]) server.cache.set(user(id), id)
    hydrate(cache, dehydrate(server.cache))
    expect([1, 2, 3].map((id) => cache.read(user(id))?.data)).toEqual([undefined, 2, 3])
    await environment.advance(300_000)
    expect([cache.read(user(3)), environment.pendingTimers()]).toEqual([undefined, 0])
  })

  test.each([
    ['', /JSON/],
    ['{"type":"xstate-async-hooks","format":1,"entr', /JSON/],
    ['{"queries":[]}', /not made by dehydrate/],
    ['null', /not made by dehydrate/],
    ['{"type":"xstate-async-hooks","format":2,"entries":[]}', /newer release/],
  ])('reports %j, and loads nothing', (text, message) => {
    const errors = muteErrors()
    const { cache } = setUpCache()
    hydrate(cache, text)
    expect(errors.mock.calls.map(([, error]) => error.message)).toEqual([expect.stringMatching(message)])
    expect(JSON.parse(dehydrate(cache)).entries).toEqual([])
  })

  test('keeps the whole entries of damaged text, and reports once', async () => {
    const errors = muteErrors()
    const { cache, user } = setUpCache()
    hydrate(cache, (await textAt(0, 'Ada')).replace('"entries":[', '"entries":[null,{"name":"user"},'))
    expect([cache.read(user(1))?.data, errors.mock.calls.length]).toEqual(['Ada', 1])
  })

  test('takes no text as nothing to load, and refuses what is no text or no cache', () => {
    const errors = muteErrors()
    const { cache } = setUpCache()
    for (const nothing of [null, undefined]) hydrate(cache, nothing)
    expect(errors).not.toHaveBeenCalled()
    expect(() => hydrate(cache, JSON.parse(dehydrate(cache)))).toThrow(/"state".*dehydrate/)
    expect(() => dehydrate({} as never)).toThrow(/"cache".*createCache/)
  })
})
