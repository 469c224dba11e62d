import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { createActor, fromCallback } from 'xstate'
import { createCache, createResource, dehydrate } from 'xstate-async-hooks/core'

const thing = createResource('thing', (_, ..._args: unknown[]) => 'loaded')

function shareEntry(first: unknown[], second: unknown[]): boolean {
  const cache = createCache()
  cache.set(thing(...first), 'set')
  return !!cache.read(thing(...second))
}

// Few leaves, and strings that look like the hash's own syntax, so that both equal pairs and near misses are common.
const text = fc.constantFrom('1', '1n', '', 'null', 'undefined', '"', '1,1', '","', '":"', 'Date(1)', '[]', '__proto__')
const leaf = fc.oneof(
  text,
  fc.constantFrom<unknown>(0, -0, 1, 1n, NaN, Infinity, null, undefined, true),
  fc.constantFrom(0, 1).map((time) => new Date(time)),
)
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc.array(tie('value'), { maxLength: 2 }),
    fc.array(fc.tuple(text, tie('value')), { maxLength: 2 }).map((pairs) => Object.fromEntries(pairs)),
    fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 2 }).map((pairs) => new Map(pairs)),
    fc.array(tie('value'), { maxLength: 2 }).map((members) => new Set(members)),
  ),
}))

/** A copy with every order reversed that should not matter, and with `change` applied to each leaf. */
function copy(source: any, change: (leaf: unknown) => unknown): any {
  const each = (items: Iterable<any>) => [...items].map((item) => copy(item, change))
  if (Array.isArray(source)) return each(source)
  if (source instanceof Map) return new Map(each(source).reverse())
  if (source instanceof Set) return new Set(each(source).reverse())
  if (source instanceof Date || Object(source) !== source) return change(source)
  return Object.fromEntries(
    Object.entries(source)
      .reverse()
      .map(([key, item]) => [key, copy(item, change)]),
  )
}

test('two keys name one entry exactly when their arguments are equal', () => {
  const outcomes = { true: 0, false: 0 }
  const args = fc.array(value, { maxLength: 3 })
  fc.assert(
    fc.property(args, args, leaf, fc.nat(5), (first, other, replacement, position) => {
      let count = 0
      const nearMiss = copy(first, (old) => (count++ === position ? replacement : old))
      for (const second of [other, nearMiss, copy(first, structuredClone)]) {
        const isEqual = isDeepStrictEqual(first, second)
        outcomes[`${isEqual}`]++
        expect(shareEntry(first, second)).toBe(isEqual)
      }
    }),
    { seed: 5, numRuns: 1000 },
  )
  expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(1000)
}, 60_000)

test('values that look alike all differ', () => {
  const values: unknown[] = [
    12,
    '12',
    12n,
    [12],
    { 12: 12 },
    new Date(12),
    new Date(12).toJSON(),
    new Set([12]),
    {},
    [],
    null,
  ]
  values.push(new Map([[12, 12]]), new Map([['12', 12]]), new Map([[12, 13]]), new Map(), new Set(), new Date(NaN))
  for (const a of values) expect(values.filter((b) => shareEntry([a], [b]))).toEqual([a])
})

test('an instance is hashed by its toJSON', () => {
  const url = (path: string) => new URL(path, 'https://example.com')
  expect(shareEntry([url('/a')], [url('/a')])).toBe(true)
  expect(shareEntry([url('/a')], [url('/b')])).toBe(false)
  expect(shareEntry([url('/a')], [url('/a').href])).toBe(false)
})

test('a query and headers are hashed by value', () => {
  const values = () => [
    ...['a=1', 'a=2', 'a=1&a=1', 'a=1%26a%3D1'].map((text) => new URLSearchParams(text)),
    new Headers({ a: '1' }),
    new Headers({ a: '2' }),
    [['a', '1']],
    'a=1',
  ]
  for (const [index, a] of values().entries()) {
    expect(values().map((b) => shareEntry([a], [b]))).toEqual(values().map((_, other) => other === index))
  }
})

test('a live thing is hashed by identity, and its entry stays in this process', () => {
  const [first, second] = [1, 2].map(() =>
    createActor(
      fromCallback(() => {}),
      { id: 'child' },
    ),
  )
  expect([shareEntry([{ first }], [{ first }]), shareEntry([first], [second])]).toEqual([true, false])
  const cache = createCache()
  cache.set(thing({ first }), 'private')
  cache.set(thing('Live\t'), 'public')
  expect(JSON.parse(dehydrate(cache)).entries.map(({ data }) => data)).toEqual([['public']])
})

test('the name keeps resources apart, whatever it is', () => {
  const cache = createCache()
  const names = ['a', 'a(', '__proto__', 'constructor']
  for (const name of names) cache.set(createResource(name, () => '')(), name)
  expect(names.map((name) => cache.read(createResource(name, () => '')())?.data)).toEqual(names)
})

const cycle: any = { list: [] }
cycle.list.push(new Map([[1, cycle]]))
class Endless {
  toJSON = () => new Endless()
}
let shared: unknown[] = []
for (let level = 0; level < 60; level++) shared = [shared, shared]

test.each(
  [
    ['a function', { onDone() {} }],
    ['a symbol', Symbol()],
    ['a symbol', { [Symbol()]: 1 }],
    ['a cycle', cycle],
    ['an instance of RegExp without toJSON', [/a/]],
    ['more than 100,000 levels', new Endless()],
    ['more than 10 million characters', shared],
    ['more than 10 million characters', Array(2 ** 32 - 1)],
  ].map(([what, argument]) => [what, () => argument] as const),
)(
  'a key cannot hold %s',
  (what, argument) => {
    expect(() => thing(argument())).toThrow(
      expect.objectContaining({ name: 'TypeError', message: expect.stringContaining(`"thing" cannot hold ${what}.`) }),
    )
  },
  60_000,
)

test('what the key option leaves out may be anything', () => {
  const cache = createCache()
  const page = createResource('page', (_, _id: number, _client: unknown) => '', { key: (id) => id })
  cache.set(page(1, cycle), 'set')
  expect([cache.read(page(1, () => {}))?.data, cache.read(page(2, cycle))]).toEqual(['set', undefined])
})

test.each<[string, (end: unknown) => unknown]>([
  [
    '20,000 objects deep',
    (end) =>
      Array(20_000)
        .fill(0)
        .reduce((inner) => ({ inner, more: [1] }), end),
  ],
  [
    '20,000 sets deep',
    (end) =>
      Array(20_000)
        .fill(0)
        .reduce((inner) => new Set([inner, 0]), end),
  ],
  ['100,000 properties wide', (end) => ({ ...Array(100_000).fill(0), end })],
  ['under __proto__', (end) => JSON.parse(`{"__proto__":{"polluted":${end}}}`)],
])(
  'a difference %s counts',
  async (_, build) => {
    expect([shareEntry([build(1)], [build(1)]), shareEntry([build(1)], [build(2)])]).toEqual([true, false])
    expect(await createCache().fetch(thing(build(1)))).toBe('loaded')
    expect({}).not.toHaveProperty('polluted')
  },
  60_000,
)

test("a resource's own options bring no warning, and a misspelt one does", () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  createResource('warned', () => 1, { staleTime: 1, gcTime: 1, cacheTime: 1 } as any)
  expect(warn.mock.calls.flat()).toEqual([expect.stringContaining('"cacheTime" is no option')])
})
