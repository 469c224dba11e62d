/** What an environment tells its listeners. */
export type EnvironmentEvent = 'online' | 'offline' | 'visible' | 'hidden' | 'focus'

/** All that a chart knows of the world. The `environment` option replaces any part of it. */
export interface Environment {
  /** The time, in epoch ms. */
  now(): number
  setTimeout(callback: () => void, ms: number): unknown
  clearTimeout(timer: unknown): void
  /** From 0 up to 1, for jitter. */
  random(): number
  isOnline(): boolean
  isVisible(): boolean
  /** Called only while a request needs these events. Returns the unsubscribe function. */
  subscribe(listener: (event: EnvironmentEvent) => void): () => void
}
