import type { Environment, EnvironmentEvent } from './Environment'

const listeners = new Set<(event: EnvironmentEvent) => void>()

// `navigator.onLine` can be wrong for as long as a page lives, so only an event counts.
let isOnline = true

const isVisible = (): boolean => globalThis.document?.visibilityState !== 'hidden'

function broadcast({ type }: Event): void {
  const event = type === 'visibilitychange' ? (isVisible() ? 'visible' : 'hidden') : (type as EnvironmentEvent)
  if (event === 'online' || event === 'offline') isOnline = event === 'online'
  for (const listener of [...listeners]) listener(event)
  stopIfUnneeded()
}

/** An outage outlasts the request that heard of it, so the event that ends it must not be missed. */
function stopIfUnneeded(): void {
  if (isOnline && !listeners.size) toggleListening('removeEventListener')
}

function toggleListening(method: 'addEventListener' | 'removeEventListener'): void {
  for (const type of ['online', 'offline', 'focus']) window[method](type, broadcast)
  globalThis.document?.[method]('visibilitychange', broadcast)
}

/** The real clock, and the browser's events where there are any. Globals are read late, so fake timers work. */
export const hostEnvironment: Environment = {
  now: () => Date.now(),
  setTimeout: (callback, ms) => setTimeout(callback, ms),
  clearTimeout: (timer) => clearTimeout(timer as number),
  random: () => Math.random(),
  isOnline: () => isOnline,
  isVisible,
  subscribe(listener) {
    if (!globalThis.window?.addEventListener) return () => {}
    if (!listeners.size) toggleListening('addEventListener')
    listeners.add(listener)
    return () => void (listeners.delete(listener) && stopIfUnneeded())
  },
}

/** A UUID where the platform makes them. It ignores a test's seeded `random`: idempotency keys must never repeat. */
export function randomId(): string {
  const part = (): string => Math.random().toString(36).slice(2)
  return globalThis.crypto?.randomUUID?.() ?? part() + part() + part()
}
