import { useEffect, useReducer } from 'react'

/** The seconds left until a time in epoch ms, such as `nextRunAt`. */
export function Countdown({ to }: { to: number }) {
  const [, tick] = useReducer((count: number) => count + 1, 0)
  useEffect(() => {
    const timer = setInterval(tick, 100)
    return () => clearInterval(timer)
  }, [])

  return (
    <span role="timer" className="countdown">
      {(Math.max(to - Date.now(), 0) / 1000).toFixed(1)} s
    </span>
  )
}
