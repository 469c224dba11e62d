import { ApiError } from '../ApiError.ts'
import { flag, readJson, text } from '../input.ts'
import { findById, type Routes } from '../router.ts'
import type { Todo } from '../types.ts'

export function todoRoutes(): Routes {
  const todos: Todo[] = [
    { id: '1', title: 'Water the seedlings', isDone: false },
    { id: '2', title: 'Replace the pump seal', isDone: false },
    { id: '3', title: 'Label the herb trays', isDone: false },
    { id: '4', title: 'Open the roof vents', isDone: true },
  ]
  let lastId = todos.length

  return {
    'GET /todos': ({ query }) => {
      const filter = query.get('filter') ?? 'all'
      if (!['all', 'open', 'done'].includes(filter)) throw new ApiError(400, '"filter" must be all, open or done.')
      return todos.filter(({ isDone }) => filter !== (isDone ? 'open' : 'done'))
    },
    // Sent twice without an Idempotency-Key, this adds two.
    'POST /todos': (request) => {
      const { title } = readJson(request, { title: text(1, 80) })
      const todo = { id: String(++lastId), title: title.trim(), isDone: false }
      todos.push(todo)
      return todo
    },
    'PATCH /todos/:id': (request) => {
      const todo = findById(todos, request.id, 'to-do')
      const { isDone } = readJson(request, { isDone: flag })
      // One write that always fails, to show a rollback among writes that succeed.
      if (isDone && todo.id === '2') throw new ApiError(409, 'The new seal has not arrived yet.')
      return Object.assign(todo, { isDone })
    },
    'DELETE /todos/:id': ({ id }) => void todos.splice(todos.indexOf(findById(todos, id, 'to-do')), 1),
  }
}
