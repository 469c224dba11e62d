import { useLayoutEffect, useRef, useState } from 'react'
import { createPagedResource, fetchData, useLoadMoreRef, useResource } from 'xstate-async-hooks'
import type { DeliveryPage } from '../api/types'
import { Card } from '../ui/Card'
import { DeliveryRow, type Delivery } from '../ui/DeliveryRow'
import { Failure } from '../ui/Failure'
import { Skeleton } from '../ui/Skeleton'

// One entry of the cache holds all the pages, so they outlast the component that loaded them.
const history = createPagedResource(
  'history',
  ({ signal }, before: number | null) =>
    fetchData<DeliveryPage>(`/api/deliveries${before === null ? '' : `?before=${before}`}`, { signal }),
  { firstPage: null, nextPage: (last) => last.next, staleTime: 60_000 },
)

function List({ scrollTop, onOpen }: { scrollTop: number; onOpen: (delivery: Delivery, scrollTop: number) => void }) {
  const list = useResource(history())
  const endRef = useLoadMoreRef(list, { rootMargin: '100px' })
  const deliveries = list.data?.flatMap((page) => page.deliveries)

  // The cached rows are in the first render, so the list can go back to its place before it is painted.
  const scroller = useRef<HTMLDivElement>(null)
  useLayoutEffect(() => void scroller.current?.scrollTo(0, scrollTop), [scrollTop])

  return (
    <Card
      title="History"
      state={list}
      actions={deliveries && <span className="muted">{deliveries.length} loaded</span>}
    >
      <div className="bounded">
        {list.isLoading && <Skeleton rows={7} />}
        {deliveries && (
          <div ref={scroller} className="scroller" role="group" aria-label="Past deliveries" tabIndex={0}>
            <ul className="rows">
              {deliveries.map((delivery) => (
                <DeliveryRow key={delivery.id} delivery={delivery}>
                  <button
                    aria-label={`Open No. ${delivery.id}`}
                    onClick={() => onOpen(delivery, scroller.current?.scrollTop ?? 0)}
                  >
                    Open
                  </button>
                </DeliveryRow>
              ))}
            </ul>
            <div ref={endRef} className="end">
              {list.isLoadingMore && <span className="busy">Loading more</span>}
              {!list.hasMore && <span className="muted">That is the whole history.</span>}
            </div>
          </div>
        )}
        {!list.isFetching && <Failure error={list.lastError} onRetry={list.hasMore ? list.loadMore : list.reload} />}
      </div>
    </Card>
  )
}

export function History() {
  const [{ opened, scrollTop }, setPlace] = useState<{ opened?: Delivery; scrollTop: number }>({ scrollTop: 0 })
  if (!opened) return <List scrollTop={scrollTop} onOpen={(opened, scrollTop) => setPlace({ opened, scrollTop })} />

  return (
    <Card
      title={`Delivery no. ${opened.id}`}
      actions={
        <button autoFocus onClick={() => setPlace({ scrollTop })}>
          Back
        </button>
      }
    >
      <article className="panel">
        <dl className="facts">
          <dt>Goods</dt>
          <dd>{opened.item}</dd>
          <dt>Crates</dt>
          <dd>{opened.crates}</dd>
          <dt>Sent to</dt>
          <dd>{opened.place}</dd>
        </dl>
      </article>
    </Card>
  )
}
