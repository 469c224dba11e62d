import * as theirs from '@react-hook/hotkey'
import * as ours from 'xstate-async-hooks/hotkey'

export { ours, theirs }
export const libraries = Object.entries({ theirs, ours })

export function press(target, key, init = {}) {
  const event = new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true, ...init })
  target.dispatchEvent(event)
  return event
}

/** Whether a library takes a `keydown` with these properties for the hotkey. */
export function fires(library, hotkey, init) {
  let hasFired = false
  library.createHotkey(hotkey, () => (hasFired = true))(new KeyboardEvent('keydown', init))
  return hasFired
}
