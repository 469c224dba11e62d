import { useRef, type ReactElement } from 'react'
import type { Network } from '../recording/Network'
import { Icon } from './Icon'
import { formatDuration } from './time'

const latencies = [0, 200, 500, 1000, 3000, 10_000]

/** The conditions for every attempt in the app. */
export function NetworkControls({ network, onChange }: { network: Network; onChange(): void }): ReactElement {
  const change = (apply: () => void): void => {
    apply()
    onChange()
  }
  return (
    <div className="network" role="group" aria-label="All requests">
      <select
        aria-label="Latency"
        data-on={network.latency > 0 || undefined}
        value={network.latency}
        onChange={(event) => change(() => network.setLatency(Number(event.target.value)))}
      >
        {latencies.map((ms) => (
          <option key={ms} value={ms}>
            {ms ? `Latency +${formatDuration(ms)}` : 'No latency'}
          </option>
        ))}
      </select>
      <button
        aria-pressed={network.isHolding}
        title="Hold each attempt before its task is called"
        onClick={() => change(() => network.setHolding(!network.isHolding))}
      >
        <Icon name="hold" />
        Hold
      </button>
      <button
        aria-pressed={network.isOffline}
        title="Tell every request that the network is down, and fail new attempts"
        onClick={() => change(() => network.setOffline(!network.isOffline))}
      >
        <Icon name="offline" />
        Offline
      </button>
    </div>
  )
}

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
