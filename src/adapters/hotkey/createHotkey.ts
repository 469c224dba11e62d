import type { KeyboardEvent as ReactKeyboardEvent } from 'react'
import { aliases, keyCodes, modifierFlags, type Hotkey, type Modifiers } from './keyNames'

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

interface Combination {
  /** The modifiers that must be held, by their names in `modifierFlags`. */
  modifiers: ReadonlySet<string>
  /** A lower-case `event.key`. Without one, the modifiers alone decide. */
  key: string | undefined
}

function isApple(): boolean {
  return typeof navigator !== 'undefined' && /^(Mac|iP)/.test(navigator.platform)
}

function resolveName(input: unknown): string {
  if (typeof input !== 'string' && typeof input !== 'number') {
    throw new TypeError(
      `A hotkey is a key name or a list of key names, but got ${input === null ? input : typeof input}.`,
    )
  }
  const name = String(input).toLowerCase()
  if (name === 'mod') return isApple() ? 'meta' : 'control'
  if (Object.hasOwn(aliases, name)) return aliases[name as keyof typeof aliases]
  // Any single character can be an `event.key` on some layout, though the types list only the common ones.
  if (Object.hasOwn(keyCodes, name) || [...String(input)].length === 1) return name

  const hint = name.includes('+') ? " Write a combination as a list, such as ['mod', 's']." : ''
  throw new TypeError(`A hotkey has the unknown key name ${JSON.stringify(String(input))}.${hint}`)
}

/** Resolves aliases, and refuses what could never be one key press. */
function parseCombination(hotkey: unknown): Combination {
  const names = new Set(Array.from(Array.isArray(hotkey) ? hotkey : [hotkey], resolveName))
  if (names.size === 0) throw new TypeError('A hotkey needs at least one key, but got an empty list.')

  const modifiers = new Set<string>()
  const keys: string[] = []
  for (const name of names) {
    if (Object.hasOwn(modifierFlags, name)) modifiers.add(name)
    else keys.push(name)
  }
  if (keys.length > 1) {
    throw new TypeError(
      `A hotkey has one key besides its modifiers, but got ${JSON.stringify(keys)}. Give each its own pair in useHotkeys.`,
    )
  }
  return { modifiers, key: keys[0] }
}

/** What the DOM's keyboard events and React's have in common. */
interface KeyPress extends Pick<KeyboardEvent, 'key' | 'which' | 'defaultPrevented' | Modifiers[keyof Modifiers]> {
  isComposing?: boolean
  nativeEvent?: { isComposing?: boolean }
}

function codeOf(key: string): number | undefined {
  return /^[a-z\d]$/.test(key) ? key.toUpperCase().charCodeAt(0) : keyCodes[key as keyof typeof keyCodes]
}

// On a Cyrillic or Greek layout, Control+S reports that alphabet's letter, yet browsers take it as Control+S.
// Alt rules this out, because Control+Alt is how Windows reports AltGr, which types text.
function isNonLatinShortcut({ key, ctrlKey, metaKey, altKey }: KeyPress): boolean {
  return (ctrlKey || metaKey) && !altKey && /^(?!\p{Script=Latin})\p{Letter}$/u.test(key)
}

function matchesKey(event: KeyPress, key: string): boolean {
  if (event.key?.toLowerCase() === key) return true
  const code = codeOf(key)
  return code !== undefined && event.which === code && (!event.key || isNonLatinShortcut(event))
}

/** Whether the event is this key with exactly these modifiers, and is still free to be handled. */
function matchesCombination(event: KeyPress, { modifiers, key }: Combination): boolean {
  // While an input method composes text, Enter and Escape belong to it.
  if (event.defaultPrevented || (event.nativeEvent ?? event).isComposing) return false
  return (
    Object.entries(modifierFlags).every(([name, flag]) => Boolean(event[flag]) === modifiers.has(name)) &&
    (key === undefined || matchesKey(event, key))
  )
}
