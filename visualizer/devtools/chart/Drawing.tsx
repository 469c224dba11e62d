import type { ReactElement } from 'react'
import { arrowPaths, round } from './arrowPaths'
import type { Layout, PlacedArrow, PlacedBox, Rect, Text } from './Layout'

interface DrawingProps {
  layout: Layout
  /** The ids of the active states, outer ones too. */
  active?: ReadonlySet<string>
  /** The ids of the lines of the last transition. */
  marked?: ReadonlySet<string>
  hasLayers?: boolean
}

/** A laid-out chart, as the content of an SVG. */
export function Drawing({ layout: { boxes, arrows, layers }, active, marked, hasLayers }: DrawingProps): ReactElement {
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
        >
          <rect {...frameOf(placed)} rx={placed.box.kind === 'junction' ? 15 : 7} />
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
