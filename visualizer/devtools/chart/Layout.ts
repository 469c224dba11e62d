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
