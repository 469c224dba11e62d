import { fetchData, useAsyncPages, useLoadMoreRef, type TaskContext } from 'xstate-async-hooks'
import type { DeliveryPage } from '../api/types'
import { Card } from '../ui/Card'
import { DeliveryRow } from '../ui/DeliveryRow'
import { Failure } from '../ui/Failure'
import { Skeleton } from '../ui/Skeleton'

const getDeliveries = ({ signal }: TaskContext, query: string) =>
  fetchData<DeliveryPage>(`/api/deliveries${query}`, { signal })

export function Pages() {
  const pages = useAsyncPages(getDeliveries, [], {
    label: 'deliveries',
    firstPage: '',
    nextPage: ({ next }) => (next === null ? null : `?before=${next}`),
  })
  const deliveries = pages.data?.flatMap((page) => page.deliveries)
  const endRef = useLoadMoreRef(pages)

  return (
    <Card title="Deliveries" state={pages} actions={<button onClick={pages.reload}>Reload</button>}>
      <div className="bounded">
        {pages.isLoading && <Skeleton rows={7} />}
        {deliveries && (
          <div className="scroller" role="group" aria-label="Loaded deliveries" tabIndex={0}>
            <ul className="rows">
              {deliveries.map((delivery) => (
                <DeliveryRow key={delivery.id} delivery={delivery} />
              ))}
            </ul>
            <div ref={endRef} className="end">
              {pages.isLoadingMore && <span className="busy">Loading more</span>}
              {!pages.hasMore && <span className="muted">That is all {deliveries.length} deliveries.</span>}
            </div>
          </div>
        )}
        {!pages.isFetching && (
          <Failure
            error={pages.lastError}
            onRetry={pages.hasMore ? pages.loadMore : undefined}
            retryLabel="Load more"
          />
        )}
      </div>
    </Card>
  )
}
