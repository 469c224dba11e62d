import type { ReactNode } from 'react'
import { explain } from './explain'

interface FailureProps {
  error: Error | undefined
  onRetry?: () => void
  retryLabel?: string
  /** Says what failed. */
  children?: ReactNode
}

/** Shows an error, if there is one. */
export function Failure({ error, onRetry, retryLabel = 'Try again', children }: FailureProps) {
  if (!error) return null
  return (
    <div className="notice bad" role="alert">
      <span>
        {children} {explain(error)}
      </span>
      {onRetry && <button onClick={onRetry}>{retryLabel}</button>}
    </div>
  )
}
