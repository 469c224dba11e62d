/** The options that make a call wait. */
export interface DelayOptions {
  /** Waits this many ms for a newer call. `maxWait` caps the wait of a whole burst. */
  debounce?: number | { wait: number; maxWait?: number }
  /** Starts at most one call in this many ms: the first at once, the newest of the rest when the window ends. */
  throttle?: number
}

/**
 * How long a call made `now` waits, in ms, or `undefined` if it need not wait at all.
 * `waitingSince` is when the burst began, and `releasedAt` when the last call was let through.
 */
export function releaseDelay(
  { debounce, throttle = 0 }: DelayOptions,
  now: number,
  waitingSince: number = now,
  releasedAt?: number,
): number | undefined {
  if (typeof debounce === 'number') return debounce
  if (debounce) return Math.max(0, Math.min(debounce.wait, waitingSince + (debounce.maxWait ?? Infinity) - now))
  // The clock may have been set back, so a wait is never longer than one window.
  const left = releasedAt === undefined ? 0 : Math.min(throttle, releasedAt + throttle - now)
  return left > 0 ? left : undefined
}
