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
