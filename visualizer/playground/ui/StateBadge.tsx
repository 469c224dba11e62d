import type { Phase, Status } from 'xstate-async-hooks'

/** A request's `status`, and its `phase` while the chart is doing something. */
export function StateBadge({ of: { status, phase } }: { of: { status: Status; phase: Phase } }) {
  return (
    <span className="badge" data-tone={status} data-testid="state">
      {phase === 'none' ? status : `${status} · ${phase}`}
    </span>
  )
}
