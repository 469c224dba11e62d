import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import * as today from 'xstate-async-hooks/core'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { importReleased } from './release'

type Library = typeof today
type Sample = [args: unknown[], data: unknown]

const released: Library = await importReleased('xstate-async-hooks/core')
const SAVED_AT = 1_750_000_000_000
const STALE_TIME = 60_000

async function startApp(library: Library, time: number) {
  const environment = createTestEnvironment()
  await environment.advance(time)
  const task = vi.fn((..._: any[]): unknown => 'reloaded')
  const options = { staleTime: STALE_TIME }
  return {
    task,
    environment,
    cache: library.createCache({ environment }),
    thing: library.createResource('thing', task, options),
    narrowed: library.createResource('a "name" (</script>)\u2028', task, { ...options, key: (id) => ({ id }) }),
  }
}
type App = Awaited<ReturnType<typeof startApp>>

function persist(library: Library, { cache, thing, narrowed }: App, items: Map<string, string>) {
  const storage = {
    getItem: (key: string) => items.get(key) ?? null,
    setItem: (key: string, text: string) => void items.set(key, text),
    removeItem: (key: string) => void items.delete(key),
  }
  return library.persistCache(cache, { storage, include: [thing, narrowed], version: 3 })
}

/** Each lets `fill` set data in an app of the release, and opens that a second later in an app of today. */
const ways = {
  async dehydrated(fill: (app: App) => void) {
    const [before, after] = [await startApp(released, SAVED_AT), await startApp(today, SAVED_AT + 1000)]
    fill(before)
    today.hydrate(after.cache, released.dehydrate(before.cache))
    return after
  },
  async persisted(fill: (app: App) => void) {
    const [before, after] = [await startApp(released, SAVED_AT), await startApp(today, SAVED_AT + 1000)]
    const items = new Map<string, string>()
    const { flush } = persist(released, before, items)
    fill(before)
    await flush()
    await persist(today, after, items).ready
    return after
  },
}

class Money {
  constructor(readonly cents: number) {}
  toJSON() {
    return { cents: this.cents }
  }
}

const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.constantFrom('', '1', '1n', 'null', '"', '\\', '\n', '","', 'Date(1)', '</script>', '\u2028', 'length'),
)
const leaf = fc.oneof(
  text,
  fc.integer(),
  fc.double(),
  fc.bigInt(),
  fc.date({ noInvalidDate: true }),
  fc.constantFrom(null, undefined, true, false, -0, NaN, Infinity, -Infinity),
  fc.webUrl({ withQueryParameters: true, withFragments: true }).map((url) => new URL(url)),
)
const nested = (leaves: fc.Arbitrary<unknown>) =>
  fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaves,
      fc.array(tie('value'), { maxLength: 3 }),
      fc.array(fc.tuple(text, tie('value')), { maxLength: 3 }).map((pairs) => Object.fromEntries(pairs)),
      fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 3 }).map((pairs) => new Map(pairs)),
      fc.array(tie('value'), { maxLength: 3 }).map((members) => new Set(members)),
    ),
  })).value
const anyArgs = fc.array(
  nested(
    fc.oneof(
      { weight: 7, arbitrary: leaf },
      fc.nat().map((cents) => new Money(cents)),
    ),
  ),
  { maxLength: 3 },
)
const anyData = nested(fc.oneof({ weight: 7, arbitrary: leaf }, fc.uint8Array(), fc.float64Array({ noNaN: true })))

const cycle: Record<string, unknown> = { name: 'loop' }
cycle.self = cycle
const withoutPrototype = Object.assign(Object.create(null), { b: 1, a: 2 })
const rareSamples: Sample[] = [
  [[], undefined],
  [[undefined], cycle],
  [[{ a: undefined }], /a+\/b/giu],
  [[withoutPrototype], withoutPrototype],
  [[{ 10: 1, 9: 2, b: 3, B: 4, é: 5 }], Object.assign(Array(5), { 3: 'sparse' })],
  [[new Date(NaN)], new BigInt64Array([-1n, 2n])],
  [[Array(2)], new Uint8Array([1, 2, 3]).buffer],
  [[JSON.parse('{"__proto__":1}')], new URLSearchParams('a=1&a=2')],
  [['\ud800'], '\udc00'],
  [['x'.repeat(50_000)], Array.from({ length: 5000 }, (_, id) => ({ id }))],
]

describe.each(['dehydrated', 'persisted'] as const)('what the release %s', (way) => {
  async function expectToOpen([args, data]: Sample) {
    const { cache, thing, task } = await ways[way]((app) => app.cache.set(app.thing(...args), data))
    expect(cache.read(thing(...args))?.status).toBe('success')
    expect(await cache.fetch(thing(...args))).toStrictEqual(data)
    expect(task).not.toHaveBeenCalled()
  }

  test('opens under the same key with the same data, for random args and data', async () => {
    await fc.assert(fc.asyncProperty(fc.tuple(anyArgs, anyData), expectToOpen), { seed: 1, numRuns: 1000 })
  }, 120_000)

  test.each(rareSamples.map((sample, index) => [index, sample] as const))('opens for rare sample %i', (_, sample) =>
    expectToOpen(sample),
  )

  test('opens with every entry, under keys that an option narrows too', async () => {
    const ids = Array.from({ length: 200 }, (_, id) => id)
    const { cache, thing, narrowed } = await ways[way]((app) => {
      for (const id of ids) app.cache.set(app.thing(id), id)
      for (const id of ids) app.cache.set(app.narrowed(id, 'old client'), -id)
    })
    expect(ids.map((id) => cache.read(thing(id))?.data)).toEqual(ids)
    expect(ids.map((id) => cache.read(narrowed(id, 'new client'))?.data)).toEqual(ids.map((id) => -id))
  })

  test('keeps its age and its invalidation', async () => {
    const { cache, thing, environment } = await ways[way]((app) => {
      for (const name of ['fresh', 'invalidated']) app.cache.set(app.thing(name), 'old')
      app.cache.invalidate(app.thing('invalidated'))
    })
    expect(cache.read(thing('invalidated'))?.data).toBe('old')
    expect(await cache.fetch(thing('invalidated'))).toBe('reloaded')
    await environment.advance(STALE_TIME - 1001)
    expect(await cache.fetch(thing('fresh'))).toBe('old')
    await environment.advance(2)
    expect(await cache.fetch(thing('fresh'))).toBe('reloaded')
  })
})
