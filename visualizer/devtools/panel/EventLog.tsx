import { useState, type ReactElement } from 'react'
import { eventName } from '../chart/structure'
import type { ActorRecord } from '../recording/ActorRecord'
import type { Log, Moment } from '../recording/Log'
import { ListBox } from './ListBox'
import { formatTime } from './time'

interface EventLogProps {
  log: Log
  record: ActorRecord
  moment: Moment | undefined
  onSelect: (moment: Moment) => void
}

/** Events, newest first. While one is chosen the list stands still, so that it does not move under the pointer. */
export function EventLog({ log, record, moment, onSelect }: EventLogProps): ReactElement {
  const [showsAll, setShowsAll] = useState(false)
  const [frozen, freeze] = useState<Moment[]>()
  const moments = (moment && frozen) ?? (showsAll ? log.moments.all() : [...log.moments.of(record)]).reverse()

  return (
    <section className="events">
      <header>
        <h3>Events</h3>
        <label>
          <input
            type="checkbox"
            checked={showsAll}
            onChange={(event) => {
              setShowsAll(event.target.checked)
              freeze(undefined)
            }}
          />
          All actors
        </label>
      </header>
      <ListBox
        label="Events"
        items={moments}
        rowHeight={24}
        selected={moment}
        empty="No events yet."
        onSelect={(chosen) => {
          freeze(moments)
          onSelect(chosen)
        }}
      >
        {(item) => (
          <div className="event">
            <time>{formatTime(item.at).slice(3)}</time>
            <span className="name">{eventName(item.event)}</span>
            <span className="to">{showsAll ? item.record.label : item.states[0]!.key}</span>
          </div>
        )}
      </ListBox>
    </section>
  )
}
