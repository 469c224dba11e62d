import { useState } from 'react'
import { createResource, fetchData, useAsyncCallback, useCache, useResource } from 'xstate-async-hooks'
import type { Plant, PlantSummary } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'
import { Skeleton } from '../ui/Skeleton'

const options = { staleTime: 10_000, retry: 2 }
const search = createResource(
  'plant search',
  ({ signal }, query: string) => fetchData<PlantSummary[]>(`/api/plants?q=${encodeURIComponent(query)}`, { signal }),
  options,
)
const profile = createResource(
  'plant profile',
  ({ signal }, id: number) => fetchData<Plant>(`/api/plants/${id}`, { signal }),
  options,
)

function Profile({ row }: { row: PlantSummary }) {
  // The list knows the names already, so they show while the rest loads.
  const { data, isPlaceholder, error, reload } = useResource(profile(row.id), {
    placeholderData: { ...row, origin: '', light: '', water: '' },
  })
  if (!data) return <Failure error={error} onRetry={reload} />

  return (
    <article className="panel" aria-busy={isPlaceholder}>
      <div>
        <h3>{data.name}</h3>
        <i className="muted">{data.species}</i>
      </div>
      {isPlaceholder ? (
        <Skeleton rows={2} />
      ) : (
        <dl className="facts">
          <dt>Origin</dt>
          <dd>{data.origin}</dd>
          <dt>Light</dt>
          <dd>{data.light}</dd>
        </dl>
      )}
    </article>
  )
}

function Catalogue({ onLeave }: { onLeave: () => void }) {
  const [query, setQuery] = useState('')
  const [selected, select] = useState<PlantSummary>()

  // A query that is cached shows at once. Any other waits for a pause in the typing.
  const found = useResource(search(query.trim()), { debounce: 300, keepPreviousData: true })

  return (
    <Card title="Catalogue" state={found} actions={<Button onClick={onLeave}>Leave</Button>}>
      <div className="toolbar">
        <input
          type="search"
          aria-label="Search plants"
          placeholder="Try “fern” or “fig”"
          maxLength={100}
          value={query}
          onChange={(event) => setQuery(event.target.value)}
        />
        <span className="muted" role="status">
          {found.isStale ? 'Stale' : 'Fresh'}
        </span>
      </div>
      <Failure error={found.error} onRetry={found.reload} />
      <div className="split">
        <div>
          {found.data?.length === 0 && <p className="empty">No plant matches.</p>}
          <ul>
            {found.data?.map((row) => (
              <li key={row.id}>
                <button aria-current={row.id === selected?.id} onClick={() => select(row)}>
                  {row.name}
                </button>
              </li>
            ))}
          </ul>
        </div>
        {selected ? <Profile row={selected} /> : <p className="empty">Choose a plant.</p>}
      </div>
    </Card>
  )
}

export function Loader() {
  const [isOpen, setOpen] = useState(false)
  const cache = useCache()

  // What a router does with a route's loader: it changes the page once that has resolved.
  const open = useAsyncCallback(() => cache.ensure(search('')), { label: 'loader', onSuccess: () => setOpen(true) })
  if (isOpen) return <Catalogue onLeave={() => setOpen(false)} />

  return (
    <Card title="Entrance" state={open}>
      <Failure error={open.error} />
      <div className="toolbar">
        <Button onClick={() => open.run()} disabled={open.isLoading}>
          Open the catalogue
        </Button>
      </div>
    </Card>
  )
}
