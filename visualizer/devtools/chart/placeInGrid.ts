import type { AnyStateMachine, AnyStateNode } from 'xstate'
import type { Box } from './Diagram'
import type { Layout, Measure, PlacedArrow, PlacedBox, Point } from './Layout'
import { allRoutes } from './routes'
import { toDiagram } from './toDiagram'

const ROW = 22
const GAP = 4
const INSET = 7
/** Room for the dot that marks an initial state. */
const DOT = 11
/** The room between columns, along which arrows run. */
const GUTTER = 22

/** A box, with the middle of the gutter on each side of it. */
interface Cell extends PlacedBox {
  readonly left: number
  readonly right: number
}

/** Every state of a chart, with no room kept for labels. */
export interface Grid extends Layout {
  readonly boxes: readonly Cell[]
}

/** Ways to set all of a chart's states in columns, from tall to wide. They need no layout engine. */
export function placeInGrid(machine: AnyStateMachine, measure: Measure): Grid[] {
  const { boxes } = toDiagram(machine, allRoutes(machine))
  return [24, 16, 13, 11, 9].map((rows) => place(boxes, rows, measure))
}

/** The outermost states share the first columns, and then each group has its own. */
function place(boxes: readonly Box[], rows: number, measure: Measure): Grid {
  const cells: Cell[] = []
  const nameOf = (box: Box): number => measure(box.name, 'name') + (box.isInitial ? DOT : 0)
  const widthOf = (box: Box): number => Math.ceil(Math.max(nameOf(box), ...box.children.map(widthOf))) + 2 * INSET

  function add(box: Box, frame: Omit<Cell, 'box' | 'texts'>, index = cells.length): void {
    const x = frame.x + INSET + (box.isInitial ? DOT : 0)
    const name = { text: box.name, style: 'name', x, y: frame.y + ROW / 2, width: measure(box.name, 'name') } as const
    cells.splice(index, 0, { ...frame, box, texts: [name] })
  }

  /** Sets boxes one under another, and returns where the last ends. */
  function stack(column: readonly Box[], { x, y }: Point, width: number, left: number, right: number): number {
    for (const box of column) {
      const index = cells.length
      const inner = { x: x + INSET, y: y + ROW }
      const end = box.children.length ? stack(box.children, inner, width - 2 * INSET, left, right) + GAP : y + ROW
      add(box, { x, y, width, height: end - y, left, right }, index)
      y = end + GAP
    }
    return y - GAP
  }

  /** Sets boxes in as many columns as it takes, and returns their far corner. */
  function wrap(items: readonly Box[], start: Point, least: number, inset: number): Point {
    const columns = split(items, rows)
    let { x, y } = start
    for (const [index, column] of columns.entries()) {
      const width = Math.max(index ? 0 : least, ...column.map(widthOf))
      const left = x - GUTTER / 2 - (index ? 0 : inset)
      const right = x + width + GUTTER / 2 + (index < columns.length - 1 ? 0 : inset)
      y = Math.max(y, stack(column, { x, y: start.y }, width, left, right))
      x += width + GUTTER
    }
    return { x: x - GUTTER, y }
  }

  const alone = boxes.filter(({ children }) => !children.length)
  let { x } = wrap(alone, { x: GUTTER, y: 1 }, 0, 0)
  for (const group of boxes.filter(({ children }) => children.length)) {
    const index = cells.length
    x += GUTTER
    const end = wrap(group.children, { x: x + INSET, y: 1 + ROW }, nameOf(group), INSET)
    const width = end.x + INSET - x
    add(group, { x, y: 1, width, height: end.y + INSET, left: x - GUTTER / 2, right: x + width + GUTTER / 2 }, index)
    x += width
  }
  const bottom = Math.max(...cells.map(({ y, height }) => y + height))
  return { width: x + GUTTER, height: bottom + GUTTER / 2 + 1, boxes: cells, arrows: [] }
}

/** Columns of about equal length, of at most `rows` rows each. */
function split(boxes: readonly Box[], rows: number): Box[][] {
  const sizeOf = (items: readonly Box[]): number => items.reduce((sum, box) => sum + 1 + sizeOf(box.children), 0)
  const length = Math.ceil(sizeOf(boxes) / Math.ceil(sizeOf(boxes) / rows))
  const columns: Box[][] = []
  for (const box of boxes) {
    const last = columns.at(-1)
    if (last && sizeOf(last) < length) last.push(box)
    else columns.push([box])
  }
  return columns
}

/**
 * An arrow from one state to another, along the gutters and, between those, under the grid. Arrows from one state may
 * share a stretch, which is why only one state's are drawn at a time.
 */
export function arrowInGrid(grid: Grid, source: AnyStateNode, target: AnyStateNode): PlacedArrow[] {
  const [from, to] = [source, target].map(({ id }) => grid.boxes.find(({ box }) => box.id === id))
  if (!from || !to || from === to) return []
  const leavesLeft = to.right <= from.left || to.left === from.left
  const entersRight = to.right <= from.left
  const out = leavesLeft ? from.left : from.right
  const into = entersRight ? to.right : to.left
  const start = { x: leavesLeft ? from.x : from.x + from.width, y: from.y + ROW / 2 }
  const end = { x: entersRight ? to.x + to.width : to.x, y: to.y + ROW / 2 }
  const under = out === into ? [] : [out, into].map((x) => ({ x, y: grid.height - 1 }))
  const id = `${source.id} > ${target.id}`
  return [
    {
      arrow: { id, source: source.id, target: target.id, lines: [{ id, trigger: '', detail: '' }] },
      points: [start, { x: out, y: start.y }, ...under, { x: into, y: end.y }, end],
      label: { x: 0, y: 0, width: 0, height: 0 },
      texts: [],
    },
  ]
}
