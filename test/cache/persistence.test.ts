import { describe, expect, test } from 'vitest'
import { createRequest, createResource, persistCache, type PersistOptions } from 'xstate-async-hooks/core'
import { muteErrors, setUpCache, targetIn } from './setUpCache'
import { createStorage, KEY, startApp } from './setUpStorage'

const DAY = 86_400_000

async function visit(...args: Parameters<typeof startApp>) {
  const app = await startApp(...args)
  await app.ready
  return app
}

/** A storage in which an earlier visit left `user(1)`, at time 0. */
async function storageWithAda(kind: string, options?: Partial<PersistOptions>) {
  const storage = createStorage(kind)
  const { cache, user, flush } = await visit(storage, options)
  cache.set(user(1), 'Ada')
  await flush()
  return storage
}

describe.each(['sync', 'async'])('on %s storage', (kind) => {
  test('a loaded answer is written by itself, and the next visit has it with no call and no write', async () => {
    const storage = createStorage(kind)
    const first = await visit(storage)
    void first.cache.prefetch(first.user(1))
    await first.task.calls[0].resolve({ born: new Date(5) })
    await first.environment.advance(1000)
    const { cache, user, task, environment } = await visit(storage)
    expect(await cache.fetch(user(1))).toEqual({ born: new Date(5) })
    await environment.advance(10_000)
    expect([task.calls.length, storage.writes]).toEqual([0, 1])
  })

  test('data that passes its maxAge during a visit is left out of the next write', async () => {
    const storage = createStorage(kind)
    const { cache, user, environment, flush } = await visit(storage, { maxAge: 5000 })
    cache.set(user(1), 'Ada')
    await environment.advance(6000)
    expect(storage.items.get(KEY)).toContain('Ada')
    cache.set(user(2), 'Grace')
    await flush()
    expect(storage.items.get(KEY)).toContain('Grace')
    expect(storage.items.get(KEY)).not.toContain('Ada')
  })

  test('changes that never pause are written once a second', async () => {
    const storage = createStorage(kind)
    const { cache, user, environment } = await visit(storage)
    for (let count = 1; count <= 30; count++) {
      cache.set(user(1), count)
      await environment.advance(100)
    }
    expect([storage.writes, (await visit(storage, {}, 3000)).dataOf(1)]).toEqual([3, 30])
  })

  test('hiding the page writes at once', async () => {
    const storage = createStorage(kind)
    const { cache, user, environment } = await visit(storage)
    cache.set(user(1), 'Ada')
    environment.setVisible(false)
    await environment.advance()
    expect(storage.items.get(KEY)).toContain('Ada')
  })

  test('stores what was there before, under its key, and no other resource, layer or left-out argument', async () => {
    const storage = createStorage(kind)
    const { cache, user } = setUpCache({ key: (id) => id })
    cache.set(user(1, 'token'), 'confirmed')
    const { flush } = persistCache(cache, { storage, include: [user], key: 'mine' })
    cache.set(createResource('secret', () => '')(), 'private')
    const key = targetIn(cache, user(1, 'token'))
    createRequest(() => new Promise(() => {}), { patches: (patch) => patch(key, () => 'layered') }).run()
    await flush()
    expect([...storage.items.keys()]).toEqual(['mine'])
    expect(storage.items.get('mine')!.match(/confirmed|token|private|layered/g)).toEqual(['confirmed'])
  })

  test('eviction leaves stored data alone', async () => {
    const storage = await storageWithAda(kind)
    const { cache, user, environment, dataOf, flush } = await visit(storage)
    await environment.advance(300_000)
    expect(dataOf(1)).toBeUndefined()
    cache.set(user(2), 'Grace')
    await flush()
    expect([1, 2].map((await visit(storage, {}, 300_000)).dataOf)).toEqual(['Ada', 'Grace'])
  })

  test('an invalidation lasts until the next visit, also of a key that has been evicted', async () => {
    const storage = await storageWithAda(kind)
    const first = await visit(storage)
    await first.environment.advance(300_000)
    first.cache.invalidate(first.user)
    await first.flush()
    const { cache, user, task, dataOf } = await visit(storage)
    void cache.prefetch(user(1))
    expect([dataOf(1), task.calls.length]).toEqual(['Ada', 1])
  })

  test('clear removes it without waiting for a timer', async () => {
    const storage = await storageWithAda(kind)
    const { cache, environment } = await visit(storage)
    cache.clear()
    await environment.advance()
    expect(storage.items.size).toBe(0)
  })

  test('stop ends writing and listening, and leaves what is stored', async () => {
    const storage = await storageWithAda(kind)
    const { cache, user, environment, stop, flush } = await visit(storage)
    cache.set(user(1), 'edited')
    stop()
    cache.clear()
    expect([environment.pendingTimers(), environment.listenerCount()]).toEqual([0, 0])
    await flush()
    expect((await visit(storage)).dataOf(1)).toBe('Ada')
  })

  test.each<[string, Partial<PersistOptions>, number, string?]>([
    ['a day old', { version: 1 }, DAY, 'Ada'],
    ['older than a day', { version: 1 }, DAY + 1],
    ['older than maxAge', { version: 1, maxAge: 10 }, 11],
    ['ancient, with no maxAge', { version: 1, maxAge: Infinity }, 1000 * DAY, 'Ada'],
    ['of another version', { version: 2 }, 0],
    ['of a version, where there is none now', {}, 0],
    ['of a resource that is no longer included', { version: 1, include: [] }, 0],
  ])('data that is %s is kept or removed as it should be', async (_, options, time, expected) => {
    const storage = await storageWithAda(kind, { version: 1 })
    const { dataOf, environment } = await visit(storage, options, time)
    await environment.advance(1000)
    expect([dataOf(1), storage.items.has(KEY)]).toEqual([expected, !!expected])
  })

  test.each<[string, (text: string) => unknown]>([
    ['cut short', (text) => text.slice(0, -5)],
    ['empty', () => ''],
    ["another library's", () => '{"clientState":{"queries":[]}}'],
    ['of a later format', (text) => text.replace('"format":1', '"format":2')],
    ['damaged in its data', (text) => text.replace('["Ada"]', '[["Ada"]]')],
    ['not text', (text) => JSON.parse(text)],
    ['over 50 million characters', (text) => text + ' '.repeat(50_000_000)],
  ])('content that is %s is ignored, and the next write replaces it', async (_, damage) => {
    const errors = muteErrors()
    const storage = createStorage(kind, damage((await storageWithAda(kind)).items.get(KEY)!) as string)
    const { cache, user, dataOf, flush } = await visit(storage)
    expect(dataOf(1)).toBeUndefined()
    cache.set(user(2), 'Grace')
    await flush()
    expect([(await visit(storage)).dataOf(2), errors.mock.calls]).toEqual(['Grace', []])
  })

  test.each([
    ['a full store', 1000, 2000],
    ['text too long to be read again', Infinity, 50_000_000],
  ])(
    '%s is reported, and the small entries are kept',
    async (_, quota, size) => {
      const errors = muteErrors()
      const storage = Object.assign(await storageWithAda(kind), { quota })
      const { cache, user, dataOf, flush } = await visit(storage)
      cache.set(user(2), 'x'.repeat(size))
      cache.set(user(3), 'Grace')
      await flush()
      expect([dataOf(2).length, errors.mock.calls.map(([, { name }]) => name)]).toEqual([size, ['QuotaExceededError']])
      expect([1, 2, 3].map((await visit(storage)).dataOf)).toEqual(['Ada', undefined, 'Grace'])
    },
    60_000,
  )

  test('a store with no room at all is not tried in a loop, and flush tries again', async () => {
    const errors = muteErrors()
    const storage = Object.assign(createStorage(kind), { quota: 0 })
    const { cache, user, environment, flush } = await visit(storage)
    for (const id of [1, 2, 3]) cache.set(user(id), 'Ada')
    await environment.advance(60_000)
    expect(errors).toHaveBeenCalledOnce()
    storage.quota = Infinity
    await flush()
    expect((await visit(storage)).dataOf(3)).toBe('Ada')
  })

  test('a storage that refuses everything is reported, and no promise rejects', async () => {
    const errors = muteErrors()
    const refuse = () => (kind === 'sync' ? JSON.parse('') : Promise.reject(undefined))
    const { cache, user, dataOf, flush } = await visit({ getItem: refuse, setItem: refuse, removeItem: refuse })
    cache.set(user(1), 'Ada')
    await flush()
    expect([dataOf(1), errors.mock.calls.length]).toEqual(['Ada', 2])
  })

  test('data that cannot be serialised is reported, and its older stored data goes', async () => {
    const errors = muteErrors()
    const storage = await storageWithAda(kind)
    const { cache, user, flush } = await visit(storage)
    cache.set(user(1), { run() {} })
    cache.set(user(2), 'Grace')
    await flush()
    expect([[1, 2].map((await visit(storage)).dataOf), errors.mock.calls.length]).toEqual([[undefined, 'Grace'], 1])
  })

  test('no more than maxEntries are stored: the newest', async () => {
    const storage = createStorage(kind)
    const { cache, user, environment } = setUpCache({}, { maxEntries: 2 })
    persistCache(cache, { storage, include: [user] })
    for (const id of [1, 2, 3]) await environment.advance(1).then(() => cache.set(user(id), id))
    await environment.advance(1000)
    expect([1, 2, 3].map((await visit(storage, {}, 10)).dataOf)).toEqual([undefined, 2, 3])
  })
})

