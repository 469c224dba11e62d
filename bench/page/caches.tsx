import * as tanstack from '@tanstack/react-query'
import type { ReactNode } from 'react'
import * as ours from 'xstate-async-hooks'

export interface Todo {
  id: number
  title: string
  isDone: boolean
  owner: { name: string; email: string }
  tags: string[]
}

export interface Api {
  list(): Promise<Todo[]>
  finish(id: number): Promise<void>
}

/** A fresh cache of one library, with one shared list and a key for each todo. */
export interface TodoCache {
  wrap(children: ReactNode): ReactNode
  useList(): Todo[] | undefined
  /** An optimistic write, which is undone if it fails. Neither library loads the list again after it. */
  useFinish(): (id: number) => Promise<void>
  reload(): void
  set(todo: Todo): void
  get(id: number): Todo | undefined
  dehydrate(): string
  hydrate(text: string): void
  close(): void
}

const finish = (todos: Todo[], id: number) => todos.map((todo) => (todo.id === id ? { ...todo, isDone: true } : todo))

export function openOurCache(api: Api): TodoCache {
  const cache = ours.createCache()
  const list = ours.createResource('list', () => api.list())
  const todo = ours.createResource('todo', async (_, id: number) => (await api.list())[id]!)
  return {
    wrap: (children) => <ours.AsyncProvider cache={cache}>{children}</ours.AsyncProvider>,
    useList: () => ours.useResource(list()).data,
    useFinish: () =>
      ours.useAsyncCallback((_, id: number) => api.finish(id), {
        patches: (patch, id) => patch(list(), (todos) => finish(todos, id)),
      }).runAsync,
    reload: () => cache.invalidate(list()),
    set: (value) => cache.set(todo(value.id), value),
    get: (id) => cache.read(todo(id))?.data,
    dehydrate: () => ours.dehydrate(cache),
    hydrate: (text) => ours.hydrate(cache, text),
    close: () => cache.clear(),
  }
}

export function openTanStackCache(api: Api): TodoCache {
  const client = new tanstack.QueryClient()
  const queryKey = ['list']
  return {
    wrap: (children) => <tanstack.QueryClientProvider client={client}>{children}</tanstack.QueryClientProvider>,
    useList: () => tanstack.useQuery({ queryKey, queryFn: () => api.list() }).data,
    useFinish: () =>
      tanstack.useMutation({
        mutationFn: (id: number) => api.finish(id),
        async onMutate(id) {
          await client.cancelQueries({ queryKey })
          const before = client.getQueryData<Todo[]>(queryKey)!
          client.setQueryData(queryKey, finish(before, id))
          return before
        },
        onError: (_error, _id, before) => client.setQueryData(queryKey, before),
        // Otherwise each finished mutation would hold its copy of the list for five minutes.
        gcTime: 0,
      }).mutateAsync,
    reload: () => void client.invalidateQueries({ queryKey }),
    set: (todo) => client.setQueryData(['todo', todo.id], todo),
    get: (id) => client.getQueryData(['todo', id]),
    dehydrate: () => JSON.stringify(tanstack.dehydrate(client)),
    hydrate: (text) => tanstack.hydrate(client, JSON.parse(text)),
    close: () => client.clear(),
  }
}
