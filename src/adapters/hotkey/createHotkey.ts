import type { KeyboardEvent as ReactKeyboardEvent } from 'react'
import type { Hotkey } from './keyNames'
import { matchesCombination, type KeyPress } from './matchesCombination'
import { parseCombination } from './parseCombination'

/** Receives the `keydown` event of a hotkey. Call `event.preventDefault()` to keep the browser's own action away. */
export type HotkeyCallback = (event: KeyboardEvent) => void

/**
 * Makes a keyboard listener that calls `callback` for one hotkey. It takes DOM events and React's.
 *
 * @throws TypeError if `hotkey` is not one key with its modifiers, or `callback` is not a function.
 * @example
 * <input onKeyDown={createHotkey(['mod', 'enter'], send)} />
 */
export function createHotkey<Event extends KeyboardEvent | ReactKeyboardEvent = KeyboardEvent>(
  hotkey: Hotkey | readonly Hotkey[],
  callback: (event: Event) => void,
): (event: Event) => void
/** Makes a listener for DOM events from a callback that accepts more than keyboard events. */
export function createHotkey(
  hotkey: Hotkey | readonly Hotkey[],
  callback: HotkeyCallback,
): (event: KeyboardEvent) => void
export function createHotkey<Event extends KeyPress>(
  hotkey: Hotkey | readonly Hotkey[],
  callback: (event: Event) => void,
): (event: Event) => void {
  const combination = parseCombination(hotkey)
  if (typeof callback !== 'function') {
    throw new TypeError(`The callback of the hotkey ${JSON.stringify(hotkey)} must be a function.`)
  }
  return (event) => {
    if (matchesCombination(event, combination)) callback(event)
  }
}
