import { useMemo, useState, type ReactElement } from 'react'
import { Description, describeValue } from '../values/describeValue'
import { Icon } from './Icon'

interface ValueTreeProps {
  name: string
  value: unknown
  startsOpen?: boolean
  /** The values that this one is inside. */
  outer?: readonly unknown[]
}

const PAGE = 50

/** A value as text, read one level at a time as it is opened. */
export function ValueTree({ name, value, startsOpen = false, outer = [] }: ValueTreeProps): ReactElement {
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
