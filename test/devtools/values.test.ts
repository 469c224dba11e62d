import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { captureValue } from '../../visualizer/devtools/values/captureValue'
import { describeValue } from '../../visualizer/devtools/values/describeValue'

function allText(value: unknown): string[] {
  const { text, children } = describeValue(value)
  return [text, ...children(Infinity).flatMap(([name, child]) => [name, ...allText(child)])]
}

test.each([
  [undefined, 'undefined'],
  [null, 'null'],
  [-0, '-0'],
  [NaN, 'NaN'],
  [10n, '10n'],
  ['<b>"', '"<b>\\""'],
  [Symbol('id'), 'Symbol(id)'],
  [function save() {}, 'function save'],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
  [new Date(NaN), 'Invalid Date'],
  [new RangeError('too far'), 'RangeError: too far'],
  [new Map([[1, 2]]), 'Map(1)'],
  [new Uint8Array(5000), 'Uint8Array(5,000)'],
  [new Blob(['abc']), 'Blob (3 bytes)'],
  [{ id: 1, tags: [] }, '{ id: 1, tags: … }'],
  [Object.create(null), '{}'],
])('value %# reads as expected', (value, text) => {
  expect(describeValue(value).text).toBe(text)
})

test('a getter is not called', () => {
  const get = vi.fn()
  expect(allText(Object.defineProperty({}, 'secret', { get, enumerable: true }))).toContain('(getter)')
  expect(get).not.toHaveBeenCalled()
})

test('a value that throws at every touch is called unreadable', () => {
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  expect(allText(captureValue({ proxy }))).toContain('(unreadable)')
})

test('an error shows its own fields and its cause', () => {
  const error = Object.assign(new Error('outer', { cause: new Error('inner') }), { status: 503 })
  expect(allText(error)).toEqual(['Error: outer', 'status', '503', 'cause', 'Error: inner'])
})

test('a copy does not follow later changes', () => {
  const todo = { title: 'before' }
  const copy = captureValue([todo])
  todo.title = 'after'
  expect(allText(copy).at(-1)).toBe('"before"')
})

const cycle: any = {}
cycle.left = cycle.right = cycle

test.each([
  ['a cycle', cycle],
  ['10 MB of text', 'x'.repeat(1e7)],
  ['a key of 10 MB', { ['k'.repeat(1e7)]: 1 }],
  ['a million rows', Array(1e6).fill({ text: 'x'.repeat(1000) })],
  ['a sparse array', Array(2 ** 32 - 1)],
])('the copy of %s is small', (_, value) => {
  expect(allText(captureValue(value)).join('').length).toBeLessThan(20_000)
})

test('any value can be copied', () => {
  const anything = fc.anything({
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withNullPrototype: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
  })
  fc.assert(
    fc.property(anything, (value) => {
      const texts = allText(captureValue(value))
      expect(texts).not.toContain('(unreadable)')
      expect(texts.length).toBeLessThanOrEqual(241)
    }),
    { seed: 3, numRuns: 300 },
  )
})
