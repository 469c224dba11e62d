import { useSelector } from '@xstate/react'
import { CircuitOpenError, createCircuitBreaker, useFetch } from 'xstate-async-hooks'
import type { Quote } from '../api/types'
import { Card } from '../ui/Card'
import { Countdown } from '../ui/Countdown'
import { explain } from '../ui/explain'

// Call sites that share a breaker count their failures together, and stop together.
const breaker = createCircuitBreaker({ threshold: 3, cooldown: 5000 })

function Price({ item }: { item: string }) {
  const quote = useFetch<Quote>(`/api/quotes/${item.toLowerCase()}`, undefined, {
    label: `${item.toLowerCase()} price`,
    breaker,
    poll: 1500,
  })
  const { data, lastError } = quote

  return (
    <li>
      <span className="grow">{item}</span>
      {lastError && (
        <span className="muted">{lastError instanceof CircuitOpenError ? 'Not sent' : explain(lastError)}</span>
      )}
      <strong className="number end-aligned">{data ? `€${data.price.toFixed(2)}` : '–'}</strong>
    </li>
  )
}

export function Breaker() {
  // The breaker is a chart too.
  const snapshot = useSelector(breaker.actor, (current) => current)
  const { failures, threshold, probeAt = 0 } = snapshot.context

  return (
    <Card title="Supplier prices">
      <ol className="tiles steps" aria-label="Breaker">
        <li data-state="closed" aria-current={snapshot.matches('closed')}>
          <b>Closed</b>
          {snapshot.matches('closed') ? `${failures} of ${threshold} failures` : 'Requests pass'}
        </li>
        <li data-state="open" aria-current={snapshot.matches('open')}>
          <b>Open</b>
          <span>
            {snapshot.matches('open') ? (
              <>
                Probe in <Countdown to={probeAt} />
              </>
            ) : (
              'None is sent'
            )}
          </span>
        </li>
        <li data-state="halfOpen" aria-current={snapshot.matches('halfOpen')}>
          <b>Half-open</b>
          One probe
        </li>
      </ol>
      <ul className="rows" aria-label="Prices">
        <Price item="Compost" />
        <Price item="Grit" />
      </ul>
    </Card>
  )
}
