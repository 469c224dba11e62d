import { afterEach, describe, expect, test, vi } from 'vitest'
import { createCache, createRequest, createResource, dehydrate, hydrate } from 'xstate-async-hooks/core'
import { muteErrors, setUpCache, targetIn } from './setUpCache'
import { createStorage, startApp } from './setUpStorage'

const MINUTE = 60_000
const HOUR = 60 * MINUTE

type App = ReturnType<typeof setUpCache>

/** Whether a `fetch` now would take the data of `user(1)` as it is. */
function isFresh({ cache, user, task }: App): boolean {
  const before = task.calls.length
  void cache.prefetch(user(1))
  return task.calls.length === before && !cache.read(user(1))!.isFetching
}

async function appAt(time: number) {
  const app = setUpCache({ staleTime: Infinity })
  await app.environment.advance(time)
  return app
}

/** What a server whose clock shows `time` sends for `user(1)`. */
async function textAt(time: number, data: unknown) {
  const { cache, user } = await appAt(time)
  cache.set(user(1), data)
  return dehydrate(cache)
}

const patchIn = ({ cache, user }: App, update: (data: any) => unknown, task: () => unknown = async () => {}) =>
  createRequest(task, { patches: (patch) => patch(targetIn(cache, user(1)), update) }).runAsync()

describe('an invalidation', () => {
  test.each<[string, (app: App) => unknown]>([
    ['an updater', ({ cache, user }) => cache.set(user(1), (name: string) => `${name}!`)],
    ['an updater that throws', ({ cache, user }) => cache.set(user(1), () => JSON.parse('{'))],
    ['a confirmed patch', (app) => patchIn(app, (name) => `${name}!`)],
    ['an older payload', async ({ cache }) => hydrate(cache, await textAt(HOUR - 1, 'older'))],
    ['a payload from a clock that runs ahead', async ({ cache }) => hydrate(cache, await textAt(2 * HOUR, 'older'))],
    ['a cancelled load', ({ cache, user }) => (void cache.prefetch(user(1)), cache.cancel(user(1)))],
    [
      'an eviction and an older payload',
      async ({ cache, environment }) => {
        await environment.advance(6 * MINUTE)
        hydrate(cache, await textAt(HOUR - 1, 'older'))
      },
    ],
  ])('is not forgotten for %s', async (_, happen) => {
    muteErrors()
    const app = await appAt(HOUR)
    app.cache.set(app.user(1), 'Ada')
    app.cache.invalidate(app.user(1))
    await happen(app)
    await app.environment.advance()
    expect(isFresh(app)).toBe(false)
    await app.task.calls.at(-1)!.resolve('Grace')
    await app.environment.advance()
    expect(isFresh(app)).toBe(true)
  })

  test('is forgotten for a later payload whose clock agrees', async () => {
    const app = await appAt(HOUR)
    app.cache.set(app.user(1), 'Ada')
    app.cache.invalidate(app.user)
    await app.environment.advance(MINUTE)
    hydrate(app.cache, await textAt(HOUR + MINUTE - 100, 'Grace'))
    expect([app.cache.read(app.user(1))!.data, isFresh(app)]).toEqual(['Grace', true])
  })

  test.each(['a key', 'a resource', 'all'])(
    'of %s with no entry holds for a payload that comes later',
    async (what) => {
      const app = await appAt(HOUR)
      app.cache.invalidate({ 'a key': app.user(1), 'a resource': app.user }[what])
      hydrate(app.cache, await textAt(HOUR - 1, 'older'))
      expect(isFresh(app)).toBe(false)
    },
  )

  test('of one key leaves the payload of another fresh, until more have changed than the cache remembers', async () => {
    const [few, many] = [setUpCache({ staleTime: Infinity }), setUpCache({ staleTime: Infinity }, { maxEntries: 5 })]
    for (const { cache, user } of [few, many]) {
      for (let id = 2; id < 1100; id++) cache.invalidate(user(id))
      hydrate(cache, await textAt(0, 'Ada'))
    }
    expect([few, many].map(isFresh)).toEqual([true, false])
  })

  test('loads again when an updater interrupts its load, and a fetch waits for that', async () => {
    const { cache, user, task } = await appAt(0)
    cache.set(user(1), 'old')
    cache.invalidate()
    const fetched = cache.fetch(user(1))
    cache.set(user(1), (name: string) => `${name}!`)
    expect([cache.read(user(1))!.data, task.calls.map(({ signal }) => signal.aborted)]).toEqual(['old!', [true, false]])
    await task.calls[1].resolve('new!')
    expect(await fetched).toBe('new!')
  })

  test('reaches every entry before any task is called', async () => {
    const { cache, user, task } = await appAt(0)
    const greeting = createResource('greeting', () => cache.fetch(user(1)))
    cache.subscribe(greeting(), () => {})
    cache.set(user(1), 'old')
    const fetched = cache.fetch(greeting())
    cache.invalidate()
    await task.calls[0].resolve('new')
    expect(await fetched).toBe('new')
  })
})

