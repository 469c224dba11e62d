import { useId, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactElement, type ReactNode } from 'react'
import { useSize } from './useSize'

interface ListBoxProps<Item> {
  label: string
  items: readonly Item[]
  rowHeight: number
  selected: Item | undefined
  onSelect: (item: Item) => void
  /** What to say when there are no items. */
  empty: string
  children: (item: Item) => ReactNode
}

const OVERSCAN = 4

/** A list to choose from by pointer or keyboard. Only the rows in view are rendered. */
export function ListBox<Item extends { id: number }>(props: ListBoxProps<Item>): ReactElement {
  const { label, items, rowHeight, selected, onSelect, empty, children } = props
  const prefix = useId()
  const list = useRef<HTMLDivElement>(null)
  const { height } = useSize(list)
  const [scrollTop, setScrollTop] = useState(0)
  const page = Math.ceil(height / rowHeight)
  const first = Math.max(0, Math.min(Math.floor(scrollTop / rowHeight), items.length - page) - OVERSCAN)
  const shown = items.slice(first, first + page + 2 * OVERSCAN)

  const move = (event: KeyboardEvent<HTMLElement>): void => {
    const all = items.length
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: all, Home: -all }[event.key]
    if (!step || !all) return
    event.preventDefault()
    const index = Math.max(0, Math.min(all - 1, items.indexOf(selected!) + step))
    onSelect(items[index]!)
  }

  const revealed = useRef<Item | undefined>(undefined)
  useLayoutEffect(() => {
    const element = list.current!
    const top = selected === revealed.current ? -1 : items.indexOf(selected!) * rowHeight
    revealed.current = selected
    if (top >= 0) element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + rowHeight - element.clientHeight))
  })

  return (
    <div
      ref={list}
      className="list"
      role="listbox"
      aria-label={label}
      aria-activedescendant={selected && shown.includes(selected) ? prefix + selected.id : undefined}
      tabIndex={0}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
      onKeyDown={move}
    >
      {!items.length && <p className="empty">{empty}</p>}
      <div role="presentation" style={{ height: items.length * rowHeight, paddingTop: first * rowHeight }}>
        {shown.map((item, index) => (
          <div
            key={item.id}
            id={prefix + item.id}
            role="option"
            aria-selected={item === selected}
            aria-posinset={first + index + 1}
            aria-setsize={items.length}
            style={{ height: rowHeight }}
            onClick={() => onSelect(item)}
          >
            {children(item)}
          </div>
        ))}
      </div>
    </div>
  )
}
