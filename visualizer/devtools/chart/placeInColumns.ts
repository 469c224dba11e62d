import type { ELK, ElkPort } from 'elkjs'
import type { Box, Diagram } from './Diagram'
import { moveTexts, type Layout, type Measure, type PlacedArrow, type PlacedBox, type Point } from './Layout'
import { flatten, linksOf, placeWithElk, type Link } from './placeWithElk'

type End = 'from' | 'to'

/** An outermost box with its inside laid out, measured from its own corner. */
interface Column extends Layout {
  readonly ports: ElkPort[]
  /** Where each port's arrow meets its state. */
  readonly stubs: Map<string, Point>
}

/** Enough for arrows with one-line labels to run side by side without a bend. */
const PORT_GAP = 24

/**
 * Sets the outermost states side by side, and the states inside each in a column. This is about half as wide as one
 * row, but ELK keeps to one direction, so it places each column first and then the columns as closed boxes.
 */
export async function placeInColumns(elk: ELK, { boxes, arrows }: Diagram, measure: Measure): Promise<Layout> {
  const outerOf = new Map(boxes.flatMap((outer) => flatten([outer]).map(({ id }) => [id, outer] as const)))
  const order = [...outerOf.keys()]
  const crossings = linksOf(boxes, arrows).filter(({ from, to }) => outerOf.get(from) !== outerOf.get(to))

  /** The links that end at one side of a box, from top to bottom. */
  const linksAt = (id: string, end: End): Link[] => {
    const other = end === 'from' ? 'to' : 'from'
    return crossings
      .filter((link) => link[end] === id)
      .sort((a, b) => order.indexOf(a[other]) - order.indexOf(b[other]))
  }
  /** An arrow from a column itself to the last state of another leaves at the foot, and so crosses no other. */
  const isAtFoot = (link: Link, end: End): boolean => {
    const other = link[end === 'from' ? 'to' : 'from']
    const { children } = outerOf.get(other)!
    return outerOf.get(link[end])!.id === link[end] && children.length > 1 && children.at(-1)!.id === other
  }
  const heightOf = ({ id }: Box): number => Math.max(linksAt(id, 'from').length, linksAt(id, 'to').length) * PORT_GAP

  const columns = new Map<string, Column>()
  for (const outer of boxes.filter(({ children }) => children.length)) {
    const links = linksOf([outer], arrows)
    const inside = await placeWithElk(elk, {
      direction: 'DOWN',
      boxes: [outer],
      links: stacked(outer, links, (box) => flatten([box]).some(heightOf)),
      measure,
      heightOf,
    })
    columns.set(outer.id, toColumn(inside, linksAt, isAtFoot))
  }

  const endOf = (link: Link, end: End): string =>
    columns.has(outerOf.get(link[end])!.id) ? portId(link, end) : link[end]
  const links = crossings.map((link) => ({ ...link, from: endOf(link, 'from'), to: endOf(link, 'to') }))
  const closed = new Map([...columns].map(([id, { width, height, ports }]) => [id, { width, height, ports }]))
  const frame = await placeWithElk(elk, { direction: 'RIGHT', boxes, links, measure, closed })

  const cornerOf = (id: string): PlacedBox => frame.boxes.find(({ box }) => box === outerOf.get(id))!
  const stubOf = (link: Link, end: End, { y }: Point): Point[] => {
    const stub = columns.get(outerOf.get(link[end])!.id)?.stubs.get(portId(link, end))
    return stub ? [{ x: stub.x + cornerOf(link[end]).x, y }] : []
  }
  const between = frame.arrows.map((placed, index): PlacedArrow => {
    const link = crossings[index]!
    const [first, last] = link.isReversed ? (['to', 'from'] as const) : (['from', 'to'] as const)
    const { points } = placed
    return { ...placed, points: [...stubOf(link, first, points[0]!), ...points, ...stubOf(link, last, points.at(-1)!)] }
  })
  const insides = [...columns].map(([id, column]) => moveLayout(column, cornerOf(id)))
  return {
    ...frame,
    boxes: [...frame.boxes.filter(({ box }) => !columns.has(box.id)), ...insides.flatMap((inside) => inside.boxes)],
    arrows: [...between, ...insides.flatMap((inside) => inside.arrows)],
  }
}

/** Puts each state with arrows out of the column on a level of its own, so that nothing stands in their way. */
function stacked(outer: Box, links: readonly Link[], hasSideArrows: (box: Box) => boolean): Link[] {
  const spacers: Link[] = []
  for (const { children } of flatten([outer])) {
    let alone: Box[] = []
    let since: Box[] = []
    for (const box of children) {
      const above = hasSideArrows(box) && since.length ? since : alone
      spacers.push(...above.map(({ id }) => ({ from: id, to: box.id })))
      if (hasSideArrows(box)) [alone, since] = [[box], []]
      else since.push(box)
    }
  }
  return [...links, ...spacers.filter(({ from, to }) => !links.some((link) => link.from === from && link.to === to))]
}

function toColumn(
  inside: Layout,
  linksAt: (id: string, end: End) => Link[],
  isAtFoot: (link: Link, end: End) => boolean,
): Column {
  const { x, y, width, height } = inside.boxes[0]!
  const column: Column = { ...moveLayout(inside, { x: -x, y: -y }), width, height, ports: [], stubs: new Map() }
  for (const placed of column.boxes) {
    for (const end of ['from', 'to'] as const) {
      const links = linksAt(placed.box.id, end)
      const isEast = end === 'from'
      // An arrow of a box with children meets it beside its heading.
      const band = placed.box.children.length ? Math.max(30, links.length * PORT_GAP) : placed.height
      links.forEach((link, index) => {
        const id = portId(link, end)
        const y = isAtFoot(link, end)
          ? height - 10
          : Math.round(placed.y + band / 2 + (index - (links.length - 1) / 2) * PORT_GAP)
        column.ports.push({
          id,
          x: isEast ? width : 0,
          y,
          layoutOptions: { 'elk.port.side': isEast ? 'EAST' : 'WEST' },
        })
        if (placed !== column.boxes[0]) column.stubs.set(id, { x: placed.x + (isEast ? placed.width : 0), y })
      })
    }
  }
  return column
}

function portId({ arrow }: Link, end: End): string {
  return `${arrow!.id} ${end}`
}

function move<Shape extends Point>(shape: Shape, by: Point): Shape {
  return { ...shape, x: shape.x + by.x, y: shape.y + by.y }
}

function moveLayout(layout: Layout, by: Point): Layout {
  return {
    ...layout,
    boxes: layout.boxes.map((box) => ({ ...move(box, by), texts: moveTexts(box.texts, by) })),
    arrows: layout.arrows.map(({ arrow, points, label, texts }) => ({
      arrow,
      points: points.map((point) => move(point, by)),
      label: move(label, by),
      texts: moveTexts(texts, by),
    })),
  }
}
