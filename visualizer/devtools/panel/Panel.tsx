import { useReducer, useState, useSyncExternalStore, type ReactElement, type ReactNode } from 'react'
import type { ActorRecord } from '../recording/ActorRecord'
import type { Recorder } from '../recording/Recorder'
import { ActorBar } from './ActorBar'
import { ActorRow } from './ActorRow'
import { CacheView } from './CacheView'
import { ChartView } from './ChartView'
import { EventLog } from './EventLog'
import { Icon } from './Icon'
import { ListBox } from './ListBox'
import { HeldAttempts, NetworkControls } from './NetworkControls'
import { OutboxView } from './OutboxView'
import { isStanding, listRecords, pickRecord, type Choice } from './selection'
import { Tabs } from './Tabs'
import { TimelineView } from './TimelineView'
import { ValuesView } from './ValuesView'

const views = ['Chart', 'Timeline', 'Cache', 'Outbox'] as const

/** The open panel. `children` are the window's own buttons. */
export function Panel({ recorder, children }: { recorder: Recorder; children: ReactNode }): ReactElement {
  useSyncExternalStore(recorder.subscribe, recorder.getVersion)
  // The recorder's news comes a moment later. By then, the bar of held attempts would move a button from under a click.
  const [, redraw] = useReducer((count: number) => count + 1, 0)
  const [chosenView, setView] = useState<(typeof views)[number]>('Chart')
  const [filter, setFilter] = useState('')
  const [choice, choose] = useState<Choice>()

  const outboxes = [...recorder.records.values()].filter(({ outbox, isGone }) => outbox && !isGone)
  const names = views.filter((name) => name !== 'Outbox' || outboxes.length)
  const view = names.includes(chosenView) ? chosenView : 'Chart'
  const isInView = (record: ActorRecord): boolean =>
    view === 'Outbox' ? outboxes.includes(record) : view !== 'Cache' || record.isCached
  const records = listRecords(recorder.records, filter).filter(isInView)
  const isChosen = !!choice && isStanding(choice, recorder) && (!!choice.moment || isInView(choice.record))
  const record = isChosen ? choice.record : pickRecord(records, recorder)
  const moment = isChosen ? choice.moment : undefined
  const select = (record: ActorRecord): void => choose({ record, wasAttached: !record.isDetached })
  // The actor must not change under somebody who has begun to work with it.
  const keep = (): void => void (!isChosen && record && select(record))
  const empty = filter ? 'No actor matches the filter.' : 'No actors yet.'

  return (
    <>
      <header className="top">
        <span className="brand">
          <Icon name="logo" />
          Async
        </span>
        <input
          type="search"
          aria-label="Filter"
          placeholder="Filter"
          value={filter}
          onChange={(event) => {
            setFilter(event.target.value)
            choose(undefined)
          }}
          onKeyDown={(event) => {
            if (event.key !== 'Escape' || !filter) return
            event.preventDefault()
            setFilter('')
          }}
        />
        <Tabs label="View" names={names} selected={view} onSelect={setView} />
        <NetworkControls network={recorder.network} onChange={redraw} />
        {children}
      </header>
      <HeldAttempts network={recorder.network} />
      <div className="body">
        <div className="main" role="tabpanel" aria-label={view}>
          {view === 'Chart' && (
            <>
              <div className="actors">
                <ListBox
                  label="Actors"
                  items={records}
                  rowHeight={44}
                  selected={record}
                  onSelect={select}
                  empty={empty}
                >
                  {(item) => <ActorRow record={item} />}
                </ListBox>
              </div>
              {record ? (
                <div className="stage" onFocus={keep}>
                  <ActorBar key={record.id} recorder={recorder} record={record} moment={moment} />
                  <ChartView recorder={recorder} record={record} moment={moment} />
                </div>
              ) : (
                <p className="empty stage">A request shows here as soon as a component below the devtools uses it.</p>
              )}
            </>
          )}
          {view === 'Timeline' && (
            <TimelineView recorder={recorder} records={records} selected={record} onSelect={select} empty={empty} />
          )}
          {view === 'Cache' && <CacheView recorder={recorder} records={records} selected={record} onSelect={select} />}
          {view === 'Outbox' && <OutboxView records={records} />}
        </div>
        {record && (
          <aside className="details" aria-label="Details" onFocus={keep}>
            <ValuesView record={record} moment={moment} onGoLive={() => select(record)} />
            <EventLog
              log={recorder.log}
              record={record}
              moment={moment}
              onSelect={(moment) => choose({ record: moment.record, moment })}
            />
          </aside>
        )}
      </div>
    </>
  )
}
