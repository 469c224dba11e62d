import { runInNewContext } from 'node:vm'
import { expect, it } from 'vitest'
import { createActor, fromCallback } from 'xstate'
import { isEqual } from '../../src/policies/isEqual'

class Point {
  x = 1
}

class Money {
  constructor(readonly cents: number) {}
  toJSON() {
    return this.cents
  }
}

class Room extends EventTarget {
  toJSON() {
    return 'lobby'
  }
}

const actor = () =>
  createActor(
    fromCallback(() => {}),
    { id: 'child' },
  )
const form = (value) => {
  const fields = new FormData()
  fields.append('a', value)
  return fields
}
const symbol = Symbol()
const point = new Point()
const map = (object) => new Map(Object.entries(object))
const throwing = () => Object.defineProperty({}, 'a', { enumerable: true, get: () => JSON.parse('{') })

it.each([
  ['NaN', NaN, NaN],
  ['bigints', 1n, 1n],
  ['nested arrays and objects', [{ a: [1] }], [{ a: [1] }]],
  ['keys in another order', { a: 1, b: 2 }, { b: 2, a: 1 }],
  ['objects with and without a prototype', Object.assign(Object.create(null), { a: 1 }), { a: 1 }],
  ['objects of two realms', runInNewContext('({ a: [1] })'), { a: [1] }],
  ['dates', new Date(5), new Date(5)],
  ['invalid dates', new Date(NaN), new Date(NaN)],
  ['maps in another order', map({ a: [1], b: 2 }), map({ b: 2, a: [1] })],
  ['maps with object keys', new Map([[{ id: 1 }, 1]]), new Map([[{ id: 1 }, 1]])],
  ['sets in another order', new Set([1, 2]), new Set([2, 1])],
  ['sets of objects', new Set([{ id: 1 }]), new Set([{ id: 1 }])],
  ['instances with toJSON', new Money(1), new Money(1)],
  ['URLs', new URL('http://a.example/'), new URL('http://a.example')],
  ['queries', new URLSearchParams('a=1&a=2'), new URLSearchParams('?a=1&a=2')],
  ['headers in another order and case', new Headers({ A: '1', b: '2' }), new Headers({ b: '2', a: '1' })],
  ['forms', form('1'), form('1')],
  ['one instance', [point], [point]],
])('%s are equal', (_, a, b) => {
  expect([isEqual(a, b), isEqual(b, a)]).toEqual([true, true])
})

it.each([
  ['a number and its text', 1, '1'],
  ['a number and a bigint', 1, 1n],
  ['null and undefined', null, undefined],
  ['null and an object', null, {}],
  ['an array and an object', [], {}],
  ['arrays of two lengths', [1], [1, undefined]],
  ['arrays in another order', [1, 2], [2, 1]],
  ['a missing and an undefined key', {}, { a: undefined }],
  ['two undefined keys', { a: undefined }, { b: undefined }],
  ['symbol keys', { [symbol]: 1 }, { [symbol]: 2 }],
  ['two dates', new Date(5), new Date(6)],
  ['a date and its text', new Date(5), new Date(5).toJSON()],
  ['maps with other values', map({ a: 1 }), map({ a: 2 })],
  ['maps with other keys', map({ a: 1 }), map({ b: 1 })],
  ['a map and a larger one', map({ a: 1 }), map({ a: 1, b: 1 })],
  ['a map and a set', new Map(), new Set()],
  ['two sets', new Set([1]), new Set([2])],
  ['two functions', () => {}, () => {}],
  ['instances without toJSON', new Point(), new Point()],
  ['an instance and a plain object', new Point(), { x: 1 }],
  ['instances with other JSON', new Money(1), new Money(2)],
  ['two queries', new URLSearchParams('a=1&a=2'), new URLSearchParams('a=2&a=1')],
  ['two headers', new Headers({ a: '1' }), new Headers({ a: '2' })],
  ['a query and headers', new URLSearchParams({ a: '1' }), new Headers({ a: '1' })],
  ['forms with two files of one name', form(new File(['1'], 'a')), form(new File(['2'], 'a'))],
  ['two actors with one id', actor(), actor()],
  ['other live things with the same JSON', new Room(), new Room()],
  ['objects whose getter throws', throwing(), throwing()],
])('%s differ', (_, a, b) => {
  expect([isEqual(a, b), isEqual(b, a)]).toEqual([false, false])
})
