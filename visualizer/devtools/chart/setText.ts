import type { Box, Line } from './Diagram'
import type { Measure, Point, Text } from './Layout'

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
