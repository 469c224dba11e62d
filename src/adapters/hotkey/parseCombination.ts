import { aliases, keyCodes, modifierFlags } from './keyNames'

export interface Combination {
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
export function parseCombination(hotkey: unknown): Combination {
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
