import { useEffect, useReducer } from 'react'

/** The time of this render. While `isTicking`, the component renders again ten times a second. */
export function useNow(isTicking: boolean): number {
  const [, tick] = useReducer((count: number) => count + 1, 0)
  useEffect(() => {
    if (!isTicking) return
    const timer = setInterval(tick, 100)
    return () => clearInterval(timer)
  }, [isTicking])
  return Date.now()
}

/** A duration in the unit that suits it: `80 ms`, `1.5 s`, `12 min`. */
export function formatDuration(ms: number): string {
  if (ms === Infinity) return 'never'
  if (ms < 1000) return `${Math.max(0, Math.round(ms))} ms`
  if (ms < 10_000) return `${Number((ms / 1000).toFixed(1))} s`
  if (ms < 120_000) return `${Math.round(ms / 1000)} s`
  return ms < 7_200_000 ? `${Math.round(ms / 60_000)} min` : `${Math.round(ms / 3_600_000)} h`
}

/** The local time of day, to the millisecond: `14:03:27.250`. */
export function formatTime(at: number): string {
  const date = new Date(at)
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, '0')}`
}
