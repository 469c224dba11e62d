import { useState, type SubmitEvent } from 'react'
import { fetchData, useAsyncCallback, useAsyncPool, useFetch, type TaskContext } from 'xstate-async-hooks'
import type { Todo } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'
import { Skeleton } from '../ui/Skeleton'

type Row = Todo & { isSaving?: boolean }

// The key makes a retry safe: if only the answer was lost, the server does not add the to-do again.
const postTodo = ({ signal, runId }: TaskContext, { title }: Todo) =>
  fetchData<Todo>('/api/todos', { method: 'POST', json: { title }, headers: { 'Idempotency-Key': runId }, signal })

const patchTodo = ({ signal }: TaskContext, { id, isDone }: Todo) =>
  fetchData<Todo>(`/api/todos/${id}`, { method: 'PATCH', json: { isDone }, signal })

const replace = (rows: Row[], row: Row) => rows.map((other) => (other.id === row.id ? row : other))

export function Todos() {
  const [title, setTitle] = useState('')
  const [failure, setFailure] = useState<{ error: Error; todo: Todo }>()
  const todos = useFetch<Row[]>('/api/todos', undefined, { label: 'todos', retry: 2 })

  // Each call puts its own layer on the list. A failure takes away that layer and no other.
  const add = useAsyncCallback(postTodo, {
    label: 'add todo',
    retry: 2,
    patches: (patch, draft) =>
      patch(
        todos,
        (rows) => [...rows, { ...draft, isSaving: true }],
        (rows, saved) => [...rows, saved],
      ),
    onError: (error, [todo]) => {
      setFailure({ error, todo })
      setTitle((typed) => typed || todo.title)
    },
  })

  // Different rows are saved side by side, and the writes of one row in order.
  const save = useAsyncPool(patchTodo, {
    label: 'tick todo',
    key: (todo) => todo.id,
    retry: 2,
    patches: (patch, todo) => patch(todos, (rows) => replace(rows, { ...todo, isSaving: true }), replace),
    onError: (error, [todo]) => setFailure({ error, todo }),
  })

  // A new row has no id on the server until its write is confirmed.
  const isDraft = (row: Row) => row.id.startsWith('draft')
  const open = todos.data?.filter((row) => !row.isDone && !isDraft(row)) ?? []

  function tick(rows: Row[], isDone: boolean) {
    setFailure(undefined)
    for (const row of rows) save.run({ ...row, isDone })
  }

  function submit(event: SubmitEvent) {
    event.preventDefault()
    setFailure(undefined)
    setTitle('')
    add.run({ id: `draft-${crypto.randomUUID()}`, title: title.trim(), isDone: false })
  }

  const tickAll = (
    <Button onClick={() => tick(open, true)} disabled={open.length === 0}>
      Tick all
    </Button>
  )

  return (
    <Card title="Today’s jobs" state={todos} actions={tickAll}>
      <form className="toolbar" onSubmit={submit}>
        <input
          aria-label="New to-do"
          placeholder="Add a to-do"
          maxLength={80}
          value={title}
          onChange={(event) => setTitle(event.target.value)}
        />
        <Button className="primary" disabled={!title.trim() || !todos.data}>
          Add
        </Button>
      </form>
      <Failure error={todos.error} onRetry={todos.reload} />
      {todos.isLoading && <Skeleton rows={4} />}
      <ul className="rows">
        {todos.data?.map((row) => (
          <li key={row.id}>
            <label className="grow check">
              <input
                type="checkbox"
                checked={row.isDone}
                disabled={isDraft(row)}
                onChange={(event) => tick([row], event.target.checked)}
              />
              <span>{row.title}</span>
            </label>
            {row.isSaving && <span className="busy">Saving</span>}
          </li>
        ))}
      </ul>
      <Failure error={failure?.error}>“{failure?.todo.title}” was undone.</Failure>
    </Card>
  )
}
