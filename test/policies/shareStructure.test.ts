import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { shareStructure } from '../../src/policies/shareStructure'

const share = shareStructure as (previous: unknown, next: unknown) => any

describe('shareStructure', () => {
  it.each([[{}], [[]], [{ a: [1, { b: NaN }] }], [{ a: undefined, b: null }]])('keeps the old %j', (previous) => {
    expect(share(previous, structuredClone(previous))).toBe(previous)
  })

  it.each([
    [undefined, {}],
    [{ a: 1 }, null],
    [{ a: 1 }, { a: 2 }],
    [{ a: 1 }, {}],
    [{}, { a: undefined }],
    [{ a: undefined }, { b: undefined }],
    [[1], [1, 2]],
    [[1, 2], [1]],
    [[], new Array(3)],
    [[], {}],
    [{}, []],
    [new Date(1), new Date(1)],
    [new Map(), new Map()],
  ])('from %j to %j takes the new value itself', (previous, next) => {
    expect(share(previous, next)).toBe(next)
  })

  it('copies what holds an old part, and changes neither input', () => {
    const previous = Object.freeze([{ id: 1 }, { id: 2 }])
    const next = Object.freeze([{ id: 1 }, { id: 3 }])
    const result = share(previous, next)
    expect(result).toEqual(next)
    expect(result[0]).toBe(previous[0])
    expect(result[1]).toBe(next[1])
  })

  it('keeps an equal date, and what holds it', () => {
    const previous = [{ at: new Date(1) }, { at: new Date(2) }]
    const result = share(previous, [{ at: new Date(1) }, { at: new Date(3) }])
    expect(result[0]).toBe(previous[0])
    expect(result[1].at).toEqual(new Date(3))
  })

  it.each([
    ['a symbol key', (n) => ({ [Symbol.for('n')]: n })],
    ['a hidden field', (n) => Object.defineProperty({}, 'n', { value: n })],
    ['a field of an array', (n) => Object.assign([1], { n })],
  ])('sees a change in %s', (_, create) => {
    const [previous, next] = [create(1), create(2)]
    expect(share(previous, next)).toBe(next)
    expect(share(previous, create(1))).toBe(previous)
  })

  describe.each([
    ['an id', (n) => ({ id: n, tags: ['a'] })],
    ['no id', (n) => ({ node: { tags: ['a'], deep: [{ n }] } })],
    ['one id for all', (n) => ({ id: 1, n })],
    ['only a date', (n) => ({ at: new Date(n) })],
    ['cells', (n) => ['a', n]],
    ['the same few numbers', (n) => ({ x: n % 45, y: Math.floor(n / 45) })],
    ['only a symbol key', (n) => ({ [Symbol.for('n')]: n })],
  ])('rows with %s', (_, row) => {
    it('keep their identity when others come, go or move', () => {
      const numbers = fc.uniqueArray(fc.nat(12))
      const keepsRows = (before, after) => {
        const previous = before.map(row)
        const result = share({ rows: previous }, { rows: after.map(row) }).rows
        expect(result).toStrictEqual(after.map(row))
        expect(result.map((each) => previous.indexOf(each))).toEqual(after.map((n) => before.indexOf(n)))
      }
      fc.assert(fc.property(numbers, numbers, keepsRows), { seed: 1, numRuns: 500 })
    })

    it('are read a bounded number of times, however many move', () => {
      const readsFor = (length) => {
        let reads = 0
        const counted = (n) => new Proxy(row(n), { get: (target, key) => (reads++, target[key]) })
        const previous = Array.from({ length }, (_, n) => counted(n))
        const result = share(
          previous,
          previous.map((_, n) => counted(length - 1 - n)),
        )
        expect(result.every((each, n) => each === previous[length - 1 - n])).toBe(true)
        return reads
      }
      expect(readsFor(2000)).toBeLessThan(readsFor(200) * 11)
    })
  })

  it('keeps the equal parts of a row that has both moved and changed', () => {
    const previous = [{ id: 1, n: 1, author: { name: 'Ada' } }]
    const result = share(previous, [{ id: 2 }, { id: 1, n: 2, author: { name: 'Ada' } }])
    expect(result[1].n).toBe(2)
    expect(result[1].author).toBe(previous[0].author)
  })

  it('keeps a dictionary free of a prototype', () => {
    const dictionary = (n) => Object.assign(Object.create(null), { same: [], n })
    expect(Object.getPrototypeOf(share(dictionary(1), dictionary(2)))).toBe(null)
  })

  it('takes data whose getter throws as it comes', () => {
    const next = Object.defineProperty({}, 'a', { enumerable: true, get: () => JSON.parse('{') })
    expect(share({ a: 1 }, next) === next).toBe(true)
  })

  it('always gives the value of the new data', () => {
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(0, 1, null, undefined),
        fc.array(tie('value'), { maxLength: 2 }),
        fc.dictionary(fc.constantFrom('a', 'b'), tie('value'), { noNullPrototype: true }),
      ),
    }))
    const keepsValue = (previous, next) => void expect(share(previous, next)).toStrictEqual(structuredClone(next))
    fc.assert(fc.property(value, value, keepsValue), { seed: 1, numRuns: 2000 })
  })
})
