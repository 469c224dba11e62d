import type { ELK } from 'elkjs'
import type { Diagram, Line } from './Diagram'
import { NAME_HEIGHT, PADDING, type Layout, type Measure, type Text } from './Layout'
import { placeInColumns } from './placeInColumns'
import { linksOf, placeWithElk } from './placeWithElk'

export type Arrangement = 'row' | 'columns'

/** Lays a diagram out from left to right: all of it in one row, or with the states inside each box in a column. */
export async function arrange(elk: ELK, diagram: Diagram, arrangement: Arrangement, measure: Measure): Promise<Layout> {
  const { boxes, arrows, layers } = diagram
  const layout = await (arrangement === 'columns'
    ? placeInColumns(elk, diagram, measure)
    : placeWithElk(elk, { direction: 'RIGHT', boxes, links: linksOf(boxes, arrows), measure }))
  return layers.length ? withLayers(layout, layers, measure) : layout
}

/** Layers come and go in any state, so they get a band of their own under the chart. */
function withLayers(layout: Layout, lines: readonly Line[], measure: Measure): Layout {
  const top = layout.height + 6
  const parts = [
    { text: 'optimistic layers', style: 'name' as const },
    ...lines.map((line) => ({ text: line.trigger, style: 'trigger' as const, line })),
  ]
  let x = 4 + PADDING
  const texts = parts.map((part): Text => {
    const text = { ...part, x, y: top + NAME_HEIGHT / 2, width: measure(part.text, part.style) }
    x += text.width + 20
    return text
  })
  const width = Math.max(layout.width, x)
  const layers = { x: 4, y: top, width: x - 14, height: NAME_HEIGHT, texts }
  return { ...layout, width, height: top + NAME_HEIGHT + 4, layers }
}
