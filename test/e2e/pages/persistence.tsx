import { del, get, set } from 'idb-keyval'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { AsyncProvider, createCache, createResource, fetchData, persistCache, useResource } from 'xstate-async-hooks'

const storage = location.hash === '#IndexedDB' ? { getItem: get, setItem: set, removeItem: del } : localStorage

const note = createResource(
  'note',
  async ({ signal }) => ({
    text: await fetchData<string>('/api/note', { signal }),
    seen: new Map([[1n, new Date(0)]]),
  }),
  { staleTime: Infinity },
)
const secret = createResource('secret', ({ signal }) => fetchData<string>('/api/secret', { signal }))
const large = createResource('large', () => '')

const cache = createCache()
const { ready, flush } = persistCache(cache, { storage, include: [note, large] })
const readStored = async () => (await storage.getItem('xstate-async-hooks')) ?? null
Object.assign(window, { app: { cache, storage, note, large, flush, readStored } })

function Page() {
  const { data } = useResource(note())
  return (
    <>
      <h1>{data ? `${data.text} of ${data.seen.get(1n)!.getUTCFullYear()}` : 'Loading'}</h1>
      <h2>{useResource(secret()).data ?? 'Loading'}</h2>
    </>
  )
}

await ready
createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <AsyncProvider cache={cache}>
      <Page />
    </AsyncProvider>
  </StrictMode>,
)
