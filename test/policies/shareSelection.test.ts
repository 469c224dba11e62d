import { describe, expect, it } from 'vitest'
import { shareSelection } from '../../src/policies/shareSelection'

class Point {
  constructor(readonly x: unknown) {}
}

class Price {
  currency = 'EUR'
  #cents
  constructor(cents) {
    this.#cents = cents
  }
  format() {
    return `${this.#cents}`
  }
}

class Offer extends Price {}

describe.each([
  ['a date', (n) => new Date(n)],
  ['a map', (n) => new Map([['a', { n }]])],
  ['the order of a set', (n) => new Set([n, 3 - n])],
  ['a URL', (n) => new URL(`https://a.example/${n}`)],
  ['a query', (n) => new URLSearchParams({ n })],
  ['a pattern', (n) => new RegExp(`${n}`)],
  ['bytes', (n) => new Float32Array([n])],
  ['an error', (n) => new RangeError(`${n}`)],
  ['an instance', (n) => new Point(new Date(n))],
  ['an object that holds these', (n) => ({ list: [new Set([new Point(n)])] })],
])('%s', (_, create) => {
  it('keeps its identity while it is equal, and only then', () => {
    const [previous, other] = [create(1), create(2)]
    expect(shareSelection(previous, create(1), true)).toBe(previous)
    expect(shareSelection(previous, other, true)).toBe(other)
  })
})

it.each([
  ['a function', () => () => {}],
  ['an instance with private fields', () => new Price(1)],
  ['an instance that inherits private fields', () => new Offer(1)],
  ['a blob', () => new Blob(['a'])],
  ['a formatter', () => new Intl.NumberFormat()],
  ['a live thing', () => Object.assign(new EventTarget(), { id: 1 })],
])('%s cannot be seen to be equal, so the new one is taken', (_, create) => {
  const next = create()
  expect(shareSelection(create(), next, true)).toBe(next)
})

it('takes a new instance from new data, but still keeps an equal map', () => {
  const [previous, next] = [1, 2].map(() => [new Point(1), new Map([[1, 1]])])
  const result = shareSelection(previous, next, false) as unknown[]
  expect(result[0]).toBe(next[0])
  expect(result[1]).toBe(previous[1])
})

it('takes an instance with a cycle as it comes', () => {
  const [previous, next] = [1, 2].map(() => new Point([]))
  for (const point of [previous, next]) (point.x as unknown[]).push(point, point)
  expect(shareSelection(previous, next, true)).toBe(next)
})
