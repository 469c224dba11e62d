import type { ReactNode } from 'react'
import { explain } from './explain'

interface FailureProps {
  error: Error | undefined
  onRetry?: () => void
  /** Says what failed. */
  children?: ReactNode
}

/** Shows an error, if there is one. */
export function Failure({ error, onRetry, children }: FailureProps) {
  if (!error) return null
  return (
    <div className="notice bad" role="alert">
      <span>
        {children} {explain(error)}
      </span>
      {onRetry && <button onClick={onRetry}>Try again</button>}
    </div>
  )
}
