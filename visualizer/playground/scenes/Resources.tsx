import { useState } from 'react'
import {
  createResource,
  fetchData,
  useAsyncCallback,
  useCache,
  useResource,
  type TaskContext,
} from 'xstate-async-hooks'
import type { Plant, PlantSummary } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'
import { Skeleton } from '../ui/Skeleton'

const options = { staleTime: 30_000, retry: 2 }
const plants = createResource('plants', ({ signal }) => fetchData<PlantSummary[]>('/api/plants', { signal }), options)
const plant = createResource(
  'plant',
  ({ signal }, id: number) => fetchData<Plant>(`/api/plants/${id}`, { signal }),
  options,
)

const patchName = ({ signal }: TaskContext, id: number, name: string) =>
  fetchData<Plant>(`/api/plants/${id}`, { method: 'PATCH', json: { name }, signal })

function Detail({ id, onRename }: { id: number; onRename: (id: number, name: string) => void }) {
  const [name, setName] = useState('')
  const { data, error, reload } = useResource(plant(id))
  if (!data) return <div>{error ? <Failure error={error} onRetry={reload} /> : <Skeleton rows={4} />}</div>

  return (
    <article className="panel">
      <div>
        <h3>{data.name}</h3>
        <i className="muted">{data.species}</i>
      </div>
      <dl className="facts">
        <dt>Origin</dt>
        <dd>{data.origin}</dd>
        <dt>Light</dt>
        <dd>{data.light}</dd>
        <dt>Water</dt>
        <dd>{data.water}</dd>
      </dl>
      <form
        className="toolbar"
        onSubmit={(event) => {
          event.preventDefault()
          onRename(id, name.trim())
          setName('')
        }}
      >
        <input
          aria-label="New name"
          placeholder="New name"
          maxLength={40}
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
        <Button disabled={!name.trim()}>Rename</Button>
      </form>
    </article>
  )
}

export function Resources() {
  const [selected, select] = useState(1)
  const [failure, setFailure] = useState<{ error: Error; name: string }>()
  const cache = useCache()
  const list = useResource(plants())

  // One write puts a layer on two entries, and a failure takes both away.
  const rename = useAsyncCallback(patchName, {
    label: 'rename plant',
    patches: (patch, id, name) => {
      patch(plant(id), (data) => ({ ...data, name }))
      patch(plants(), (rows) => rows.map((row) => (row.id === id ? { ...row, name } : row)))
    },
    onError: (error, [, name]) => setFailure({ error, name }),
  })

  function onRename(id: number, name: string) {
    setFailure(undefined)
    rename.run(id, name)
  }

  return (
    <Card title="Plants" state={list} actions={rename.isFetching && <span className="busy">Saving</span>}>
      <Failure error={list.error} onRetry={list.reload} />
      <Failure error={failure?.error}>The rename to “{failure?.name}” was undone.</Failure>
      <div className="split">
        <div>
          {list.isLoading && <Skeleton rows={5} />}
          <ul>
            {list.data?.map(({ id, name }) => (
              <li key={id}>
                <button
                  aria-current={id === selected}
                  onPointerEnter={() => cache.prefetch(plant(id))}
                  onFocus={() => cache.prefetch(plant(id))}
                  onClick={() => select(id)}
                >
                  {name}
                </button>
              </li>
            ))}
          </ul>
        </div>
        <Detail key={selected} id={selected} onRename={onRename} />
      </div>
    </Card>
  )
}
