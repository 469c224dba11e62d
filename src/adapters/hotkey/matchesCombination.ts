import { keyCodes, modifierFlags, type Modifiers } from './keyNames'
import type { Combination } from './parseCombination'

/** What the DOM's keyboard events and React's have in common. */
export interface KeyPress extends Pick<
  KeyboardEvent,
  'key' | 'which' | 'defaultPrevented' | Modifiers[keyof Modifiers]
> {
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
export function matchesCombination(event: KeyPress, { modifiers, key }: Combination): boolean {
  // While an input method composes text, Enter and Escape belong to it.
  if (event.defaultPrevented || (event.nativeEvent ?? event).isComposing) return false
  return (
    Object.entries(modifierFlags).every(([name, flag]) => Boolean(event[flag]) === modifiers.has(name)) &&
    (key === undefined || matchesKey(event, key))
  )
}
