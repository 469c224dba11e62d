import { useEffect, useState } from 'react'
import { useCache } from 'xstate-async-hooks'
import { messageOf } from '../data/api.ts'

/** The one place that reports failures. A background reload that fails leaves its data on show, and says nothing. */
export function ErrorToast() {
  const cache = useCache()
  const [message, setMessage] = useState('')

  useEffect(
    () =>
      cache.on(
        'error',
        ({ error, isBackground, meta }) => isBackground || meta?.isQuiet || setMessage(messageOf(error)),
      ),
    [cache],
  )

  if (!message) return null
  return (
    <p role="alert" className="toast error">
      {message} <button onClick={() => setMessage('')}>Dismiss</button>
    </p>
  )
}
