import { useMemo, useState, type ReactElement } from 'react'
import { valuesOf, type ActorRecord } from '../recording/ActorRecord'
import type { Moment } from '../recording/Log'
import { describeValue, Description } from '../values/describeValue'
import { Icon } from './Icon'
import { formatTime } from './time'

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
          <ValueTree key={name} name={name} value={value} startsOpen={/^(args|data|context|calls)/.test(name)} />
        ))}
      </ul>
    </section>
  )
}

interface ValueTreeProps {
  name: string
  value: unknown
  startsOpen?: boolean
  /** The values that this one is inside. */
  outer?: readonly unknown[]
}

const PAGE = 50

/** A value as text, read one level at a time as it is opened. */
function ValueTree({ name, value, startsOpen = false, outer = [] }: ValueTreeProps): ReactElement {
  const [isOpen, setOpen] = useState(startsOpen)
  const [limit, setLimit] = useState(PAGE)
  const isCycle = outer.includes(value)
  const description = useMemo(
    () => (isCycle ? new Description('note', '(circular)') : describeValue(value)),
    [value, isCycle],
  )
  const { kind, text, size } = description
  const line = (
    <span>
      <span className="key">{name}</span> <span data-kind={kind}>{text}</span>
    </span>
  )
  if (!size) return <li className="leaf">{line}</li>

  const children = isOpen ? description.children(limit) : []
  const left = (size - children.length).toLocaleString('en')
  return (
    <li>
      <button className="branch" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <Icon name="chevron" />
        {line}
      </button>
      {isOpen && (
        <ul>
          {children.map(([key, child], index) => (
            <ValueTree key={index} name={key} value={child} outer={[...outer, value]} />
          ))}
          {children.length < size && (
            <li className="leaf">
              {children.length < limit ? (
                <span data-kind="note">{left} not kept in the log</span>
              ) : (
                <button className="link" onClick={() => setLimit(limit + PAGE)}>
                  Show more ({left} left)
                </button>
              )}
            </li>
          )}
        </ul>
      )}
    </li>
  )
}
