import type { ReactElement } from 'react'
import type { ActorRecord } from '../recording/ActorRecord'
import type { Moment } from '../recording/Log'
import { valuesOf } from '../recording/valuesOf'
import { formatTime } from './formatTime'
import { ValueTree } from './ValueTree'

interface ValuesViewProps {
  record: ActorRecord
  moment: Moment | undefined
  onGoLive: () => void
}

/** An actor's args, data and errors: as they are, or as they were at the chosen event. */
export function ValuesView({ record, moment, onGoLive }: ValuesViewProps): ReactElement {
  return (
    <section className="values" aria-label="Values">
      <header data-past={!!moment || undefined}>
        <h3>{moment ? `At ${formatTime(moment.at)}` : 'Values'}</h3>
        {moment && <button onClick={onGoLive}>Back to live</button>}
      </header>
      <ul key={record.id} tabIndex={0}>
        {(moment?.values ?? valuesOf(record)).map(([name, value]) => (
          <ValueTree key={name} name={name} value={value} startsOpen={/^(args|data|context)/.test(name)} />
        ))}
      </ul>
    </section>
  )
}
