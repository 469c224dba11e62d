import { onTestFinished, vi } from 'vitest'

/** Keeps the errors that React logs, or rethrows on `window`, out of the test output. */
export function muteErrors() {
  const mute = (event) => event.preventDefault()
  window.addEventListener('error', mute)
  onTestFinished(() => window.removeEventListener('error', mute))
  return vi.spyOn(console, 'error').mockImplementation(() => {})
}
