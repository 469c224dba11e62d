import fc from 'fast-check'
import { expect, test } from 'vitest'
import { aliases, keyCodes, modifierFlags } from '../../../src/adapters/hotkey/keyNames'
import { fires, ours, theirs } from './libraries'

const settings = { seed: 20_240_229, numRuns: 1000 }
const modifiers = Object.keys(modifierFlags)
const keys = [...Object.keys(keyCodes), ...'abcxyz019'].filter((name) => !modifiers.includes(name))
const held = fc.record(Object.fromEntries(Object.values(modifierFlags).map((flag) => [flag, fc.boolean()])))

test('any input gives a listener or a TypeError about the hotkey', () => {
  const name = fc.oneof(
    fc.constantFrom(...keys, ...modifiers, ...Object.keys(aliases), 'mod'),
    fc.constantFrom('__proto__', 'toString', '', 'İ', NaN, Symbol('s')),
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.anything({ withBigInt: true, withNullPrototype: true, withSparseArray: true }),
  )
  const outcomes = new Set()
  fc.assert(
    fc.property(fc.oneof(name, fc.array(name, { maxLength: 3 })), fc.string(), held, (hotkey, key, flags) => {
      try {
        ours.createHotkey(hotkey, () => {})
      } catch (error) {
        expect(error).toBeInstanceOf(TypeError)
        expect(error.message).toMatch(/^A hotkey /)
        outcomes.add('refused')
        return
      }
      fires(ours, hotkey, { key, ...flags })
      outcomes.add('accepted')
    }),
    settings,
  )
  expect(outcomes).toEqual(new Set(['accepted', 'refused']))
})

test('a valid hotkey fires on its own key press, and on any other exactly when the original does', () => {
  const key = fc.constantFrom(...keys)
  fc.assert(
    fc.property(fc.shuffledSubarray(modifiers), key, key, held, (names, ownKey, otherKey, otherFlags) => {
      const hotkey = [...names, ownKey]
      const flags = Object.fromEntries(names.map((name) => [modifierFlags[name], true]))
      expect(fires(ours, hotkey, { key: ownKey.toUpperCase(), ...flags })).toBe(true)
      for (const init of [
        { key: ownKey, ...otherFlags },
        { key: otherKey, ...flags },
      ]) {
        expect(fires(ours, hotkey, init)).toBe(fires(theirs, hotkey, init))
      }
    }),
    settings,
  )
})
