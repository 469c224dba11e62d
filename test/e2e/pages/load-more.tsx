import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { createPagedResource, fetchData, useLoadMoreRef, useResource } from 'xstate-async-hooks'

// Each page is one row, whose height the address gives.
const { height = 100, first = 1, maxPages, margin, box, both } = JSON.parse(decodeURIComponent(location.hash.slice(1)))

const rows = createPagedResource(
  'rows',
  ({ signal }, page: number) => fetchData<{ page: number; next: number | null }>(`/api/rows/${page}`, { signal }),
  {
    firstPage: first,
    nextPage: (last) => last.next,
    previousPage: ({ page }) => (page > 1 ? page - 1 : null),
    maxPages,
  },
)

function Page() {
  const list = useResource(rows())
  const start = useLoadMoreRef(list, { direction: 'previous' })
  const end = useLoadMoreRef(list, { rootMargin: margin })
  return (
    <>
      <header style={{ position: 'fixed', right: 40 }}>
        <output>{list.isFetching ? 'busy' : list.lastError ? 'failed' : 'at rest'}</output>
        <button onClick={list.loadMore}>More</button>
        <button onClick={list.reload}>Reload</button>
      </header>
      <main style={box && { height: box, overflowY: 'auto' }}>
        {both && <div ref={start} style={{ height: 1 }} />}
        {list.data?.map(({ page }) => (
          <p key={page} style={{ height, margin: 0 }}>
            {page}
          </p>
        ))}
        <div ref={end} style={{ height: 1 }} />
      </main>
    </>
  )
}

document.body.style.margin = '0'
createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <Page />
  </StrictMode>,
)
