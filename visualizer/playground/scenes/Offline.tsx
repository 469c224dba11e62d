import { useEffect, useState, type SubmitEvent } from 'react'
import { createResource, fetchData, persistCache, useCache, useResource } from 'xstate-async-hooks'
import { createOutbox, createWrite, useOutbox, type Outbox } from 'xstate-async-hooks/sync'
import type { Todo } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { explain } from '../ui/explain'
import { Failure } from '../ui/Failure'
import { Skeleton } from '../ui/Skeleton'

const jobs = createResource('jobs', ({ signal }) => fetchData<Todo[]>('/api/todos', { signal }))
const retry = { maxDelay: 4000 }

// A call keeps its runId through reloads, and the server applies each key once.
const add = createWrite(
  'add',
  ({ signal, runId }, title: string) =>
    fetchData<Todo>('/api/todos', { method: 'POST', json: { title }, headers: { 'Idempotency-Key': runId }, signal }),
  {
    retry,
    patches: (patch, title) =>
      patch(
        jobs(),
        (rows) => [...rows, { id: '', title, isDone: false }],
        (rows, saved) => [...rows, saved],
      ),
  },
)

const tick = createWrite(
  'tick',
  ({ signal }, id: string, isDone: boolean) =>
    fetchData<Todo>(`/api/todos/${id}`, { method: 'PATCH', json: { isDone }, signal }),
  {
    retry,
    patches: (patch, id, isDone) =>
      patch(jobs(), (rows) => rows.map((row) => (row.id === id ? { ...row, isDone } : row))),
  },
)

// An app makes these once, at login. Here they last as long as the scene.
export function Offline() {
  const cache = useCache()
  const [outbox, setOutbox] = useState<Outbox>()
  useEffect(() => {
    const persistence = persistCache(cache, { storage: localStorage, include: [jobs] })
    const outbox = createOutbox(cache, { name: 'job outbox', writes: [add, tick] })
    setOutbox(outbox)
    return () => {
      outbox.stop()
      void persistence.flush()
      persistence.stop()
    }
  }, [cache])
  return outbox && <Jobs outbox={outbox} />
}

function Jobs({ outbox }: { outbox: Outbox }) {
  const [title, setTitle] = useState('')
  const list = useResource(jobs())
  const calls = useOutbox(outbox)
  const failed = calls.filter(({ status }) => status === 'failed')
  const unsent = calls.length - failed.length

  async function submit(event: SubmitEvent) {
    event.preventDefault()
    setTitle('')
    const isStored = await outbox.run(add(title.trim()))
    if (!isStored) setTitle((typed) => typed || title)
  }

  const summary = (
    <span className={unsent ? 'busy' : 'muted'} role="status">
      {unsent ? `${unsent} to send` : 'Nothing to send'}
    </span>
  )

  return (
    <Card title="Jobs in the field" state={list} actions={summary}>
      <form className="toolbar" onSubmit={submit}>
        <input
          aria-label="New job"
          placeholder="Add a job"
          maxLength={80}
          value={title}
          onChange={(event) => setTitle(event.target.value)}
        />
        <Button className="primary" disabled={!title.trim()}>
          Add
        </Button>
      </form>
      <Failure error={list.error} onRetry={list.reload} />
      {failed.map(({ id, error }) => (
        <div key={id} className="notice bad" role="alert">
          <span className="grow">{error && explain(error)}</span>
          <button onClick={() => outbox.retry(id)}>Try again</button>
          <button onClick={() => outbox.discard(id)}>Discard</button>
        </div>
      ))}
      {list.isLoading && <Skeleton rows={4} />}
      <ul className="rows">
        {list.data?.toReversed().map((row, index) => (
          <li key={row.id || `new ${index}`}>
            <label className="grow check">
              <input
                type="checkbox"
                checked={row.isDone}
                disabled={!row.id}
                onChange={(event) => outbox.run(tick(row.id, event.target.checked))}
              />
              <span>{row.title}</span>
            </label>
            {!row.id && <span className="muted">Not sent yet</span>}
          </li>
        ))}
      </ul>
    </Card>
  )
}
