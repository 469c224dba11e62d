'use client'

export { createHotkey, type HotkeyCallback } from './createHotkey'
export type { Aliases, Hotkey, Modifiers, SpecialCodes } from './keyNames'
export { useHotkey, useHotkeys } from './useHotkey'
