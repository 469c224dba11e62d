import { fetchData, stream, useAsync, useAsyncCallback } from 'xstate-async-hooks'
import type { Reading } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Countdown } from '../ui/Countdown'
import { Failure } from '../ui/Failure'
import { Skeleton } from '../ui/Skeleton'
import { Sparkline } from '../ui/Sparkline'

// Each value of a stream becomes `data`. Here a value is the newest 40 readings.
const watchReadings = () =>
  stream<Reading[]>((sink) => {
    let readings: Reading[] = []
    const source = new EventSource('/api/readings')
    source.onmessage = (event) => sink.next((readings = [...readings.slice(-39), JSON.parse(event.data)]))
    source.onerror = () => sink.error(new Error('The connection was lost.'))
    return () => source.close()
  })

const dropConnections = () => fetchData('/api/readings/connections', { method: 'DELETE' })

export function Feed() {
  // Reconnecting is `retry`, and each value sets the backoff to its start again.
  const feed = useAsync(watchReadings, [], {
    label: 'readings',
    retry: { limit: Infinity, delay: 2000, maxDelay: 8000, jitter: false },
  })
  const drop = useAsyncCallback(dropConnections, { label: 'drop connection' })
  const latest = feed.data?.at(-1)

  const actions = (
    <>
      <Button onClick={() => drop.run()} disabled={feed.phase !== 'streaming'}>
        Drop
      </Button>
      <button onClick={feed.isFetching ? feed.cancel : feed.reload}>{feed.isFetching ? 'Pause' : 'Resume'}</button>
    </>
  )

  return (
    <Card title="Glasshouse" state={feed} actions={actions}>
      {feed.data && latest && (
        <div className="panel">
          <p className="spread">
            <strong className="figure">{latest.temperature.toFixed(1)} °C</strong>
            <span className="muted">Humidity {latest.humidity}%</span>
          </p>
          <Sparkline label="Temperature" values={feed.data.map((reading) => reading.temperature)} min={18} max={25} />
        </div>
      )}
      {!feed.data && (feed.isLoading ? <Skeleton rows={4} /> : <p className="empty">No readings yet.</p>)}
      {feed.nextRunAt && (
        <p className="notice warn" role="status">
          <span>
            {feed.lastError?.message} Connecting again in <Countdown to={feed.nextRunAt} />.
          </span>
        </p>
      )}
      <Failure error={drop.error}>The server did not drop the connection.</Failure>
    </Card>
  )
}
