import type { Point } from './Extension'
import { listOf } from './transitions'

/** A state of a chart, as the plain data that XState takes. */
export interface Node {
  states?: Record<string, Node>
  on?: Record<string, unknown>
  after?: Record<string, unknown>
  always?: unknown
  invoke?: { onDone?: unknown; onError?: unknown; [other: string]: unknown }
  [other: string]: unknown
}

/** Where each point leads in the chart as it comes. */
export const pointTargets: Record<Point, string> = {
  start: 'active.starting',
  attempt: 'active.running',
  failure: 'active.failing',
  end: 'settling',
}

export const idOf = (path: string): string => `#request.${path}`

export function nodeAt(chart: Node, path: string): Node | undefined {
  return path.split('.').reduce<Node | undefined>((node, key) => node?.states?.[key], chart)
}

/** The path of the nth junction that extensions have put before a point. The 0th is the point itself. */
function junctionPath(point: Point, n: number): string {
  return n ? `${point === 'end' ? '' : 'active.'}${point}Point${n > 1 ? n : ''}` : pointTargets[point]
}

function countJunctions(chart: Node, point: Point): number {
  let count = 0
  while (nodeAt(chart, junctionPath(point, count + 1))) count++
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
  // Only the ways to `settling` that come from `active` end a run.
  const copy = retarget(chart, [], (target, source) =>
    target === head && (point !== 'end' || source[0] === 'active') ? junction : target,
  )
  const parent = point === 'end' ? copy : copy.states!.active!
  parent.states![junction.split('.').at(-1)!] = {}
  return copy
}

/** A deep copy of a state, in which each target is absolute and has been through `change`. */
export function retarget(node: Node, path: string[], change: (target: string, source: string[]) => string): Node {
  const copyTransitions = (transitions: unknown): unknown =>
    transitions &&
    listOf(transitions as { target?: string }).map((transition) => {
      const { target } = transition
      return target ? { ...transition, target: idOf(change(absolute(target, path), path)) } : transition
    })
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

export function mapValues<V, R>(record: Record<string, V>, map: (value: V, key: string) => R): Record<string, R> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]))
}

function absolute(target: string, source: string[]): string {
  if (target.startsWith('#')) return target.slice(idOf('').length)
  return (target.startsWith('.') ? [...source, target.slice(1)] : [...source.slice(0, -1), target]).join('.')
}
