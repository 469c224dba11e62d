import type { ReactElement } from 'react'
import type { Layout, PlacedArrow, PlacedBox, Point, Rect, Text } from './Layout'

interface DrawingProps {
  layout: Layout
  /** The ids of the active states, outer ones too. */
  active?: ReadonlySet<string>
  /** The ids of the lines of the last transition. */
  marked?: ReadonlySet<string>
  /** The id of the state whose transitions are on show. */
  chosen?: string
  hasLayers?: boolean
}

/** A laid-out chart, as the content of an SVG. */
export function Drawing({ layout, active, marked, chosen, hasLayers }: DrawingProps): ReactElement {
  const { boxes, arrows, layers } = layout
  const isMarked = ({ arrow }: PlacedArrow): boolean => arrow.lines.some(({ id }) => marked?.has(id))
  const write = (texts: readonly Text[]): ReactElement[] =>
    texts.map(({ text, style, line, x, y, width }, index) => (
      <text
        key={index}
        className={style}
        x={round(x)}
        y={round(y + 4)}
        textLength={round(width)}
        lengthAdjust="spacingAndGlyphs"
        data-marked={(line && marked?.has(line.id)) || undefined}
      >
        {text}
      </text>
    ))

  return (
    <g className="drawing">
      {boxes.map((placed) => (
        <g
          key={placed.box.id}
          className={classOf(placed)}
          data-state={placed.box.id}
          data-tone={placed.box.tone}
          data-active={active?.has(placed.box.id) || undefined}
          data-chosen={placed.box.id === chosen || undefined}
        >
          <rect {...frameOf(placed)} rx={placed.box.kind === 'junction' ? Math.min(15, placed.height / 2) : 7} />
          {placed.box.isInitial && <circle cx={round(placed.texts[0]!.x - 8)} cy={round(placed.texts[0]!.y)} r={3} />}
          {write(placed.texts)}
        </g>
      ))}
      {/* A marked arrow is drawn last, over those that it crosses. */}
      {[...arrows.filter((arrow) => !isMarked(arrow)), ...arrows.filter(isMarked)].map((placed) => (
        <g
          key={placed.arrow.id}
          className="arrow"
          data-arrow={placed.arrow.id}
          data-marked={isMarked(placed) || undefined}
        >
          {Object.entries(arrowPaths(placed)).map(([part, d]) => (
            <path key={part} className={part} d={d} />
          ))}
          {write(placed.texts)}
        </g>
      ))}
      {layers && (
        <g className="layers" data-active={hasLayers || undefined}>
          <rect {...frameOf(layers)} rx={7} />
          {write(layers.texts)}
        </g>
      )}
    </g>
  )
}

function classOf({ box }: PlacedBox): string {
  return box.children.length ? 'compound' : box.kind
}

function frameOf({ x, y, width, height }: Rect): Rect {
  return { x: round(x), y: round(y), width: round(width), height: round(height) }
}

/** The SVG paths of an arrow: a shaft with round corners and a gap for its label, and a head. */
function arrowPaths({ points: route, label }: PlacedArrow): { shaft: string; head: string } {
  const points = straighten(route)
  const tip = points.at(-1)!
  const before = points.findLast((point) => distance(point, tip) > 0.5) ?? tip
  const base = towards(tip, before, 6.5)
  const side = { x: (tip.y - base.y) / 2, y: (base.x - tip.x) / 2 }
  const corner = (sign: number): string => pair({ x: base.x + sign * side.x, y: base.y + sign * side.y })
  const shaft = cutAround(label, [...points.slice(0, -1), towards(tip, before, 4)])
  return { shaft: shaft.map(roundedPath).join(''), head: `M${pair(tip)}L${corner(1)}L${corner(-1)}Z` }
}

function round(value: number): number {
  return Math.round(value * 10) / 10
}

/** Leaves out each step of a pixel or two, which would look like a fault in the line. */
function straighten(route: readonly Point[]): Point[] {
  const points = [...route]
  for (let index = 1; index < points.length - 2; index++) {
    const [from, to] = points.slice(index) as [Point, Point]
    if (distance(from, to) > 3 || !distance(from, to)) continue
    const axis = Math.abs(from.y - to.y) > Math.abs(from.x - to.x) ? 'y' : 'x'
    points.splice(index, 2)
    for (let next = index; points[next]?.[axis] === to[axis]; next++)
      points[next] = { ...points[next]!, [axis]: from[axis] }
    index--
  }
  return points
}

/** Every part of a line is level or upright, so the gap begins and ends at the label's nearest points. */
function cutAround({ x, y, width, height }: Rect, points: readonly Point[]): (readonly Point[])[] {
  const nearest = (point: Point): Point => ({
    x: Math.max(x, Math.min(x + width, point.x)),
    y: Math.max(y, Math.min(y + height, point.y)),
  })
  const crossesLabel = (a: Point, b: Point | undefined): boolean =>
    !!b &&
    Math.max(a.x, b.x) > x &&
    Math.min(a.x, b.x) < x + width &&
    Math.max(a.y, b.y) > y &&
    Math.min(a.y, b.y) < y + height
  const index = points.findIndex((point, at) => crossesLabel(point, points[at + 1]))
  if (index < 0) return [points]
  return [
    [...points.slice(0, index + 1), nearest(points[index]!)],
    [nearest(points[index + 1]!), ...points.slice(index + 1)],
  ]
}

function roundedPath(points: readonly Point[]): string {
  const parts = points.map((point, index) => {
    const before = points[index - 1]
    const after = points[index + 1]
    if (!before || !after) return `${before ? 'L' : 'M'}${pair(point)}`
    const radius = Math.min(6, distance(point, before) / 2, distance(point, after) / 2)
    return `L${pair(towards(point, before, radius))}Q${pair(point)} ${pair(towards(point, after, radius))}`
  })
  return parts.join('')
}

function towards(from: Point, to: Point, length: number): Point {
  const share = length / (distance(from, to) || 1)
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share }
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y)
}

function pair({ x, y }: Point): string {
  return `${round(x)} ${round(y)}`
}
