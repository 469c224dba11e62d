import fc from 'fast-check'
import { expect, it } from 'vitest'
import { findByArgs, hashArgs, itemsOf, withItems, type ArgsIndex } from '../../src/policies/argsIndex'
import { isEqual } from '../../src/policies/isEqual'

const hashed = (...args: unknown[]) => ({ args, hash: hashArgs(args) })
const add = (index: ArgsIndex<any> | undefined, item) => withItems(index, item.hash, (others) => [...others, item])

function cyclic(unrolled: boolean) {
  const node: any = { n: 1 }
  node.next = unrolled ? { n: 1, next: node } : node
  return node
}

it.each([
  ['fields in another order', { a: 1, b: 2 }, { b: 2, a: 1 }],
  ['a set in another order', new Set([1, 2]), new Set([2, 1])],
  ['a map in another order', new Map(Object.entries({ a: 1, b: 2 })), new Map(Object.entries({ b: 2, a: 1 }))],
  ['a query', new URLSearchParams('a=1'), new URLSearchParams('a=1')],
  ['a hole', new Array(1), [undefined]],
  ['a hidden field', { a: 1 }, Object.defineProperty({}, 'a', { value: 1 })],
  ['a cycle of another length', cyclic(false), cyclic(true)],
])('equal args with %s have one hash', (_, a, b) => {
  expect(isEqual(a, b)).toBe(true)
  expect(hashArgs([a])).toBe(hashArgs([b]))
})

it.each([
  ['numbers', (n) => n],
  ['points', (n) => ({ at: [n % 50, Math.floor(n / 50)] })],
  ['dates', (n) => new Date(n)],
  ['sets', (n) => new Set([n])],
  ['queries', (n) => new URLSearchParams({ n })],
  ['blobs', () => new Blob([])],
])('2,000 different %s seldom share a hash', (_, create) => {
  expect(new Set(Array.from({ length: 2000 }, (_, n) => hashArgs([create(n)]))).size).toBeGreaterThan(1900)
})

it('finds what a search of all items finds', () => {
  const value = fc.anything({ values: [fc.constantFrom(0, -0, 1, '1', null)], withMap: true, withSet: true })
  const finds = (values: unknown[], others: unknown[]) => {
    const items = values.map((each) => hashed(each))
    const index = items.reduce(add, undefined)
    for (const sought of structuredClone([...values, ...others]).map((each) => hashed(each))) {
      expect(findByArgs(index, sought)).toBe(items.find(({ args }) => isEqual(args, sought.args)))
    }
  }
  fc.assert(fc.property(fc.array(value), fc.array(value), finds), { seed: 1, numRuns: 300 })
})

it('leaves an older index as it was', () => {
  const [a, b] = [hashed('a'), hashed('b')]
  const one = add(undefined, a)
  const other = withItems(add(one, b), a.hash, () => [])
  expect([itemsOf(one), itemsOf(other)]).toEqual([[a], [b]])
})
