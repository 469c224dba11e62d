import type { ReactElement } from 'react'
import type { BreakerContext } from '../../../src/machines/breaker/types'
import type { PoolContext } from '../../../src/machines/pool/types'
import type { RequestContext } from '../../../src/machines/request/context'
import { toneOf } from '../chart/structure'
import type { ActorRecord } from '../recording/ActorRecord'
import { formatDuration, useNow } from './time'

/** An actor in a list: its label, status, attempt and countdown. */
export function ActorRow({ record }: { record: ActorRecord }): ReactElement {
  const { request, label, isGone, kind, parent, entry } = record
  useNow(timeLeftOf(record) !== undefined)
  const facts = factsOf(record).join(' · ')
  const tone = request && !request.run ? request.status : toneOf(record.states[0]!)

  return (
    <div className="actor" data-gone={isGone || undefined} data-child={!!parent || undefined}>
      <span className="dot" data-tone={tone} />
      <span className="name" title={label}>
        {label}
      </span>
      {!isGone && request?.layers.length ? (
        <span className="kind" data-tone="layer">
          optimistic
        </span>
      ) : (
        <span className="kind">{entry ? 'entry' : kind !== label && kind}</span>
      )}
      <span className="facts" title={facts}>
        {facts}
      </span>
    </div>
  )
}

/** What a list says of an actor, under its label. */
function factsOf(record: ActorRecord): string[] {
  const { request, isGone, kind, snapshot } = record
  const { key, path } = record.states[0]!
  if (isGone) return ['gone']
  if (request) return requestFacts(request, key, timeLeftOf(record))
  if (record.outbox) return [key, `${record.outbox.calls().length} stored`]
  if (kind === 'pool') {
    const { activeCount, waitingCount } = snapshot.context as PoolContext
    return activeCount || waitingCount ? [key, `${activeCount} active`, `${waitingCount} waiting`] : [key]
  }
  const left = timeLeftOf(record)
  return left === undefined ? [path.join('.')] : [key, `probe in ${countdown(left)}`]
}

/** The ms until a backoff, a poll's wait or a breaker's cooldown ends, by the actor's own clock. */
function timeLeftOf({ request, isGone, kind, snapshot, states }: ActorRecord): number | undefined {
  const state = states[0]!.key
  let left = NaN
  if (request?.nextRunAt !== undefined && state !== 'paused')
    left = request.nextRunAt - request.driver.environment.now()
  if (kind === 'breaker' && state === 'open') {
    const { probeAt, now } = snapshot.context as BreakerContext
    left = probeAt! - now()
  }
  return !isGone && Number.isFinite(left) ? Math.max(0, left) : undefined
}

function requestFacts({ status, attempt, run, queue }: RequestContext, state: string, left?: number): string[] {
  const facts: string[] = [status]
  if (attempt > 1 || (run && attempt)) facts.push(`attempt ${attempt}`)
  if (left !== undefined) {
    facts.push(`${{ backoff: 'retry in', scheduled: 'poll in' }[state] ?? state} ${countdown(left)}`)
  } else if (state !== status && state !== 'running') {
    facts.push(state)
  }
  if (queue.size) facts.push(`${queue.size} queued`)
  return facts
}

function countdown(ms: number): string {
  return ms < 10_000 ? `${(ms / 1000).toFixed(1)} s` : formatDuration(ms)
}
