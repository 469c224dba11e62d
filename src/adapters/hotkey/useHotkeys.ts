import { createHotkey, type HotkeyCallback } from './createHotkey'
import type { Hotkey } from './keyNames'
import { useKeydown, type HotkeyTarget } from './useKeydown'

/**
 * Listens for several hotkeys on one target. Every pair that matches is called, in order, until one prevents the
 * event's default.
 *
 * @example
 * useHotkeys(editorRef, [
 *   [['mod', 's'], save],
 *   ['esc', cancel],
 * ])
 */
export function useHotkeys<Target extends EventTarget = EventTarget>(
  target: HotkeyTarget<Target>,
  hotkeys: readonly (readonly [hotkey: Hotkey | readonly Hotkey[], callback: HotkeyCallback])[],
): void {
  if (!Array.isArray(hotkeys) || !Array.from(hotkeys).every(Array.isArray)) {
    throw new TypeError('useHotkeys takes a target, then a list of [hotkey, callback] pairs.')
  }
  const listeners = hotkeys.map(([hotkey, callback]) => createHotkey<KeyboardEvent>(hotkey, callback))
  useKeydown(target, (event) => {
    for (const listener of listeners) listener(event)
  })
}
