import type { ReactElement } from 'react'
import type { ActorRecord } from '../recording/ActorRecord'
import { formatDuration } from './formatDuration'
import { useNow } from './useNow'

/** An actor in a list: its label, status, attempt and countdown. */
export function ActorRow({ record }: { record: ActorRecord }): ReactElement {
  const { request, label, isGone, status } = record
  const state = record.states[0]!.key
  const nextRunAt = isGone ? undefined : request?.nextRunAt
  useNow(nextRunAt !== undefined)

  const facts = [isGone ? 'gone' : (status ?? state)]
  if (request && !isGone) {
    if (request.attempt > 1 || (request.run && request.attempt)) facts.push(`attempt ${request.attempt}`)
    if (nextRunAt !== undefined && nextRunAt < Infinity && state !== 'paused') {
      facts.push(`${request.run ? 'retry' : 'poll'} in ${countdown(nextRunAt - request.driver.environment.now())}`)
    } else if (state !== status && state !== 'running') facts.push(state)
    if (request.queue.size) facts.push(`${request.queue.size} queued`)
    if (request.layers.length) facts.push('optimistic')
  }

  return (
    <div className="actor" data-gone={isGone || undefined} data-child={!!record.parent || undefined}>
      <span className="dot" data-tone={isGone ? 'idle' : request?.run ? 'pending' : (status ?? state)} />
      <span className="name" title={label}>
        {label}
      </span>
      <span className="kind">{record.kind}</span>
      <span className="facts">{facts.join(' · ')}</span>
    </div>
  )
}

function countdown(ms: number): string {
  return ms < 10_000 ? `${(Math.max(0, ms) / 1000).toFixed(1)} s` : formatDuration(ms)
}
