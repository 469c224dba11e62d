export const keyCodes = {
  // Editing
  enter: 13,
  escape: 27,
  tab: 9,
  ' ': 32,
  backspace: 8,
  delete: 46,
  insert: 45,
  // Navigation
  arrowup: 38,
  arrowdown: 40,
  arrowleft: 37,
  arrowright: 39,
  home: 36,
  end: 35,
  pageup: 33,
  pagedown: 34,
  // Modifiers and locks
  alt: 18,
  control: 17,
  meta: 91,
  shift: 16,
  capslock: 20,
  numlock: 144,
  scrolllock: 145,
  pause: 19,
  // Punctuation, where a US keyboard has it
  '`': 192,
  '-': 189,
  '=': 187,
  '[': 219,
  ']': 221,
  '\\': 220,
  ';': 186,
  "'": 222,
  ',': 188,
  '.': 190,
  '/': 191,
  // Function keys
  f1: 112,
  f2: 113,
  f3: 114,
  f4: 115,
  f5: 116,
  f6: 117,
  f7: 118,
  f8: 119,
  f9: 120,
  f10: 121,
  f11: 122,
  f12: 123,
  f13: 124,
  f14: 125,
  f15: 126,
  f16: 127,
  f17: 128,
  f18: 129,
  f19: 130,
  f20: 131,
} as const

export const modifierFlags = { alt: 'altKey', control: 'ctrlKey', meta: 'metaKey', shift: 'shiftKey' } as const

export const aliases = {
  cmd: 'meta',
  command: 'meta',
  windows: 'meta',
  ctrl: 'control',
  option: 'alt',
  up: 'arrowup',
  down: 'arrowdown',
  left: 'arrowleft',
  right: 'arrowright',
  esc: 'escape',
  return: 'enter',
  del: 'delete',
  space: ' ',
  spacebar: ' ',
  break: 'pause',
} as const

/** Keys other than letters and digits, each with its `event.which` code. */
export type SpecialCodes = typeof keyCodes

/** The modifier keys, each with the event property that says it is held. */
export type Modifiers = typeof modifierFlags

/** Other names for keys. `mod` is Command on Apple devices and Control elsewhere. */
export type Aliases = typeof aliases & { readonly mod: 'meta' | 'control' }

type CharactersOf<Text extends string, Found = never> = Text extends `${infer First}${infer Rest}`
  ? CharactersOf<Rest, Found | First>
  : Found

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9

/** The name of one key. A list of them, such as `['mod', 's']`, is a combination. */
export type Hotkey =
  CharactersOf<'abcdefghijklmnopqrstuvwxyz'> | Digit | `${Digit}` | keyof SpecialCodes | keyof Aliases
