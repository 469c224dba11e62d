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
