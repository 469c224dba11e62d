import { useLayoutEffect } from 'react'
import { createRoot } from 'react-dom/client'
import type { Api, Todo, TodoCache } from './caches'
import { timed, usedHeap, type Figures } from './timing'
import { until } from './tree'

type OpenCache = (api: Api) => TodoCache

/** Each is about 200 characters of JSON. */
const createTodos = (length: number): Todo[] =>
  Array.from({ length }, (_, id) => ({
    id,
    title: `Write the notes of meeting ${id}, and send them to all who were there`,
    isDone: false,
    owner: { name: `Person ${id}`, email: `person${id}@example.com` },
    tags: ['work', 'notes', `week ${id % 52}`],
  }))

/** Mounts a component that shows how many todos are done, and waits for its first data. */
async function mountList(cache: TodoCache) {
  const container = document.createElement('div')
  const root = createRoot(container)
  const view = {} as { todos?: Todo[]; finish(id: number): Promise<void> }
  function List() {
    const [todos, finish] = [cache.useList(), cache.useFinish()]
    useLayoutEffect(() => void Object.assign(view, { todos, finish }))
    return todos?.filter(({ isDone }) => isDone).length
  }
  const untilDone = (count: number) => until(() => container.textContent === String(count))
  root.render(cache.wrap(<List />))
  await untilDone(0)
  await usedHeap()
  return { view, untilDone, close: () => (root.unmount(), cache.close()) }
}

/** The server confirms no edit until the page shows them all. */
export async function timeEdits(open: OpenCache, count: number): Promise<Figures> {
  let confirm!: () => void
  const confirmation = new Promise<void>((resolve) => (confirm = resolve))
  const saved = new Set<number>()
  const { view, untilDone, close } = await mountList(
    open({ list: async () => createTodos(10_000), finish: (id) => confirmation.then(() => void saved.add(id)) }),
  )
  const edits = await timed(async () => {
    const writes = Array.from({ length: count }, (_, index) => view.finish(index * 7))
    await untilDone(count)
    confirm()
    await Promise.all(writes)
    await untilDone(count)
  })
  if (saved.size !== count) throw new Error(`${saved.size} of ${count} edits were saved.`)
  if (view.todos!.some(({ id, isDone }) => isDone !== saved.has(id))) throw new Error('The list lost an edit.')
  close()
  return { edits }
}

/** Both answers are parsed beforehand, since that costs each library the same. */
export async function timeReload(open: OpenCache, length: number): Promise<Figures> {
  const text = JSON.stringify(createTodos(length))
  const answers: Todo[][] = [JSON.parse(text), JSON.parse(text)]
  const changed = Math.floor(length / 2)
  answers[1]![changed]!.isDone = true
  const cache = open({ list: async () => answers.shift()!, finish: async () => {} })
  const { view, untilDone, close } = await mountList(cache)
  const before = view.todos!
  const reload = await timed(() => (cache.reload(), untilDone(1)))
  const replaced = view.todos!.filter((todo, index) => todo !== before[index]).map(({ id }) => id)
  if (replaced.join() !== String(changed)) throw new Error(`${replaced.length} rows are new objects, and not one.`)
  close()
  return { reload }
}

/** Fills a cache that nobody watches, and carries its content to another. */
export async function timeTransfer(open: OpenCache, size: number): Promise<Figures> {
  const todos = createTodos(size)
  const unused = () => Promise.reject(new Error('Nothing should be loaded.'))
  const [first, second] = [open({ list: unused, finish: unused }), open({ list: unused, finish: unused })]
  let text = ''
  await usedHeap()
  const setKeys = await timed(() => todos.forEach(first.set))
  await usedHeap()
  const dehydrate = await timed(() => (text = first.dehydrate()))
  await usedHeap()
  const hydrate = await timed(() => second.hydrate(text))
  for (const cache of [first, second]) {
    const held = todos.map(({ id }) => cache.get(id))
    if (JSON.stringify(held) !== JSON.stringify(todos)) throw new Error('A cache holds the wrong data.')
    cache.close()
  }
  return { setKeys, dehydrate, hydrate }
}
