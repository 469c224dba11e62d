import type { Arrow, Box } from './Diagram'
import type { Link } from './placeWithElk'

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
