import { useEffect, useState } from 'react'

let lastTicket = 0

/** Returns a function that calls its callback once the state updates made so far have rendered. */
export function useAfterRender(): (callback: () => void) => void {
  const [waiting] = useState(() => new Map<number, () => void>())
  const [rendered, setRendered] = useState(0)
  useEffect(() => {
    for (const [ticket, callback] of waiting) if (ticket <= rendered && waiting.delete(ticket)) callback()
  }, [waiting, rendered])
  return (callback) => {
    waiting.set(++lastTicket, callback)
    setRendered(lastTicket)
  }
}
