import type { KeyboardEvent, ReactElement } from 'react'

interface TabsProps<Name extends string> {
  label: string
  names: readonly Name[]
  selected: Name
  onSelect: (name: Name) => void
}

export function Tabs<Name extends string>({ label, names, selected, onSelect }: TabsProps<Name>): ReactElement {
  const move = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: names.length - 1, ArrowRight: 1 }[event.key]
    if (!step) return
    const index = (names.indexOf(selected) + step) % names.length
    onSelect(names[index]!)
    ;(event.currentTarget.children[index] as HTMLElement).focus()
  }
  return (
    <div className="tabs" role="tablist" aria-label={label} onKeyDown={move}>
      {names.map((name) => (
        <button
          key={name}
          role="tab"
          aria-selected={name === selected}
          tabIndex={name === selected ? 0 : -1}
          onClick={() => onSelect(name)}
        >
          {name}
        </button>
      ))}
    </div>
  )
}
