import { useState } from 'react'
import { createResource, fetchData, useAsync, useAsyncCallback, useResource } from 'xstate-async-hooks'
import { renderUnderDevtools } from './devtools-root'

interface Todo {
  title: string
}

function Profile() {
  const profile = useAsync(({ signal }) => fetchData<{ name: string }>('/api/profile', { signal }), [], {
    label: 'profile',
  })
  return <p data-testid="profile">{`${profile.status} ${profile.data?.name ?? profile.error?.message ?? ''}`}</p>
}

function Todos() {
  const todos = useAsync(({ signal }) => fetchData<Todo[]>('/api/todos', { signal }), [], {
    label: 'todos',
    retry: { limit: 3, delay: 300_000, maxDelay: 300_000, jitter: false },
    poll: 3_600_000,
  })
  const add = useAsyncCallback(
    ({ signal }, todo: Todo) => fetchData('/api/todos', { method: 'POST', json: todo, signal }),
    { label: 'add todo', patches: (patch, todo) => patch(todos, (list) => [...list, todo]) },
  )
  const [title, setTitle] = useState('Buy milk')
  return (
    <>
      <p data-testid="todos">{todos.data?.map((todo) => todo.title).join(', ')}</p>
      <input aria-label="Title" value={title} onChange={(event) => setTitle(event.target.value)} />
      <button onClick={() => add.run({ title })}>Add</button>
    </>
  )
}

const user = createResource('user', ({ signal }, id: number) => fetchData(`/api/users/${id}`, { signal }), {
  staleTime: 600_000,
  gcTime: Infinity,
})

function User({ id }: { id: number }) {
  return <p>{useResource(user(id)).status}</p>
}

function App() {
  const [hasProfile, setHasProfile] = useState(true)
  return (
    <>
      {hasProfile && <Profile />}
      <Todos />
      <User id={1} />
      <User id={1} />
      {hasProfile && <User id={2} />}
      <button onClick={() => setHasProfile(false)}>Sign out</button>
    </>
  )
}

renderUnderDevtools(<App />)
