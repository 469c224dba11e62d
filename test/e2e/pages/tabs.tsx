import { StrictMode, Suspense } from 'react'
import { createRoot } from 'react-dom/client'
import { AsyncProvider, createCache, createResource, fetchData, useSuspenseResource } from 'xstate-async-hooks'
import { syncTabs } from 'xstate-async-hooks/sync'

const query = new URLSearchParams(location.search)

const count = createResource(
  'count',
  async ({ signal }) => ({
    text: await fetchData<string>(`/api/count?tab=${query.get('tab')}`, { signal }),
    seen: new Map([[1n, new Date(0)]]),
  }),
  { staleTime: Infinity, poll: Number(query.get('poll')) || undefined, pollWhenHidden: true },
)

const cache = createCache()
syncTabs(cache, { name: 'test', include: [count] })
Object.assign(window, { app: { cache, count } })

function Count() {
  const { data } = useSuspenseResource(count())
  return <h1>{`${data.text} of ${data.seen.get(1n)!.getUTCFullYear()}`}</h1>
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <AsyncProvider cache={cache}>
      <Suspense fallback={<h1>Loading</h1>}>
        <Count />
      </Suspense>
    </AsyncProvider>
  </StrictMode>,
)
