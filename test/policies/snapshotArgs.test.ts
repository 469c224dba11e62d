import { expect, it } from 'vitest'
import { createActor, fromCallback } from 'xstate'
import { isEqual } from '../../src/policies/isEqual'
import { snapshotArgs } from '../../src/policies/snapshotArgs'

it.each<[string, () => any, (value: any) => unknown]>([
  ['an object', () => ({ filter: { page: 1 } }), (value) => value.filter.page++],
  ['a dictionary', () => Object.create(null), (value) => (value.a = 1)],
  ['an array', () => [[1]], (value) => value[0].push(2)],
  ['a date', () => new Date(1), (value) => value.setTime(2)],
  ['a map', () => new Map([[{ id: 1 }, [1]]]), (value) => value.forEach((item) => item.pop())],
  ['a set', () => new Set([{ id: 1 }]), (value) => value.forEach((item) => item.id++)],
  ['a URL', () => new URL('https://a.example'), (value) => value.searchParams.set('a', '1')],
  ['a query', () => new URLSearchParams('a=1&a=2'), (value) => value.delete('a')],
  ['headers', () => new Headers({ a: '1' }), (value) => value.set('a', '2')],
  ['a form', () => new FormData(), (value) => value.set('a', '2')],
  ['a field named __proto__', () => JSON.parse('{"__proto__":[1]}'), (value) => value['__proto__'].pop()],
])('%s stays as it was', (_, create, change) => {
  const value = create()
  const [kept] = snapshotArgs([value])
  change(value)
  expect([isEqual(kept, create()), isEqual(kept, value)]).toEqual([true, false])
  expect(Object.getPrototypeOf(kept)).toBe(Object.getPrototypeOf(value))
})

it.each([
  ['a function', () => {}],
  ['an actor', createActor(fromCallback(() => {}))],
  ['a store', { getState() {}, subscribe() {} }],
  ['a ref', { current: 'token' }],
  ['an instance', new (class Client {})()],
  ['a subclass of data', new (class Zoned extends Date {})()],
  ['an object with hidden fields', Object.defineProperty({}, 'node', { value: 1 })],
  ['an object whose getter throws', Object.defineProperty({}, 'a', { enumerable: true, get: () => JSON.parse('{') })],
])('%s is kept itself', (_, value) => {
  expect(snapshotArgs([{ value }])[0].value === value).toBe(true)
})

it('copies nothing for primitives', () => {
  const args = [1, 'a', null, undefined]
  expect(snapshotArgs(args)).toBe(args)
})

it('copies a cycle as a cycle, at any depth', () => {
  const root: any = {}
  root.next = Array.from({ length: 20_000 }).reduce((next) => ({ next }), root)
  const [kept] = snapshotArgs([root])
  let node = kept
  for (let level = 0; level <= 20_000; level++) node = node.next
  expect([node === kept, kept === root]).toEqual([true, false])
})