describe('a payload that differs from the data', () => {
  test.each([
    ['behind', -2 * MINUTE, 'here'],
    ['ahead', 2 * MINUTE, 'there'],
  ])('from a clock that may be %s is settled by one read', async (_, skew, shown) => {
    const app = await appAt(HOUR)
    const text = await textAt(HOUR + skew, 'there')
    app.cache.set(app.user(1), 'here')
    hydrate(app.cache, text)
    expect([app.cache.read(app.user(1))!.data, isFresh(app)]).toEqual([shown, false])
    await app.task.calls[0].resolve('truth')
    hydrate(app.cache, text)
    expect([app.cache.read(app.user(1))!.data, isFresh(app)]).toEqual(['truth', true])
  })

  test('that was itself hydrated is settled in the same way', async () => {
    const app = await appAt(HOUR)
    hydrate(app.cache, await textAt(HOUR, 'first'))
    hydrate(app.cache, await textAt(HOUR - 2 * MINUTE, 'second'))
    expect([app.cache.read(app.user(1))!.data, isFresh(app)]).toEqual(['first', false])
  })

  test('needs no read if it is equal after all', async () => {
    const app = await appAt(HOUR)
    app.cache.set(app.user(1), { name: 'Ada' })
    hydrate(app.cache, await textAt(HOUR - 2 * MINUTE, { name: 'Ada' }))
    expect(isFresh(app)).toBe(true)
  })
})

describe('stored data', () => {
  async function visitAfter(change: (app: App, storage: ReturnType<typeof createStorage>) => unknown, time = HOUR) {
    const storage = createStorage('sync')
    const first = await startApp(storage, {}, HOUR)
    first.cache.set(first.user(1), 'Ada')
    await first.flush()
    await change(first, storage)
    await first.flush()
    return startApp(storage, {}, time)
  }

  test('is fresh at the next visit if nothing has happened', async () => {
    expect(isFresh(await visitAfter(() => {}))).toBe(true)
  })

  test('is stale after a patch that was confirmed while it was only in storage', async () => {
    const next = await visitAfter(async (app) => {
      await app.environment.advance(6 * MINUTE)
      await patchIn(app, () => 'Grace')
    })
    expect([next.dataOf(1), isFresh(next)]).toEqual(['Ada', false])
  })

  test('is stale while a confirmed patch waits behind a pending one', async () => {
    const next = await visitAfter(async (app) => {
      void patchIn(
        app,
        (name) => name,
        () => new Promise(() => {}),
      )
      await patchIn(app, () => 'Grace')
    })
    expect(isFresh(next)).toBe(false)
  })

  test('goes if a full store cannot take its invalidation', async () => {
    muteErrors()
    const next = await visitAfter(({ cache }, storage) => ((storage.quota = 0), cache.invalidate()))
    expect(next.dataOf(1)).toBeUndefined()
  })

  test('is stale if the clock has been set back since', async () => {
    const next = await visitAfter(() => {}, 0)
    expect([next.dataOf(1), isFresh(next)]).toEqual(['Ada', false])
  })
})

describe('on the real clock', () => {
  afterEach(() => void vi.useRealTimers())

  test.each([
    ['an hour', HOUR],
    ['less than its age', 5 * MINUTE],
  ])('data turns stale in time, though the clock is set back by %s', async (_, ms) => {
    vi.useFakeTimers()
    let count = 0
    const [cache, counter] = [createCache(), createResource('counter', async () => ++count, { staleTime: 10 * MINUTE })]
    await cache.fetch(counter())
    await vi.advanceTimersByTimeAsync(8 * MINUTE)
    expect(await cache.fetch(counter())).toBe(1)
    vi.setSystemTime(Date.now() - ms)
    await vi.advanceTimersByTimeAsync(2 * MINUTE)
    expect(await cache.fetch(counter())).toBe(2)
  })
})

test('a key keeps its args as they were when it was made', async () => {
  const { cache, user, task } = setUpCache()
  const filter = { tags: ['a'], query: new URLSearchParams('page=1') }
  const key = user(filter)
  filter.tags.push('b')
  filter.query.set('page', '2')
  void cache.prefetch(key)
  const [{ tags, query }] = task.calls[0].args
  expect([tags, `${query}`]).toEqual([['a'], 'page=1'])
})

test('a prefetch does not wait for a write that has patched its key, and a fetch does', async () => {
  const app = setUpCache()
  let finish = () => {}
  app.cache.set(app.user(1), 'Ada')
  void patchIn(
    app,
    () => 'Grace',
    () => new Promise<void>((resolve) => (finish = resolve)),
  )
  const [prefetched, fetched] = [app.cache.prefetch(app.user(1)), app.cache.fetch(app.user(1))]
  await app.task.calls[0].resolve('Ada')
  await prefetched
  finish()
  await app.environment.advance()
  await app.task.calls[1].resolve('Grace')
  expect(await fetched).toBe('Grace')
})