test('from sync storage, data is there as persistCache returns', async () => {
  const storage = await storageWithAda('sync')
  const { cache, user } = setUpCache()
  persistCache(cache, { storage, include: [user] })
  expect(cache.read(user(1))?.data).toBe('Ada')
})

describe('while slow storage has not answered', () => {
  async function start() {
    const storage = await storageWithAda('async')
    const release = storage.hold()
    const app = await startApp(storage, {}, 10)
    const answer = () => (release(), app.ready.then(() => app.environment.advance(1000)))
    return { ...app, storage, answer }
  }

  test('a load starts, shows the stored data when that comes, and still ends', async () => {
    const { cache, user, task, dataOf, answer } = await start()
    const loaded = cache.fetch(user(1))
    await answer()
    expect(dataOf(1)).toBe('Ada')
    await task.calls[0].resolve('new')
    expect([await loaded, dataOf(1)]).toEqual(['new', 'new'])
  })

  test('newer data wins, in the cache and in storage', async () => {
    const { cache, user, storage, dataOf, answer } = await start()
    cache.set(user(1), 'new')
    await answer()
    expect([dataOf(1), (await visit(storage)).dataOf(1)]).toEqual(['new', 'new'])
  })

  test('a flush does not wipe what has yet to be read', async () => {
    const { cache, user, storage, flush, answer } = await start()
    cache.set(user(2), 'Grace')
    await Promise.all([flush(), answer()])
    expect([1, 2].map((await visit(storage)).dataOf)).toEqual(['Ada', 'Grace'])
  })

  test('an invalidation applies to what comes later, and is stored', async () => {
    const early = await start()
    early.cache.invalidate(early.user(1))
    await early.answer()
    for (const { cache, user, task } of [await visit(early.storage), early]) {
      void cache.prefetch(user(1))
      expect(task.calls).toHaveLength(1)
    }
  })

  test.each(['clear', 'stop'])('after %s, nothing is restored', async (name) => {
    const { cache, stop, storage, dataOf, answer } = await start()
    ;(name === 'clear' ? cache.clear : stop)()
    await answer()
    expect([dataOf(1), storage.items.has(KEY)]).toEqual([undefined, name === 'stop'])
  })
})

test('a slow write cannot land after clear', async () => {
  const storage = createStorage('async')
  const { cache, user, environment, flush } = await visit(storage)
  cache.set(user(1), 'Ada')
  const release = storage.hold()
  void flush()
  storage.gate = undefined
  cache.clear()
  await environment.advance()
  release()
  await flush()
  expect([storage.writes, storage.items.size]).toEqual([1, 0])
})

test.each<[string, object]>([
  ['storage', { storage: { getItem() {} } }],
  ['include', { include: undefined }],
  ['include', { include: ['user'] }],
  ['key', { key: 1 }],
  ['version', { version: {} }],
  ['maxAge', { maxAge: -1 }],
])('a wrong %s throws a TypeError that names it', async (name, options) => {
  await expect(startApp(createStorage('sync'), options)).rejects.toMatchObject({
    name: 'TypeError',
    message: expect.stringContaining(`"${name}"`),
  })
})
