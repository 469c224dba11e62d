import { useSyncExternalStore, type ReactElement } from 'react'
import type { Network } from '../controls/Network'
import type { Recorder } from '../recording/Recorder'
import { Icon } from './Icon'

/** The closed panel. It names the conditions that are still in force, so that nobody takes them for a fault. */
export function Launcher({ recorder, onOpen }: { recorder: Recorder; onOpen: () => void }): ReactElement {
  const conditions = useSyncExternalStore(recorder.subscribe, () => conditionsOf(recorder.network))
  return (
    <button className="launcher" aria-label="Open the async devtools" onClick={onOpen}>
      <Icon name="logo" />
      Async
      {conditions && <span className="conditions">{conditions}</span>}
    </button>
  )
}

function conditionsOf({ isOffline, isHolding, held, latency }: Network): string {
  return [isOffline && 'offline', isHolding && `holding ${held.size}`, latency && `+${latency} ms`]
    .filter(Boolean)
    .join(' · ')
}
