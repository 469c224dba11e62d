import { createHotkey, type HotkeyCallback } from './createHotkey'
import type { Hotkey } from './keyNames'
import { useKeydown, type HotkeyTarget } from './useKeydown'

/**
 * Calls the latest `callback` when a hotkey is pressed in `target`: a ref, an element, `window` or `document`.
 * A `null` target turns it off. An event whose default was already prevented is ignored.
 *
 * @example
 * useHotkey(editorRef, ['mod', 's'], (event) => {
 *   event.preventDefault()
 *   save()
 * })
 */
export function useHotkey<Target extends EventTarget = EventTarget>(
  target: HotkeyTarget<Target>,
  hotkey: Hotkey | readonly Hotkey[],
  callback: HotkeyCallback,
): void {
  useKeydown(target, createHotkey(hotkey, callback))
}
