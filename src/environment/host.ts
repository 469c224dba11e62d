import type { Environment, EnvironmentEvent } from './Environment'

/** Globals that not every host has. */
const host: Partial<Pick<Window, 'document' | 'navigator' | 'window'>> & { importScripts?: unknown } = globalThis

/**
 * Whether this process may serve many users, who must never share a default cache. Whatever is not known to be a page,
 * React Native (which has a `window` too) or a browser's worker is taken for a server.
 */
export function isServer(): boolean {
  // Deno 1 has a `window`, and edge runtimes dress as workers, but only a browser's navigator has `onLine`.
  if (host.window) return 'Deno' in host && !host.document
  return !(host.importScripts && typeof host.navigator?.onLine === 'boolean')
}

export type Weak<T> = { deref(): T | undefined }

/**
 * A `WeakRef` is slow to make, so none is made if it is not `needed`. Older Hermes and some edge runtimes have none. In
 * both cases the target is held as long as the reference is.
 */
export function weakly<T extends object>(target: T, needed = true): Weak<T> {
  return needed && typeof WeakRef === 'function' ? new WeakRef(target) : { deref: () => target }
}

const listeners = new Set<(event: EnvironmentEvent) => void>()

// `navigator.onLine` can be wrong for as long as a page lives, so an outage begins only with an event.
let hadOfflineEvent = false
/** What `navigator.onLine` said at the last look. A change in it is to be trusted, where its value is not. */
let hasSaidOffline = false

const saysOffline = (): boolean => host.navigator?.onLine === false
const hasMissedOnline = (): boolean => hasSaidOffline && !saysOffline()
const isOnline = (): boolean => !hadOfflineEvent || hasMissedOnline()
const isVisible = (): boolean => host.document?.visibilityState !== 'hidden'

/** The browser says that it is offline, but no event has, as in a page that was opened offline. */
export const seemsOffline = (): boolean => !hadOfflineEvent && saysOffline()

function notify(event: EnvironmentEvent): void {
  for (const listener of [...listeners]) listener(event)
}

/** A page that is frozen, or in the back-forward cache, gets no `online` event. */
export function catchUp(type?: string): void {
  const event = type === 'online' || type === 'offline' ? type : hasMissedOnline() && 'online'
  hasSaidOffline = saysOffline()
  if (!event) return
  hadOfflineEvent = event === 'offline'
  notify(event)
}

function onEvent({ type }: Event): void {
  catchUp(type)
  if (type === 'visibilitychange') notify(isVisible() ? 'visible' : 'hidden')
  if (type === 'focus') notify(type)
  stopIfUnneeded()
}

/** An outage outlasts the request that saw it begin, so the event that ends it must not be missed. */
function stopIfUnneeded(): void {
  if (isOnline() && !listeners.size) toggleListening('removeEventListener')
}

function toggleListening(method: 'addEventListener' | 'removeEventListener'): void {
  const scope: Partial<EventTarget> = host.window ?? globalThis
  const { document } = host
  for (const type of ['online', 'offline', 'focus']) scope[method]?.(type, onEvent)
  if (!document) return
  scope[method]?.('pageshow', onEvent)
  for (const type of ['visibilitychange', 'resume']) document[method](type, onEvent)
}

/** The real clock, and the browser's events where there are any. Globals are read late, so fake timers work. */
export const hostEnvironment: Environment = {
  now: () => Date.now(),
  setTimeout: (callback, ms) => setTimeout(callback, ms),
  clearTimeout: (timer) => clearTimeout(timer as number),
  random: () => Math.random(),
  isOnline,
  isVisible,
  subscribe(listener) {
    if (isServer()) return () => {}
    catchUp()
    if (!listeners.size) toggleListening('addEventListener')
    listeners.add(listener)
    return () => void (listeners.delete(listener) && stopIfUnneeded())
  },
}

/** In ms, on a clock that cannot be set. With a `now` of the app's own, it is that. */
export function uptimeOf({ now }: Pick<Environment, 'now'>): number {
  return now === hostEnvironment.now ? (globalThis.performance?.now() ?? 0) : now()
}

/** A UUID where the platform makes them. It ignores a test's seeded `random`: idempotency keys must never repeat. */
export function randomId(): string {
  const part = (): string => Math.random().toString(36).slice(2)
  return globalThis.crypto?.randomUUID?.() ?? part() + part() + part()
}
