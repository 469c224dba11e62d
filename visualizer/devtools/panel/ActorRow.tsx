import type { ReactElement } from 'react'
import { toneOf } from '../chart/toneOf'
import type { ActorRecord } from '../recording/ActorRecord'
import { factsOf, timeLeftOf } from './factsOf'
import { useNow } from './useNow'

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
