import { expect, it } from 'vitest'
import { checkAmount } from '../../src/policies/checkAmount'

it.each([undefined, 0, 0.5, 2 ** 31, Infinity])('%s is an amount', (value) => {
  expect(checkAmount('wait', value)).toBe(value)
})

it.each([
  [-1, '-1'],
  [NaN, 'NaN'],
  ['5', '"5"'],
  [null, 'null'],
  [true, 'true'],
  [Symbol('odd'), 'Symbol(odd)'],
  [Object.create(null), 'object'],
  [() => 5, 'function'],
])('%o is refused, and shown as %s', (value, shown) => {
  expect(() => checkAmount('wait', value)).toThrow(
    new TypeError(`"wait" must be a number of 0 or more, but got ${shown}.`),
  )
})
