import {
  useEffect,
  useRef,
  useState,
  useSyncExternalStore,
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
} from 'react'
import type { Network } from '../recording/Network'
import type { Recorder } from '../recording/Recorder'
import { Icon } from './Icon'
import { Panel } from './Panel'

const MIN_HEIGHT = 240

/** The panel along the bottom of the window, or the button that opens it. */
export function Dock({ recorder, startsOpen }: { recorder: Recorder; startsOpen: boolean }): ReactElement {
  const [isOpen, setOpen] = useState(startsOpen)
  const [height, setHeight] = useState(() => Math.max(MIN_HEIGHT, Math.min(540, Math.round(innerHeight * 0.6))))
  const [isFull, setFull] = useState(false)
  const dock = useRef<HTMLDivElement>(null)
  const wasToggled = useRef(false)

  // The button that was pressed has gone. A panel that opens by default leaves focus with the app.
  useEffect(() => {
    if (wasToggled.current) dock.current?.querySelector<HTMLElement>('.launcher, [role=tab][tabindex="0"]')?.focus()
  }, [isOpen])

  const toggle = (): void => {
    wasToggled.current = true
    setOpen(!isOpen)
  }
  const resize = (to: number): void => {
    setFull(false)
    setHeight(Math.round(Math.max(MIN_HEIGHT, Math.min(innerHeight, to))))
  }
  const drag = (event: PointerEvent): void => {
    if (event.currentTarget.hasPointerCapture(event.pointerId)) resize(innerHeight - event.clientY)
  }
  const nudge = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return
    event.preventDefault()
    resize(height + (event.key === 'ArrowUp' ? 40 : -40))
  }

  if (!isOpen) {
    return (
      <div ref={dock}>
        <Launcher recorder={recorder} onOpen={toggle} />
      </div>
    )
  }
  return (
    <div ref={dock} style={{ height }}>
      <section
        className="dock"
        aria-label="Async devtools"
        style={{ height: isFull ? '100%' : height }}
        onKeyDown={(event) => event.key === 'Escape' && !event.defaultPrevented && toggle()}
      >
        <div
          className="resizer"
          role="separator"
          aria-label="Panel height"
          aria-orientation="horizontal"
          aria-valuemin={MIN_HEIGHT}
          aria-valuemax={innerHeight}
          aria-valuenow={height}
          tabIndex={0}
          onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
          onPointerMove={drag}
          onKeyDown={nudge}
        />
        <Panel recorder={recorder}>
          <button
            className="icon"
            aria-label="Fill the window"
            title="Fill the window"
            aria-pressed={isFull}
            onClick={() => setFull(!isFull)}
          >
            <Icon name="expand" />
          </button>
          <button className="icon" aria-label="Close the devtools" title="Close (Esc)" onClick={toggle}>
            <Icon name="close" />
          </button>
        </Panel>
      </section>
    </div>
  )
}

/** The closed panel. It names the conditions that are still in force, so that nobody takes them for a fault. */
function Launcher({ recorder, onOpen }: { recorder: Recorder; onOpen: () => void }): ReactElement {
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
