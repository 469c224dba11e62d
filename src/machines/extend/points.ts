// A chart as plain data, and the junctions that extensions put before its points.
import { listOf, mapValues, type Point } from './Extension'

/** A state of a chart, as the plain data that XState takes. */
export interface Node {
  states?: Record<string, Node>
  on?: Record<string, unknown>
  after?: Record<string, unknown>
  always?: unknown
  invoke?: { onDone?: unknown; onError?: unknown; [other: string]: unknown }
  [other: string]: unknown
}

/** Where each point leads with no extension in the way. The chart gains `~accepting` when an extension needs it. */
export const pointTargets: Record<Point, string> = {
  start: 'active.starting',
  attempt: 'active.running',
  failure: 'active.failing',
  success: 'active.~accepting',
  end: 'settling',
}

export const idOf = (path: string): string => `#request.${path}`

function findNode(chart: Node, path: string): Node | undefined {
  return path.split('.').reduce<Node | undefined>((node, key) => node?.states?.[key], chart)
}

/** The state at this path, which is added if the chart lacks it. */
export function nodeAt(chart: Node, path: string): Node {
  return path.split('.').reduce((node, key) => {
    const states = (node.states ??= {})
    // A state may be named like a field that all objects inherit.
    return (states[key] = Object.hasOwn(states, key) ? (states[key] as Node) : {})
  }, chart)
}

/** The path of the nth junction that extensions have put before a point. The 0th is the point itself. */
function junctionPath(point: Point, n: number): string {
  const prefix = point === 'end' ? '' : point === 'success' ? 'active.~' : 'active.'
  return n ? `${prefix}${point}Point${n > 1 ? n : ''}` : pointTargets[point]
}

function countJunctions(chart: Node, point: Point): number {
  let count = 0
  while (findNode(chart, junctionPath(point, count + 1))) count++
  return count
}

/** The first state on the way to a point: the junction of the last extension that rerouted it. */
export function headOf(chart: Node, point: Point): string {
  return junctionPath(point, countJunctions(chart, point))
}

/** A copy of the chart in which all that led to a point leads to a new, empty junction. */
export function interpose(chart: Node, point: Point): Node {
  const head = headOf(chart, point)
  const junction = junctionPath(point, countJunctions(chart, point) + 1)
  // Only the ways to `settling` that come from `active` end a run, and only an attempt's result passes `success`.
  const leadsThere = (source: string[]): boolean => (point === 'end' ? source[0] === 'active' : point !== 'success')
  const copy = retarget(chart, [], (target, source) => (target === head && leadsThere(source) ? junction : target))
  nodeAt(copy, junction)
  if (point === 'success') {
    const running = nodeAt(copy, pointTargets.attempt)
    // The last transition accepts the result. Those before it drop one that is late, or that a layer makes doubtful.
    const drops = listOf(running.on?.['attempt.resolve']).slice(0, -1)
    running.on = { ...running.on, 'attempt.resolve': [...drops, { target: idOf(junction), actions: '~holdResult' }] }
  }
  return copy
}

/** A deep copy of a state, in which each target is absolute and has been through `change`. */
export function retarget(node: Node, path: string[], change: (target: string, source: string[]) => string): Node {
  const copyTransitions = (transitions: unknown): unknown => {
    if (!transitions) return transitions
    const copies = listOf(transitions as { target?: string }).map((transition) => {
      const { target } = transition
      return target ? { ...transition, target: idOf(change(absolute(target, path), path)) } : transition
    })
    // Stately's inspector cuts a chart off at a depth of 10, so a lone transition is not put in a list.
    return Array.isArray(transitions) ? copies : copies[0]
  }
  const { states, on, after, always, invoke } = node
  return {
    ...node,
    states: states && mapValues(states, (child, key) => retarget(child, [...path, key], change)),
    on: on && mapValues(on, copyTransitions),
    after: after && mapValues(after, copyTransitions),
    always: copyTransitions(always),
    invoke: invoke && { ...invoke, onDone: copyTransitions(invoke.onDone), onError: copyTransitions(invoke.onError) },
  }
}

function absolute(target: string, source: string[]): string {
  if (target.startsWith('#')) return target.slice(idOf('').length)
  return (target.startsWith('.') ? [...source, target.slice(1)] : [...source.slice(0, -1), target]).join('.')
}
