import type { AnyStateMachine, AnyStateNode } from 'xstate'
import type { Arrow, Box, Diagram, Line } from './Diagram'
import { isLayerRoute } from './foldRoutes'
import type { Route } from './routes'
import { childrenOf, isAdded, isJunction, isWithin, toneOf } from './structure'

/** The same for routes that are drawn as one line of text. */
export function lineIdOf(route: Route): string {
  return `${route.source.id} > ${route.target?.id ?? ''}: ${route.trigger} ${detailOf(route)}`.trim()
}

/** Groups routes into arrows between nested boxes. With `keep`, only those states and the ends of routes are drawn. */
export function toDiagram(machine: AnyStateMachine, routes: readonly Route[], keep?: readonly AnyStateNode[]): Diagram {
  const arrows = new Map<string, Arrow>()
  const inside = new Map<AnyStateNode, Line[]>()
  const layers: Line[] = []

  for (const route of routes) {
    const { source, target, trigger } = route
    let lines = layers
    if (target && target !== source) {
      const id = `${source.id} > ${target.id}`
      if (!arrows.has(id)) arrows.set(id, { id, source: source.id, target: target.id, lines: [] })
      lines = arrows.get(id)!.lines
    } else if (!isLayerRoute(route)) {
      inside.set(source, (lines = inside.get(source) ?? []))
    }
    const id = lineIdOf(route)
    // Under another line, a lone guard would read as that line's own.
    if (!lines.some((line) => line.id === id))
      lines[trigger ? 'push' : 'unshift']({ id, trigger, detail: detailOf(route) })
  }

  const ends = keep && [...keep, ...routes.flatMap(({ source, target }) => [source, target])]
  const boxesIn = (parent: AnyStateNode): Box[] =>
    inReadingOrder(childrenOf(parent), routes)
      .filter((state) => !ends || ends.some((end) => isWithin(end, state)))
      .map(toBox)
  const toBox = (state: AnyStateNode): Box => {
    const box: Box = {
      id: state.id,
      name: state.key,
      kind: isJunction(state) ? 'junction' : 'state',
      tone: toneOf(state),
      // Folded arrows lead straight to the innermost state, so only the chart's own start is marked.
      isInitial: state.parent!.initial.target[0] === state && (!keep || !state.parent!.parent),
      lines: inside.get(state) ?? [],
      children: boxesIn(state),
    }
    const [only, second] = box.children
    const isBare = keep && only && !second && !box.lines.length && !ends!.includes(state)
    return isBare ? { ...only, name: `${box.name}.${only.name}` } : box
  }

  const { root } = machine
  const boxes = boxesIn(root)
  if (routes.some((route) => route.source === root && !isLayerRoute(route))) {
    const lines = inside.get(root) ?? []
    boxes.unshift({
      id: root.id,
      name: boxes.length ? 'any state' : root.key,
      kind: 'any',
      isInitial: false,
      lines,
      children: [],
    })
  }
  // The order in which ways were taken must not change the layout.
  return { boxes, arrows: [...arrows.values()].sort((a, b) => (a.id < b.id ? -1 : 1)), layers }
}

function detailOf({ trigger, guard, action, transitions }: Route): string {
  const condition = guard ? `[${guard}]` : trigger ? '' : transitions[0]!.source.always!.length > 1 ? 'else' : 'always'
  return [condition, action && `/ ${action}`].filter(Boolean).join(' ')
}

/** The order of definition, but with `cancelled` last, and an added state just after the first that leads to it. */
function inReadingOrder(states: AnyStateNode[], routes: readonly Route[]): AnyStateNode[] {
  if (states.every(isAdded)) return states
  const rankOf = (state: AnyStateNode): number => {
    if (state.key === 'cancelled') return states.length
    if (!isAdded(state)) return states.indexOf(state)
    if (/^(start|attempt)Point/.test(state.key)) return -1
    const entries = routes.filter(({ target }) => isWithin(target, state))
    if (state.path.length > 1 && entries.some(({ source }) => !isWithin(source, state.parent!))) {
      return state.parent!.key === 'active' ? 0.5 : states.length - 0.5
    }
    const first = states.findIndex((other) => other !== state && entries.some(({ source }) => isWithin(source, other)))
    return Math.max(0, first) + 0.5
  }
  return [...states].sort((a, b) => rankOf(a) - rankOf(b))
}
