import { useState } from 'react'
import { fetchData, requestMachine, useAsyncCallback, useFetch, type TaskContext } from 'xstate-async-hooks'
import { withConfirmation } from 'xstate-async-hooks/recipes'
import type { Order } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'
import { Question } from '../ui/Question'
import { Skeleton } from '../ui/Skeleton'

const confirmMachine = withConfirmation(requestMachine)

const postOrder = ({ signal, runId }: TaskContext, json: Omit<Order, 'id'>) =>
  fetchData<Order>('/api/orders', { method: 'POST', json, headers: { 'Idempotency-Key': runId }, signal })

export function Confirm() {
  const [item, setItem] = useState('Clay pots')

  // The machine types `matches` and `send`. It asks once per run, so a retry does not ask again.
  const order = useAsyncCallback(postOrder, {
    label: 'place order',
    machine: confirmMachine,
    concurrency: 'drop',
    retry: 2,
    invalidates: () => orders,
  })
  const orders = useFetch<Order[]>('/api/orders', undefined, { label: 'orders', retry: 2 })
  const asked = order.args?.[0]

  return (
    <Card title="Orders" state={order}>
      <div className="toolbar">
        <select aria-label="Item" className="grow" value={item} onChange={(event) => setItem(event.target.value)}>
          <option>Clay pots</option>
          <option>Compost bags</option>
          <option>Bamboo canes</option>
        </select>
        <Button className="primary" disabled={order.isLoading} onClick={() => order.run({ item, quantity: 100 })}>
          Order 100
        </Button>
      </div>
      {order.matches('confirming') && (
        <Question
          yes="Place order"
          no="Not now"
          onYes={() => order.send({ type: 'confirm' })}
          onNo={() => order.send({ type: 'decline' })}
        >
          Order {asked?.quantity} {asked?.item.toLowerCase()}? This cannot be undone.
        </Question>
      )}
      <Failure error={order.error}>The order failed.</Failure>
      <Failure error={orders.error} onRetry={orders.reload} />
      {orders.isLoading && <Skeleton rows={1} />}
      <ul className="rows">
        {orders.data?.toReversed().map(({ id, item, quantity }) => (
          <li key={id}>
            <span className="muted number">No. {id}</span>
            <span className="grow">{item}</span>
            <span className="muted">× {quantity}</span>
          </li>
        ))}
      </ul>
    </Card>
  )
}
