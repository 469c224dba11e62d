import { useState, type ReactElement } from 'react'
import type { Outbox, OutboxCall } from '../../../src/sync/outbox/types'
import type { ActorRecord } from '../recording/ActorRecord'
import { describeValue, shorten } from '../values/describeValue'
import { ListBox } from './ListBox'

interface Row {
  /** Its position, from 1. */
  readonly id: number
  readonly outbox: Outbox
  readonly call: OutboxCall
}

const tones = { waiting: 'idle', sending: 'pending', failed: 'error' }

/** The calls of these outboxes, every tab's, with controls to retry and discard one. */
export function OutboxView({ records }: { records: readonly ActorRecord[] }): ReactElement {
  const [callId, choose] = useState<string>()
  const rows = records
    .flatMap(({ outbox }) => outbox!.calls().map((call) => ({ outbox: outbox!, call })))
    .map((row, index): Row => ({ ...row, id: index + 1 }))
  const selected = rows.find(({ call }) => call.id === callId)

  return (
    <div className="cache">
      <div className="bar">
        <h2>{rows.length === 1 ? '1 call' : `${rows.length.toLocaleString('en')} calls`}</h2>
        {records.map(({ id, label, states }) => (
          <span key={id} className="badge" data-tone="idle">
            {label}: {states[0]!.key}
          </span>
        ))}
        <fieldset aria-label="This call" disabled={!selected}>
          <button disabled={selected?.call.status !== 'failed'} onClick={() => selected!.outbox.retry(callId!)}>
            Retry
          </button>
          <button title="Remove it from storage, in every tab" onClick={() => selected!.outbox.discard(callId!)}>
            Discard
          </button>
        </fieldset>
      </div>
      <div className="entry call heading" aria-hidden="true">
        {['Call', 'Status', 'Error'].map((name) => (
          <span key={name}>{name}</span>
        ))}
      </div>
      <ListBox
        label="Calls"
        items={rows}
        rowHeight={32}
        selected={selected}
        onSelect={({ call }) => choose(call.id)}
        empty="A call shows here from when it is stored until it has succeeded."
      >
        {({ call }) => <CallRow call={call} />}
      </ListBox>
    </div>
  )
}

function CallRow({ call: { name, args, status, state, error } }: { call: OutboxCall }): ReactElement {
  const shownArgs = args.slice(0, 4).map((arg) => describeValue(arg, 40).text)
  const label = name ? shorten(`${name}(${shownArgs.join(', ')})`, 120) : 'unreadable'
  const problem = error === undefined ? '' : describeValue(error).text

  return (
    <div className="entry call">
      <code className="name" title={label}>
        {label}
      </code>
      <span>
        <span className="dot" data-tone={state ? 'paused' : tones[status]} />
        {state ?? status}
      </span>
      <span title={problem}>{problem}</span>
    </div>
  )
}
