import { useEffect, useRef, useState, type KeyboardEvent, type ReactElement, type ReactNode } from 'react'
import type { Layout } from '../chart/Layout'
import { Icon } from './Icon'
import { useSize, type Size } from './useSize'

interface ViewportProps<L extends Layout> {
  label: string
  /** Arrangements of one chart. The first is shown, unless it is too large and another fits clearly better. */
  layouts: readonly L[]
  children: (layout: L) => ReactNode
}

/** How far the user has moved from the fitted view. `x` and `y` are in px, from the middle. */
interface View {
  readonly zoom: number
  readonly x: number
  readonly y: number
}

const MARGIN = 10
const MAX_FIT = 1.15
const fitted: View = { zoom: 1, x: 0, y: 0 }

/** An SVG that fits its chart, and can be panned and zoomed by pointer, wheel and keyboard. */
export function Viewport<L extends Layout>({ label, layouts, children }: ViewportProps<L>): ReactElement {
  const frame = useRef<HTMLDivElement>(null)
  const size = useSize(frame)
  const [view, setView] = useState(fitted)
  const layout = layouts.reduce((best, next) =>
    Math.min(1, fitOf(next, size)) > fitOf(best, size) * 1.08 ? next : best,
  )
  const scale = fitOf(layout, size) * view.zoom
  const left = size.width / 2 + view.x - (layout.width * scale) / 2
  const top = size.height / 2 + view.y - (layout.height * scale) / 2

  // React's own wheel listener is passive, and so cannot keep the page from scrolling.
  useEffect(() => {
    const element = frame.current!
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault()
      const { left, top, width, height } = element.getBoundingClientRect()
      const factor = Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.002))
      setView(zoomBy(factor, event.clientX - left - width / 2, event.clientY - top - height / 2))
    }
    element.addEventListener('wheel', onWheel, { passive: false })
    return () => element.removeEventListener('wheel', onWheel)
  }, [])

  const onKeyDown = (event: KeyboardEvent): void => {
    const change = {
      ArrowLeft: panBy(40, 0),
      ArrowRight: panBy(-40, 0),
      ArrowUp: panBy(0, 40),
      ArrowDown: panBy(0, -40),
      '+': zoomBy(1.25),
      '=': zoomBy(1.25),
      '-': zoomBy(0.8),
      '0': fitted,
    }[event.key]
    if (!change || event.ctrlKey || event.metaKey) return
    event.preventDefault()
    setView(change)
  }

  return (
    <div ref={frame} className="viewport">
      <svg
        role="img"
        aria-label={label}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={({ currentTarget, pointerId, movementX, movementY }) => {
          if (currentTarget.hasPointerCapture(pointerId)) setView(panBy(movementX, movementY))
        }}
      >
        <g transform={`translate(${left} ${top}) scale(${scale})`}>{children(layout)}</g>
      </svg>
      <div className="zoom">
        <button className="icon" aria-label="Zoom out" title="Zoom out (-)" onClick={() => setView(zoomBy(0.8))}>
          <Icon name="minus" />
        </button>
        <button className="icon" aria-label="Zoom in" title="Zoom in (+)" onClick={() => setView(zoomBy(1.25))}>
          <Icon name="plus" />
        </button>
        <button className="icon" aria-label="Fit the chart" title="Fit (0)" onClick={() => setView(fitted)}>
          <Icon name="fit" />
        </button>
      </div>
    </div>
  )
}

function fitOf(layout: Layout, { width, height }: Size): number {
  const fit = Math.min((width - 2 * MARGIN) / layout.width, (height - 2 * MARGIN) / layout.height)
  return Math.max(0.1, Math.min(MAX_FIT, fit))
}

function panBy(x: number, y: number): (view: View) => View {
  return (view) => ({ ...view, x: view.x + x, y: view.y + y })
}

/** The point at `x` and `y` stays where it is. */
function zoomBy(factor: number, x = 0, y = 0): (view: View) => View {
  return (view) => {
    const zoom = Math.max(0.4, Math.min(10, view.zoom * factor))
    const change = zoom / view.zoom
    return { zoom, x: x + (view.x - x) * change, y: y + (view.y - y) * change }
  }
}
