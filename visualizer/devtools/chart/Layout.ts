import type { Arrow, Box, Line } from './Diagram'

export interface Point {
  readonly x: number
  readonly y: number
}

export interface Rect extends Point {
  readonly width: number
  readonly height: number
}

export type TextStyle = 'name' | 'trigger' | 'detail'

/** The width of a text, in px. */
export type Measure = (text: string, style: TextStyle) => number

/** A text whose `y` is the middle of its line. */
export interface Text extends Point {
  readonly text: string
  readonly style: TextStyle
  readonly width: number
  /** The line that it is part of. */
  readonly line?: Line
}

export interface PlacedBox extends Rect {
  readonly box: Box
  readonly texts: readonly Text[]
}

export interface PlacedArrow {
  readonly arrow: Arrow
  readonly points: readonly Point[]
  /** The room for its texts, which it runs through. */
  readonly label: Rect
  readonly texts: readonly Text[]
}

/** A diagram with a position for everything, measured from its top left corner. Outer boxes come first. */
export interface Layout {
  readonly width: number
  readonly height: number
  readonly boxes: readonly PlacedBox[]
  readonly arrows: readonly PlacedArrow[]
  readonly layers?: Rect & { readonly texts: readonly Text[] }
}

export const NAME_HEIGHT = 30
export const PADDING = 10
const LINE_HEIGHT = 14
/** Room for the dot that marks an initial state. */
const INITIAL_INSET = 11

/** Texts in a block whose top left corner is the origin. */
export interface Block {
  readonly width: number
  readonly height: number
  readonly texts: readonly Text[]
}

/** One line under another. `isNarrow` puts each detail under its trigger, and centres them. */
export function setLines(lines: readonly Line[], measure: Measure, isNarrow: boolean): Block {
  const rows = lines.flatMap((line) => {
    const parts = (['trigger', 'detail'] as const)
      .filter((style) => line[style])
      .map((style) => ({ text: line[style], style, line, width: measure(line[style], style) }))
    return isNarrow ? parts.map((part) => [part]) : [parts]
  })
  const widths = rows.map((row) => row.reduce((sum, part) => sum + part.width + 4, -4))
  const width = Math.max(0, ...widths)
  const texts = rows.flatMap((row, index) =>
    row.map((part, column) => ({
      ...part,
      x: (isNarrow ? (width - widths[index]!) / 2 : 0) + (column && row[0]!.width + 4),
      y: (index + 0.5) * LINE_HEIGHT,
    })),
  )
  return { width, height: rows.length * LINE_HEIGHT, texts }
}

export function moveTexts(texts: readonly Text[], { x, y }: Point): Text[] {
  return texts.map((text) => ({ ...text, x: text.x + x, y: text.y + y }))
}

/** A box's name, and under it the transitions that stay inside. */
export function setHeading({ name, lines, isInitial }: Box, measure: Measure): Block {
  const width = measure(name, 'name')
  const x = PADDING + (isInitial ? INITIAL_INSET : 0)
  const inside = setLines(lines, measure, false)
  return {
    width: Math.max(x + width, PADDING + inside.width) + PADDING,
    height: NAME_HEIGHT + (inside.height && inside.height + 4),
    texts: [
      { text: name, style: 'name', x, y: NAME_HEIGHT / 2, width },
      ...moveTexts(inside.texts, { x: PADDING, y: NAME_HEIGHT - 3 }),
    ],
  }
}
