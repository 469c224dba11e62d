import type { ReactNode } from 'react'
import type { DeliveryPage } from '../api/types'

export type Delivery = DeliveryPage['deliveries'][number]

export function DeliveryRow({
  delivery: { id, item, place, crates },
  children,
}: {
  delivery: Delivery
  children?: ReactNode
}) {
  return (
    <li>
      <span className="muted number">No. {id}</span>
      <span className="grow">
        {item} to {place}
      </span>
      <span className="muted">{crates} crates</span>
      {children}
    </li>
  )
}
