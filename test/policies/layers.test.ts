import { describe, expect, it } from 'vitest'
import {
  confirmLayers,
  layeredData,
  rollBackLayers,
  withData,
  type Layer,
  type Stack,
} from '../../src/machines/layer/layers'

/** Call 0 adds `a` to the text, call 1 adds `b`, and so on. A confirmed letter is a capital. */
const layers: Layer[] = [...'abc'].map((letter, callId) => ({
  callId,
  state: 'applied',
  update: (text) => text + letter,
  confirm: (text, result) => `${text}${result}`,
}))

/** `+a` confirms the call that adds `a`, and `-a` rolls it back. */
function after(steps: string, stack: Stack = { confirmed: '_', hasData: true, layers }): Stack {
  for (const [sign, letter] of steps.match(/\S+/g) ?? []) {
    const callId = 'abcd'.indexOf(letter)
    stack = sign === '+' ? confirmLayers(stack, callId, letter.toUpperCase()) : rollBackLayers(stack, [callId])
  }
  return stack
}

describe('three layers', () => {
  it.each([
    ['', '_abc', '_'],
    ['-b', '_ac', '_'],
    ['+a', '_Abc', '_A'],
    ['+b', '_aBc', '_'],
    ['+b -a', '_Bc', '_B'],
    ['+c +b +a', '_ABC', '_ABC'],
    ['+c +a', '_AbC', '_A'],
    ['-c -a -b', '_', '_'],
    ['+b +b', '_aBc', '_'],
    ['+d -d', '_abc', '_'],
  ])('after "%s" show %s on top of %s', (steps, shown, confirmed) => {
    const stack = after(steps)
    expect([layeredData(stack), stack.confirmed]).toEqual([shown, confirmed])
  })

  it('keep their update where there is no confirm', () => {
    const plain = layers.map(({ callId, state, update }) => ({ callId, state, update }))
    expect(after('+a', { confirmed: '_', hasData: true, layers: plain }).confirmed).toBe('_a')
  })

  it('wait for data, and are discarded if they settle first', () => {
    const stack = after('+b', withData({ confirmed: '_', hasData: true, layers }, undefined))
    expect(layeredData(stack)).toBeUndefined()
    expect(layeredData(withData(stack, { data: '_' }))).toBe('_ac')
  })
})
