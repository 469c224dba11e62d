import type { ReactElement } from 'react'
import type { Network } from '../controls/Network'
import { formatDuration } from './formatDuration'
import { Icon } from './Icon'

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
