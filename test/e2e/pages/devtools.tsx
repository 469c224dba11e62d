import { StrictMode, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { fetchData, useAsync, useAsyncCallback } from 'xstate-async-hooks'
import { AsyncDevtools } from 'xstate-async-hooks/devtools'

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
    retry: { limit: 3, delay: 10_000, factor: 1, jitter: false },
    poll: 600_000,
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

function App() {
  const [hasProfile, setHasProfile] = useState(true)
  return (
    <>
      {hasProfile && <Profile />}
      <Todos />
      <button onClick={() => setHasProfile(false)}>Sign out</button>
    </>
  )
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <AsyncDevtools defaultOpen>
      <App />
    </AsyncDevtools>
  </StrictMode>,
)
