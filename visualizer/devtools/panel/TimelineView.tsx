import { useState, type ReactElement } from 'react'
import type { ActorRecord } from '../recording/ActorRecord'
import type { Recorder } from '../recording/Recorder'
import { ActorRow } from './ActorRow'
import { ListBox } from './ListBox'
import { formatDuration, useNow } from './time'
import { Track } from './Track'

interface TimelineViewProps {
  recorder: Recorder
  records: readonly ActorRecord[]
  selected: ActorRecord | undefined
  onSelect: (record: ActorRecord) => void
  empty: string
}

const spans = [5000, 15_000, 50_000, 300_000]
const legend = [
  ['running', 'attempt'],
  ['succeeded', 'attempt', 'succeeded'],
  ['failed', 'attempt', 'failed'],
  ['cancelled', 'attempt', 'cancelled'],
  ['stream', 'stream'],
  ['backoff', 'backoff'],
  ['pause', 'pause'],
  ['poll', 'poll'],
  ['other wait', 'wait'],
  ['layer', 'layer'],
]

/** One row of bars for each actor, with the present at the right edge. */
export function TimelineView({ recorder, records, selected, onSelect, empty }: TimelineViewProps): ReactElement {
  const [span, setSpan] = useState(15_000)
  const [frozenAt, freeze] = useState<number>()
  const now = useNow(frozenAt === undefined)
  const until = frozenAt ?? now

  return (
    <div className="timeline">
      <div className="bar">
        <div className="range">
          <select aria-label="Time shown" value={span} onChange={(event) => setSpan(Number(event.target.value))}>
            {spans.map((ms) => (
              <option key={ms} value={ms}>
                Last {formatDuration(ms)}
              </option>
            ))}
          </select>
          <button
            aria-pressed={frozenAt !== undefined}
            onClick={() => freeze(frozenAt === undefined ? now : undefined)}
          >
            Freeze
          </button>
        </div>
        <ul className="legend" aria-label="Legend">
          {legend.map(([name, kind, outcome]) => (
            <li key={name}>
              <span className="span" data-kind={kind} data-outcome={outcome} />
              {name}
            </li>
          ))}
        </ul>
      </div>
      <div className="axis" aria-hidden="true">
        {[5, 4, 3, 2, 1].map((fifths) => (
          <span key={fifths}>−{formatDuration((span * fifths) / 5)}</span>
        ))}
      </div>
      <ListBox label="Actors" items={records} rowHeight={44} selected={selected} onSelect={onSelect} empty={empty}>
        {(record) => (
          <>
            <ActorRow record={record} />
            <Track bars={recorder.timeline.bars.of(record)} until={until} span={span} />
          </>
        )}
      </ListBox>
    </div>
  )
}
