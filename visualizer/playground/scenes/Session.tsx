import { useEffect, useState } from 'react'
import { AsyncProvider, createCache, createResource, fetchData, type TaskContext } from 'xstate-async-hooks'
import { useAsyncCallback, useCache, useIsFetching, useResource, useRuns } from 'xstate-async-hooks'
import type { Todo } from '../api/types'
import { Card } from '../ui/Card'
import { explain } from '../ui/explain'
import { Skeleton } from '../ui/Skeleton'

const chores = createResource('chores', ({ signal }) => fetchData<Todo[]>('/api/todos', { signal }))

const setDone = ({ signal }: TaskContext, id: string, isDone: boolean) =>
  fetchData<Todo>(`/api/todos/${id}`, { method: 'PATCH', json: { isDone }, signal })

/** It knows nothing of errors, of the loading bar or of logging out. */
function Chores() {
  const { data, isLoading } = useResource(chores())
  const tick = useAsyncCallback(setDone, {
    label: 'tick chore',
    meta: { failure: 'That was not saved.' },
    patches: (patch, id, isDone) =>
      patch(chores(), (rows) => rows.map((row) => (row.id === id ? { ...row, isDone } : row))),
  })
  if (isLoading) return <Skeleton rows={4} />

  return (
    <ul className="rows">
      {data?.map(({ id, title, isDone }) => (
        <li key={id}>
          <label className="check">
            <input type="checkbox" checked={isDone} onChange={() => tick.run(id, !isDone)} />
            {title}
          </label>
        </li>
      ))}
    </ul>
  )
}

function LoadingBar() {
  const isBusy = useIsFetching() > 0
  return <div className="loading-bar" role="progressbar" aria-label="Working" aria-hidden={!isBusy} />
}

function Toast() {
  const cache = useCache()
  const [message, setMessage] = useState<string>()
  useEffect(
    () =>
      cache.on('error', ({ error, isBackground, meta }) => {
        if (!isBackground) setMessage(`${String(meta?.failure)} ${explain(error)}`)
      }),
    [cache],
  )
  if (!message) return null

  return (
    <div className="notice bad" role="alert">
      <span>{message}</span>
      <button onClick={() => setMessage(undefined)}>Dismiss</button>
    </div>
  )
}

function Shell() {
  const cache = useCache()
  const [isLoggedIn, setLoggedIn] = useState(true)
  const unsaved = useRuns({ kind: 'write' }).length

  function toggleLogin() {
    cache.reset()
    setLoggedIn(!isLoggedIn)
  }

  const actions = (
    <>
      {unsaved > 0 && <span className="busy">{unsaved} unsaved</span>}
      <button onClick={toggleLogin}>{isLoggedIn ? 'Log out' : 'Log in'}</button>
    </>
  )

  return (
    <Card title="Chores" actions={actions}>
      <LoadingBar />
      {isLoggedIn && <Toast />}
      {isLoggedIn ? <Chores /> : <p className="empty">You are logged out. Nothing more is sent.</p>}
    </Card>
  )
}

export function Session() {
  const [cache] = useState(() =>
    createCache({ defaults: { reads: { retry: 2, meta: { failure: 'That could not be loaded.' } } } }),
  )
  return (
    <AsyncProvider cache={cache}>
      <Shell />
    </AsyncProvider>
  )
}
