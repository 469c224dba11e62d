import { useRevalidator, useRouteError } from 'react-router'
import { messageOf } from '../data/api.ts'

export function RouteError() {
  return <Failure error={useRouteError()} retry={useRevalidator().revalidate} />
}

export function Failure({ error, retry }: { error: unknown; retry: () => void }) {
  return (
    <p className="note">
      {messageOf(error)} <button onClick={() => retry()}>Try again</button>
    </p>
  )
}
