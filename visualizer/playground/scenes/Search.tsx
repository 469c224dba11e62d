import { useState } from 'react'
import { fetchData, useAsync, type TaskContext } from 'xstate-async-hooks'
import type { PlantSummary } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'
import { Skeleton } from '../ui/Skeleton'

const findPlants = ({ signal }: TaskContext, query: string) =>
  fetchData<PlantSummary[]>(`/api/plants?q=${encodeURIComponent(query)}`, { signal })

export function Search() {
  const [query, setQuery] = useState('')

  // New args wait for a pause in the typing, and abort the request for the old ones.
  const plants = useAsync(findPlants, [query.trim()], {
    label: 'search',
    debounce: 300,
    keepPreviousData: true,
    retry: 2,
  })

  return (
    <Card title="Plant catalogue" state={plants}>
      <div className="toolbar">
        <input
          type="search"
          aria-label="Search plants"
          placeholder="Try “fern” or “fig”"
          maxLength={100}
          value={query}
          onChange={(event) => setQuery(event.target.value)}
        />
        <Button onClick={plants.cancel} disabled={plants.status !== 'pending'}>
          Cancel
        </Button>
      </div>
      <Failure error={plants.error} onRetry={plants.reload} />
      {plants.status === 'cancelled' && (
        <div className="notice" role="status">
          The search was cancelled.
          <button onClick={plants.reload}>Search again</button>
        </div>
      )}
      {plants.isLoading && !plants.data?.length && <Skeleton rows={5} />}
      {plants.status === 'success' && plants.data.length === 0 && <p className="empty">No plant matches “{query}”.</p>}
      <ul className="rows" data-stale={plants.isPreviousData}>
        {plants.data?.map((plant) => (
          <li key={plant.id}>
            <span className="grow">{plant.name}</span>
            <i className="muted">{plant.species}</i>
          </li>
        ))}
      </ul>
    </Card>
  )
}
