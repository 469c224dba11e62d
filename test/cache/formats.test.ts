import { readdirSync, readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { dehydrate, hydrate } from 'xstate-async-hooks/core'
import { samples, SAVED_AT } from './fixtures/samples'
import { muteErrors, setUpCache } from './setUpCache'
import { createStorage, startApp } from './setUpStorage'

const folder = new URL('fixtures/', import.meta.url)
const read = (name: string) => readFileSync(new URL(name, folder), 'utf8')

const openers = {
  async dehydrated(text: string) {
    const app = setUpCache({ staleTime: Infinity })
    await app.environment.advance(SAVED_AT)
    hydrate(app.cache, text)
    return app
  },
  async stored(text: string) {
    const app = await startApp(createStorage('async', text), { version: 'app-3' }, SAVED_AT)
    await app.ready
    await app.flush()
    return app
  },
}

/** Any JSON, with the words and numbers that the formats give a meaning to. */
const word = fc.constantFrom(
  ...'__proto__ constructor prototype polluted then length name hash data updatedAt user (7)'.split(' '),
  ...'Date Map Set Object BigInt RegExp null Uint8Array ArrayBuffer URL Promise'.split(' '),
)
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(word, fc.integer({ min: -8, max: 8 }), fc.constantFrom(null, true, 0.5, 2 ** 32 - 1, 1e308)),
    fc.array(tie('json'), { maxLength: 5 }),
    fc.array(fc.tuple(word, tie('json')), { maxLength: 3 }).map((pairs) => Object.fromEntries(pairs)),
  ),
}))

/** `text` with one value replaced, or with a few characters cut out and others put in. */
function damaged(text: string) {
  let size = 0
  JSON.parse(text, (_, value) => (size++, value))
  const replace = (position: number, replacement: unknown) =>
    JSON.stringify(JSON.parse(text, (_, value) => (position-- ? value : replacement)))
  const anyPosition = (count: number) => fc.noBias(fc.nat(count - 1))
  return fc.oneof(
    { weight: 3, arbitrary: fc.tuple(anyPosition(size), json).map((parts) => replace(...parts)) },
    fc
      .tuple(anyPosition(text.length), fc.nat(5), fc.string({ maxLength: 3 }))
      .map(([at, length, insert]) => text.slice(0, at) + insert + text.slice(at + length)),
  )
}

const prototypes = [Object, Array, Function, Map, Set, Date].map(({ prototype }) => prototype)
const describePrototypes = () => prototypes.map((prototype) => Reflect.ownKeys(prototype))

describe.each(['dehydrated', 'stored'] as const)('the %s format', (kind) => {
  const open = openers[kind]
  const fixtures = readdirSync(folder).filter((name) => name.startsWith(kind))

  test('has a fixture of the version that is written now', () => {
    expect(fixtures).toContain(`${kind}-${JSON.parse(dehydrate(setUpCache().cache)).format}.txt`)
  })

  test.each(fixtures)('%s opens, with every key, value and mark of staleness', async (name) => {
    const { cache, user, task } = await open(read(name))
    for (const [args, data] of samples) {
      expect(cache.read(user(...args))?.status).toBe('success')
      expect(await cache.fetch(user(...args))).toStrictEqual(data)
    }
    void cache.prefetch(user('invalidated'))
    expect([cache.read(user('invalidated'))?.data, task.calls.length]).toEqual(['old', 1])
  })

  test('damaged at random, it gives data or a report, pollutes nothing, and leaves the cache working', async () => {
    const errors = muteErrors()
    const before = describePrototypes()
    const counts = new Set<number>()
    await fc.assert(
      fc.asyncProperty(damaged(read(`${kind}-1.txt`)), async (text) => {
        errors.mockClear()
        const { cache, user, task } = await open(text)
        expect(errors.mock.calls.length).toBeLessThanOrEqual(kind === 'stored' ? 0 : 1)
        for (const call of errors.mock.calls) expect(call).toEqual([expect.stringMatching(/loaded/), expect.any(Error)])
        const { length } = JSON.parse(dehydrate(cache)).entries
        counts.add(length)

        cache.invalidate()
        const loaded = cache.fetch(user(7))
        await task.calls[0].resolve({ name: 'Grace', tags: [] })
        expect(await loaded).toStrictEqual({ name: 'Grace', tags: [] })
      }),
      { seed: 5, numRuns: 500 },
    )
    expect(describePrototypes()).toEqual(before)
    // All entries lost, one lost, and none.
    expect([...counts]).toEqual(expect.arrayContaining([0, samples.length, samples.length + 1]))
  }, 120_000)

  test.each([
    '[{"__proto__":1},{"polluted":2},true]',
    '[["null","__proto__",1],{"polluted":2},true]',
    '[[-7,1,"__proto__",1],{"polluted":2},true]',
  ])('refuses the data %s', async (data) => {
    muteErrors()
    const { cache, user } = await open(read(`${kind}-1.txt`).replace('["old"]', data))
    expect([cache.read(user('invalidated')), cache.read(user(7))?.status]).toEqual([undefined, 'success'])
    expect({}).not.toHaveProperty('polluted')
  })
})
