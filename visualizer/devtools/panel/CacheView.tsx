import type { ReactElement } from 'react'
import type { ActorRecord } from '../recording/ActorRecord'
import type { Recorder } from '../recording/Recorder'
import { ListBox } from './ListBox'
import { formatDuration, useNow } from './time'

interface CacheViewProps {
  recorder: Recorder
  /** The entries that match the filter. */
  records: readonly ActorRecord[]
  selected: ActorRecord | undefined
  onSelect: (record: ActorRecord) => void
}

/** The entries of each cache that a call site has used, with controls to invalidate and clear them. */
export function CacheView({ recorder, records, selected, onSelect }: CacheViewProps): ReactElement {
  const all = [...recorder.records.values()].filter(({ isCached }) => isCached)
  const caches = [...new Set(all.map(({ entry }) => entry!.cache))]

  return (
    <div className="cache">
      <div className="bar">
        <h2>{all.length === 1 ? '1 entry' : `${all.length.toLocaleString('en')} entries`}</h2>
        <fieldset aria-label="Cache" disabled={!all.length}>
          <button disabled={!selected?.isCached} onClick={() => selected!.entry!.invalidate()}>
            Invalidate
          </button>
          <button onClick={() => caches.forEach((cache) => cache.invalidate())}>Invalidate all</button>
          <button title="Drop every entry, persisted data too" onClick={() => caches.forEach((cache) => cache.clear())}>
            Clear
          </button>
        </fieldset>
      </div>
      <div className="entry heading" aria-hidden="true">
        {['Key', 'Status', 'Watchers', 'Freshness', 'Updated'].map((name) => (
          <span key={name}>{name}</span>
        ))}
      </div>
      <ListBox
        label="Entries"
        items={records}
        rowHeight={32}
        selected={selected}
        onSelect={onSelect}
        empty={all.length ? 'No entry matches the filter.' : 'An entry shows here once something uses its key.'}
      >
        {(record) => <EntryRow record={record} />}
      </ListBox>
    </div>
  )
}

function EntryRow({ record }: { record: ActorRecord }): ReactElement {
  // Watchers and freshness change with no event.
  useNow(true)
  const { status, run, hasData, updatedAt, driver } = record.request!
  const { watcherCount } = record.entry!
  const freshness = record.entry!.isFresh() ? 'fresh' : 'stale'
  const age = updatedAt === undefined ? undefined : driver.environment.now() - updatedAt

  return (
    <div className="entry">
      <code className="name" title={record.label}>
        {record.label}
      </code>
      <span>
        <span className="dot" data-tone={run ? 'pending' : status} />
        {run && status === 'success' ? 'reloading' : status}
      </span>
      <span>{watcherCount === 1 ? '1 watcher' : `${watcherCount} watchers`}</span>
      <span>
        <span className="badge" data-tone={hasData ? freshness : 'idle'}>
          {hasData ? freshness : 'no data'}
        </span>
      </span>
      <span>{age === undefined ? '' : age < 1000 ? 'just now' : `${formatDuration(age - (age % 1000))} ago`}</span>
    </div>
  )
}
