import type { ELK, ElkExtendedEdge, ElkNode, ElkPort } from 'elkjs'
import type { Arrow, Box } from './Diagram'
import {
  moveTexts,
  PADDING,
  setHeading,
  setLines,
  type Block,
  type Layout,
  type Measure,
  type PlacedArrow,
  type PlacedBox,
  type Rect,
} from './Layout'

/** An arrow as ELK sees it: between boxes or ports, and always pointing forwards. */
export interface Link {
  readonly from: string
  readonly to: string
  /** Without one, the link is not drawn, and only keeps its ends in order. */
  readonly arrow?: Arrow
  readonly isReversed?: boolean
}

export interface Placement {
  readonly direction: 'RIGHT' | 'DOWN'
  readonly boxes: readonly Box[]
  readonly links: readonly Link[]
  readonly measure: Measure
  /** The least height of a box or, if it has children, of its heading. */
  readonly heightOf?: (box: Box) => number
  /** Boxes whose inside is laid out already, by id. */
  readonly closed?: ReadonlyMap<string, { width: number; height: number; ports: ElkPort[] }>
}

/** The room that each arrow needs along the side of a box. */
const ARROW_GAP = 12

/** ELK reads these from each container, not from the root alone. */
const sharedOptions = {
  'elk.spacing.nodeNode': '14',
  'elk.spacing.edgeNode': '10',
  'elk.spacing.edgeEdge': '8',
  'elk.spacing.edgeLabel': '0',

  'elk.layered.spacing.edgeNodeBetweenLayers': '12',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '7',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
}

/** Has ELK place boxes and route arrows. Each label takes up room as a box does, which is why none can overlap. */
export async function placeWithElk(elk: ELK, placement: Placement): Promise<Layout> {
  const { direction, boxes, links, measure, heightOf, closed } = placement
  const isWide = direction === 'RIGHT'
  const options = {
    ...sharedOptions,
    'elk.layered.spacing.nodeNodeBetweenLayers': isWide ? '12' : '9',
    // With a label on every link, this keeps labels off the levels of the boxes, where a column's arrows go out.
    'elk.layered.edgeLabels.centerLabelPlacementStrategy': isWide ? 'SPACE_EFFICIENT_LAYER' : 'HEAD_LAYER',
  }
  const headings = new Map<string, { box: Box; heading: Block }>()
  const labels = links.map(({ arrow }) => arrow && setLines(arrow.lines, measure, true))

  const toNode = (box: Box): ElkNode => {
    const { id } = box
    const heading = setHeading(box, measure)
    headings.set(id, { box, heading })
    if (closed?.has(id)) return { id, ...closed.get(id), layoutOptions: { 'elk.portConstraints': 'FIXED_POS' } }

    const height = Math.max(heading.height, heightOf?.(box) ?? 0)
    if (!box.children.length) {
      const count = (end: 'from' | 'to'): number => links.filter((link) => link.arrow && link[end] === id).length
      const side = (Math.max(count('from'), count('to')) + 1) * ARROW_GAP
      return {
        id,
        width: Math.ceil(Math.max(heading.width, isWide ? 0 : side)),
        height: Math.max(height, isWide ? side : 0),
      }
    }
    const layoutOptions = {
      ...options,
      'elk.padding': `[top=${height},left=${PADDING + 4},bottom=${PADDING + 4},right=${PADDING + 4}]`,
      'elk.nodeSize.constraints': 'MINIMUM_SIZE',
      // ELK turns a container's least size with the direction.
      'elk.nodeSize.minimum': isWide ? `(${heading.width},0)` : `(0,${heading.width})`,
    }
    return { id, children: box.children.map(toNode), layoutOptions }
  }

  const graph = await elk.layout<ElkNode>({
    id: ' graph',
    children: boxes.map(toNode),
    edges: links.map(({ from, to }, index) => {
      const { width = 0, height = 0 } = labels[index] ?? {}
      const label = {
        text: '-',
        width: Math.ceil(width) + 6,
        height: height + 2,
        layoutOptions: { 'elk.edgeLabels.inline': 'true' },
      }
      return { id: ` link ${index}`, sources: [from], targets: [to], labels: [label] }
    }),
    layoutOptions: {
      ...options,
      'elk.algorithm': 'layered',
      'elk.direction': direction,
      'elk.hierarchyHandling': 'INCLUDE_CHILDREN',
      'elk.json.edgeCoords': 'ROOT',
      'elk.json.shapeCoords': 'ROOT',
      'elk.padding': '[top=4,left=4,bottom=4,right=4]',
    },
  })

  const toBoxes = (node: ElkNode): PlacedBox[] => {
    const { x, y, width, height } = node as Rect
    const { box, heading } = headings.get(node.id)!
    const spare = box.children.length ? { x: 0, y: 0 } : { x: width - heading.width, y: height - heading.height }
    const texts = moveTexts(heading.texts, { x: x + spare.x / 2, y: y + spare.y / 2 })
    return [{ x, y, width, height, box, texts }, ...(node.children ?? []).flatMap(toBoxes)]
  }
  const arrows = links.flatMap(({ arrow, isReversed }, index): PlacedArrow[] => {
    if (!arrow) return []
    const edge = graph.edges![index] as ElkExtendedEdge
    const { x, y, width, height } = edge.labels![0] as Rect
    const points = edge.sections!.flatMap((part) => [part.startPoint, ...(part.bendPoints ?? []), part.endPoint])
    const texts = moveTexts(labels[index]!.texts, { x: x + 3, y: y + 1 })
    return [{ arrow, points: isReversed ? points.reverse() : points, label: { x, y, width, height }, texts }]
  })
  return { width: graph.width!, height: graph.height!, boxes: graph.children!.flatMap(toBoxes), arrows }
}

/** Boxes and all inside them, in reading order. */
export function flatten(boxes: readonly Box[]): Box[] {
  return boxes.flatMap((box) => [box, ...flatten(box.children)])
}

/**
 * The arrows between these boxes, each turned to point from the earlier box to the later. So states keep their order,
 * and an arrow that leads back does not go round the whole chart.
 */
export function linksOf(boxes: readonly Box[], arrows: readonly Arrow[]): Link[] {
  const order = flatten(boxes).map(({ id }) => id)
  return arrows
    .filter(({ source, target }) => order.includes(source) && order.includes(target))
    .map((arrow) => {
      const { source, target } = arrow
      const isReversed = order.indexOf(source) > order.indexOf(target)
      return { from: isReversed ? target : source, to: isReversed ? source : target, arrow, isReversed }
    })
}
