import type { ComponentProps, ReactNode } from 'react'
import { StateBadge } from './StateBadge'

interface CardProps {
  title: string
  /** The request whose state stands beside the title. */
  state?: ComponentProps<typeof StateBadge>['of']
  actions?: ReactNode
  children: ReactNode
}

export function Card({ title, state, actions, children }: CardProps) {
  return (
    <section className="card" aria-label={title}>
      <header>
        <div className="title">
          <h2>{title}</h2>
          {state && <StateBadge of={state} />}
        </div>
        {actions && <div className="actions">{actions}</div>}
      </header>
      {children}
    </section>
  )
}
