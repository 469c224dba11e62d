import { useFetch } from 'xstate-async-hooks'
import type { Forecast } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Countdown } from '../ui/Countdown'
import { explain } from '../ui/explain'
import { Failure } from '../ui/Failure'
import { Skeleton } from '../ui/Skeleton'

export function Retry() {
  // Waits 2 s, 4 s and 8 s, or longer if the server sends Retry-After.
  const forecast = useFetch<Forecast>('/api/forecast', undefined, {
    label: 'forecast',
    retry: { limit: 3, delay: 2000, jitter: false },
    timeout: 8000,
  })
  const { data, attempt, lastError, nextRunAt } = forecast

  const actions = (
    <>
      <Button onClick={forecast.cancel} disabled={!forecast.isFetching}>
        Cancel
      </Button>
      <button onClick={forecast.reload}>Reload</button>
    </>
  )

  return (
    <Card title="Forecast" state={forecast} actions={actions}>
      {forecast.isFetching && (
        <p className={lastError ? 'notice warn' : 'notice'} role="status">
          {lastError && nextRunAt ? (
            <span>
              {explain(lastError)} Attempt {attempt + 1} of 4 starts in <Countdown to={nextRunAt} />.
            </span>
          ) : forecast.phase === 'paused' ? (
            'Waiting for the network.'
          ) : (
            `Attempt ${attempt} of 4 is under way.`
          )}
        </p>
      )}
      {/* A reload that fails keeps status `success` and the old data, so this reads `lastError`. */}
      {!forecast.isFetching && forecast.status !== 'cancelled' && (
        <Failure error={lastError}>Stopped after attempt {attempt}.</Failure>
      )}
      {!data && forecast.isLoading && <Skeleton rows={3} />}
      {!data && !forecast.isLoading && <p className="empty">No forecast yet. Reload to ask again.</p>}
      {data && (
        <ul className="tiles" aria-label={data.place}>
          {data.days.map(({ day, sky, high, low }) => (
            <li key={day}>
              <span className="muted">{day}</span>
              <strong>{high}°</strong>
              <span>{sky}</span>
              <span className="muted">Low {low}°</span>
            </li>
          ))}
        </ul>
      )}
    </Card>
  )
}
