import { cleanup, fireEvent, render } from '@testing-library/react'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { fires, libraries, ours, theirs } from './libraries'

afterEach(cleanup)

test('the entry has the exports of the original', () => {
  expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort())
})

describe.each(libraries)('matching in %s', (_name, library) => {
  test.each([
    ['a', { key: 'a' }, true],
    ['a', { key: 'A' }, true],
    ['a', { key: 'b' }, false],
    ['a', { key: 'a', ctrlKey: true }, false],
    [1, { key: '1' }, true],
    [0, { key: '0' }, true],
    ['f12', { key: 'F12' }, true],
    ['Enter', { key: 'Enter' }, true],
    ['enter', { key: 'Enter', repeat: true }, true],
    [['mod', 's'], { key: 's', ctrlKey: true }, true],
    [['s', 'mod'], { key: 's', ctrlKey: true }, true],
    [['mod', 's'], { key: 's' }, false],
    [['mod', 's'], { key: 's', metaKey: true }, false],
    [['mod', 's'], { key: 'S', ctrlKey: true, shiftKey: true }, false],
    [['mod', 'shift', 's'], { key: 'S', ctrlKey: true, shiftKey: true }, true],
    [['shift', '?'], { key: '?', shiftKey: true }, true],
    [['shift', '/'], { key: '?', which: 191, shiftKey: true }, false],
    ['shift', { key: 'Shift', shiftKey: true }, true],
    ['shift', { key: 'A', shiftKey: true }, true],
    ['s', { which: 83 }, true],
    ['esc', { which: 27 }, true],
    ['/', { which: 191 }, true],
    ['s', { which: 84 }, false],
    ['s', { key: 'ы', which: 83 }, false],
    [['ctrl', 's'], { key: 'o', which: 83, ctrlKey: true }, false],
    [['ctrl', '`'], { key: 'ö', which: 192, ctrlKey: true }, false],
    [['ctrl', 'alt', 's'], { key: 'ы', which: 83, ctrlKey: true, altKey: true }, false],
  ])('%j on %j: %s', (hotkey, init, expected) => {
    expect(fires(library, hotkey, init)).toBe(expected)
  })

  test.each([
    ['break', { key: 'Pause' }],
    ['del', { key: 'Delete' }],
    ['esc', { key: 'Escape' }],
    ['return', { key: 'Enter' }],
    ['space', { key: ' ' }],
    ['spacebar', { key: ' ' }],
    ['up', { key: 'ArrowUp' }],
    ['down', { key: 'ArrowDown' }],
    ['left', { key: 'ArrowLeft' }],
    ['right', { key: 'ArrowRight' }],
    ['cmd', { key: 'Meta', metaKey: true }],
    ['command', { key: 'Meta', metaKey: true }],
    ['windows', { key: 'Meta', metaKey: true }],
    ['ctrl', { key: 'Control', ctrlKey: true }],
    ['option', { key: 'Alt', altKey: true }],
  ])('the alias %s', (alias, init) => {
    expect([fires(library, alias, init), fires(library, alias, { key: 'x' })]).toEqual([true, false])
  })

  test("createHotkey takes React's events", () => {
    const send = vi.fn()
    const { getByRole } = render(<input onKeyDown={library.createHotkey(['mod', 'enter'], send)} />)
    fireEvent.keyDown(getByRole('textbox'), { key: 'Enter' })
    fireEvent.keyDown(getByRole('textbox'), { key: 'Enter', ctrlKey: true })
    expect(send).toHaveBeenCalledOnce()
  })

  test('the keydown without a key that autofill sends is ignored', () => {
    const callback = vi.fn()
    library.createHotkey('a', callback)(new Event('keydown'))
    expect(callback).not.toHaveBeenCalled()
  })
})

test.each([
  ['MacIntel', true],
  ['iPad', true],
  ['iPhone', true],
  ['Win32', false],
  ['Linux x86_64', false],
])('mod on %s is Command: %s', (platform, isCommand) => {
  vi.spyOn(navigator, 'platform', 'get').mockReturnValue(platform)
  expect(fires(ours, ['mod', 's'], { key: 's', metaKey: true })).toBe(isCommand)
  expect(fires(ours, ['mod', 's'], { key: 's', ctrlKey: true })).toBe(!isCommand)
})

describe('deliberate differences', () => {
  test.each([
    ['a key that an input method is using', 'enter', { key: 'Enter', isComposing: true }, false],
    ['a shortcut on a Cyrillic layout', ['mod', 's'], { key: 'ы', which: 83, ctrlKey: true }, true],
    ['a shortcut on a Greek layout', ['cmd', 's'], { key: 'σ', which: 83, metaKey: true }, true],
    ['a modifier named twice', ['mod', 'ctrl', 's'], { key: 's', ctrlKey: true }, true],
    ['a function key known only by its code', 'f1', { which: 112 }, true],
    ['the code of F for a function key', 'f1', { which: 70 }, false],
  ])('%s', (_case, hotkey, init, expected) => {
    expect(fires(theirs, hotkey, init)).toBe(!expected)
    expect(fires(ours, hotkey, init)).toBe(expected)
  })

  test("an input method keeps its keys in React's events too", () => {
    const send = vi.fn()
    const { getByRole } = render(<input onKeyDown={ours.createHotkey('enter', send)} />)
    fireEvent.keyDown(getByRole('textbox'), { key: 'Enter', isComposing: true })
    expect(send).not.toHaveBeenCalled()
  })

  test.each([
    ['escap', 'unknown key name "escap"'],
    ['contextmenu', 'unknown key name "contextmenu"'],
    ['mod+s', "Write a combination as a list, such as ['mod', 's']"],
    [[], 'at least one key'],
    [['a', 'b'], 'one key besides its modifiers, but got ["a","b"]'],
    [undefined, 'but got undefined'],
    [['mod', null], 'but got null'],
  ])('%j is refused, where the original takes it silently', (hotkey, message) => {
    expect(theirs.createHotkey(hotkey, () => {})).toBeTypeOf('function')
    expect(() => ours.createHotkey(hotkey, () => {})).toThrow(TypeError)
    expect(() => ours.createHotkey(hotkey, () => {})).toThrow(message)
  })

  test('a name from Object.prototype is an unknown key like any other', () => {
    expect(() => theirs.createHotkey('constructor', () => {})).toThrow('is not a function')
    expect(() => ours.createHotkey('constructor', () => {})).toThrow('unknown key name "constructor"')
  })

  test('a missing callback is refused before any key is pressed', () => {
    expect(theirs.createHotkey('a')).toBeTypeOf('function')
    expect(() => ours.createHotkey('a')).toThrow('The callback of the hotkey "a" must be a function.')
  })
})
