import { useState } from 'react'
import {
  createResource,
  fetchData,
  useAsyncCallback,
  useCache,
  useResource,
  type TaskContext,
} from 'xstate-async-hooks'
import type { Todo, TodoFilter } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'
import { Skeleton } from '../ui/Skeleton'

const todos = createResource(
  'todos',
  ({ signal }, filter: TodoFilter) => fetchData<Todo[]>(`/api/todos?filter=${filter}`, { signal }),
  { staleTime: 60_000, retry: 2 },
)
const filtered = todos.where((filter) => filter !== 'all')

const patchTodo = ({ signal }: TaskContext, { id, isDone }: Todo) =>
  fetchData<Todo>(`/api/todos/${id}`, { method: 'PATCH', json: { isDone }, signal })

/** It is safe to repeat, since a list that loads during the write may hold the change already. */
function place(rows: Todo[], todo: Todo, filter: TodoFilter) {
  const others = rows.filter(({ id }) => id !== todo.id)
  const belongs = filter === 'all' || todo.isDone === (filter === 'done')
  return belongs ? [...others, todo].sort((a, b) => Number(a.id) - Number(b.id)) : others
}

function List({ filter, onChange }: { filter: TodoFilter; onChange: (todo: Todo) => void }) {
  const { data, error, isLoading, reload } = useResource(todos(filter))
  return (
    <>
      <Failure error={error} onRetry={reload} />
      {isLoading && <Skeleton rows={3} />}
      <ul className="rows" aria-label={filter}>
        {data?.map((todo) => (
          <li key={todo.id}>
            <label className="grow check">
              <input
                type="checkbox"
                checked={todo.isDone}
                onChange={() => onChange({ ...todo, isDone: !todo.isDone })}
              />
              <span>{todo.title}</span>
            </label>
          </li>
        ))}
      </ul>
      {data?.length === 0 && <p className="empty">Nothing is {filter}.</p>}
    </>
  )
}

export function Filters() {
  const [filter, setFilter] = useState<TodoFilter>('open')
  const [failure, setFailure] = useState<{ error: Error; title: string }>()
  const cache = useCache()

  // One patch reaches every list, and is told the filter of each.
  const save = useAsyncCallback(patchTodo, {
    label: 'tick todo',
    patches: (patch, todo) => patch(todos, (rows, filter) => place(rows, todo, filter)),
  })

  function change(todo: Todo) {
    setFailure(undefined)
    save.runWith({ onError: (error) => setFailure({ error, title: todo.title }) }, todo)
  }

  const actions = (
    <>
      {save.isFetching && <span className="busy">Saving</span>}
      <Button onClick={() => cache.remove(filtered)}>Forget filtered lists</Button>
    </>
  )

  return (
    <Card title="Jobs" actions={actions}>
      <div className="halves">
        <div>
          <h3 className="toolbar">All</h3>
          <List filter="all" onChange={change} />
        </div>
        <div>
          <div className="toolbar">
            <Button aria-pressed={filter === 'open'} onClick={() => setFilter('open')}>
              Open
            </Button>
            <Button aria-pressed={filter === 'done'} onClick={() => setFilter('done')}>
              Done
            </Button>
          </div>
          <List filter={filter} onChange={change} />
        </div>
      </div>
      <Failure error={failure?.error}>“{failure?.title}” was undone in every list.</Failure>
    </Card>
  )
}
