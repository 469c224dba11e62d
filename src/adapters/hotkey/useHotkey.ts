import { useEffect, useInsertionEffect, useRef } from 'react'
import { createHotkey, type HotkeyCallback } from './createHotkey'
import type { Hotkey } from './keyNames'

/** Where to listen: a ref, an element, `window` or `document`. `null` listens nowhere. */
export type HotkeyTarget<Target extends EventTarget> =
  { readonly current: Target | null | undefined } | EventTarget | null | undefined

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

// Some runtimes have a `window` that takes no listeners.
function takesListeners(value: unknown): value is EventTarget {
  return typeof (value as Partial<EventTarget> | null | undefined)?.addEventListener === 'function'
}

// The method is looked for first: a form with a field named "current" has that property too.
function resolveTarget(target: HotkeyTarget<EventTarget>): EventTarget | undefined {
  if (takesListeners(target)) return target
  return takesListeners(target?.current) ? target.current : undefined
}

/** Keeps one `keydown` listener on whatever the target is after each render, and calls the latest `listener`. */
function useKeydown(target: HotkeyTarget<EventTarget>, listener: (event: KeyboardEvent) => void): void {
  if (target && typeof target !== 'object') {
    throw new TypeError(`A hotkey's target is a ref, an element, window, document or null, but got a ${typeof target}.`)
  }

  const latest = useRef(listener)
  useInsertionEffect(() => {
    latest.current = listener
  })

  // A ref can change its element without changing its identity, so no dependency list would do. Nor may the listener
  // be added anew on each render: its place in line decides who gets to prevent the default first.
  const bound = useRef<{ element: EventTarget; remove: () => void } | undefined>(undefined)
  useEffect(() => {
    const element = resolveTarget(target)
    if (element === bound.current?.element) return
    bound.current?.remove()
    const onKeydown = (event: Event) => latest.current(event as KeyboardEvent)
    element?.addEventListener('keydown', onKeydown)
    bound.current = element && { element, remove: () => element.removeEventListener('keydown', onKeydown) }
  })
  useEffect(
    () => () => {
      bound.current?.remove()
      bound.current = undefined
    },
    [],
  )
}
