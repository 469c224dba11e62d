import { createCache, createResource, fetchData, persistCache } from 'xstate-async-hooks/core'
import { createOutbox, createWrite } from 'xstate-async-hooks/sync'

const retry = { delay: 10, maxDelay: 100 }
const notes = createResource('notes', ({ signal }) => fetchData<string[]>('/api/notes', { signal }), {
  retry: { ...retry, limit: Infinity },
})
const add = createWrite(
  'add',
  ({ signal, runId }, note: string, _padding?: string) =>
    fetchData('/api/notes', { method: 'POST', json: { note, runId, tab: location.search.slice(1) }, signal }),
  { retry, patches: (patch, note) => patch(notes(), (old) => [...old, note]) },
)

const cache = createCache()
const persistence = persistCache(cache, { storage: localStorage, include: [notes] })
const outbox = createOutbox(cache, { name: 'test', writes: [add] })

/** Every list that this tab has shown since its outbox was ready. */
const history: string[] = []
const root = document.getElementById('root')!

function draw() {
  const shown = cache.read(notes())?.data?.join()
  if (shown !== undefined && shown !== history.at(-1)) history.push(shown)
  root.textContent = `[${shown}] ${outbox.calls().map(({ status }) => status)}`
}

await outbox.ready
cache.watch(notes(), draw)
outbox.subscribe(draw)
draw()

const run = (...list: string[]) => Promise.all(list.map((note) => outbox.run(add(note))))
const app = { cache, notes, outbox, add, run, history, persistence, hasFrozen: false }
document.addEventListener('freeze', () => (app.hasFrozen = true))
Object.assign(window, { app })
