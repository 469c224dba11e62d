import { useRef, type ReactElement } from 'react'
import type { Network } from '../controls/Network'

const MAX_SHOWN = 20

/** The attempts that wait, oldest first, to be released or failed in any order. */
export function HeldAttempts({ network }: { network: Network }): ReactElement | null {
  const next = useRef<HTMLButtonElement>(null)
  if (!network.isHolding) return null
  const held = [...network.held]
  // The pressed button is about to go, and would take the keyboard's place with it.
  const settle = (end: () => void): void => {
    end()
    next.current?.focus()
  }
  return (
    <div className="held" role="group" aria-label="Held attempts">
      <strong role="status">{held.length} held</strong>
      <button ref={next} aria-disabled={!held.length} onClick={() => [...network.held][0]?.release()}>
        Release next
      </button>
      {!held.length && <span>New attempts wait here.</span>}
      <ul>
        {held.slice(0, MAX_SHOWN).map(({ id, record, number, release, fail }) => (
          <li key={id}>
            <span className="name">{record.label}</span>
            {number > 1 && <span>attempt {number}</span>}
            <button aria-label={`Release ${record.label}`} onClick={() => settle(release)}>
              Release
            </button>
            <button aria-label={`Fail ${record.label}`} onClick={() => settle(fail)}>
              Fail
            </button>
          </li>
        ))}
      </ul>
    </div>
  )
}
