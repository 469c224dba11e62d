import { fetchData, useAsyncPages, type TaskContext } from 'xstate-async-hooks'
import type { DeliveryPage } from '../api/types'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'
import { Skeleton } from '../ui/Skeleton'
import { WhenVisible } from '../ui/WhenVisible'

const getDeliveries = ({ signal }: TaskContext, query: string) =>
  fetchData<DeliveryPage>(`/api/deliveries${query}`, { signal })

export function Pages() {
  const pages = useAsyncPages(getDeliveries, [], {
    label: 'deliveries',
    firstPage: '',
    nextPage: ({ next }) => (next === null ? null : `?before=${next}`),
  })
  const deliveries = pages.data?.flatMap((page) => page.deliveries)

  // After a failure the next try is the user's, or a server that is down would be asked without a pause.
  const loadsByItself = pages.hasMore && !pages.isFetching && !pages.lastError

  return (
    <Card title="Deliveries" state={pages} actions={<button onClick={pages.reload}>Reload</button>}>
      <div className="bounded">
        {pages.isLoading && <Skeleton rows={7} />}
        {deliveries && (
          <div className="scroller" role="group" aria-label="Loaded deliveries" tabIndex={0}>
            <ul className="rows">
              {deliveries.map(({ id, item, place, crates }) => (
                <li key={id}>
                  <span className="muted number">No. {id}</span>
                  <span className="grow">
                    {item} to {place}
                  </span>
                  <span className="muted">{crates} crates</span>
                </li>
              ))}
            </ul>
            <WhenVisible onVisible={loadsByItself ? pages.loadMore : undefined}>
              {pages.isLoadingMore && <span className="busy">Loading more</span>}
              {!pages.hasMore && <span className="muted">That is all {deliveries.length} deliveries.</span>}
            </WhenVisible>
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
