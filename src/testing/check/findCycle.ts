import type { RequestContext } from '../../machines/request/context'
import { stepsOf, type Move } from './model'
import type { RequestWorld } from './requestModel'
import { isAnswer } from './usageModel'
import type { Node, Walk } from './Walk'

/** A cycle has no end if it still goes on after so many rounds. */
const ROUNDS = 1000

type RequestNode = Node<RequestContext>

/** The steps to a cycle, and those of one round. */
export interface Cycle {
  readonly steps: readonly string[]
  readonly round: readonly string[]
}

const takesNoWait = (move: Move): boolean => isAnswer(move) || move.timer?.delay === 0

/** The first cycle of attempts with no wait and no end. */
export function findCycle(walk: Walk<RequestContext>): Cycle | undefined {
  const tried = new Set<string>()
  for (const node of walk.nodes) {
    if (node.world.path !== 'active.running') continue
    for (const { move, to } of node.edges) {
      const id = `${node.shape} ${move.name}`
      const back = takesNoWait(move) && !tried.has(id) && stepsToShape(to, node.shape)
      if (!back) continue
      tried.add(id)
      const round = [move.name, ...back]
      if (neverEnds(walk, node.world, round)) return shorten(stepsOf(node.world.trail), round)
    }
  }
}

/** The shortest way to a world of this shape that takes no wait. */
function stepsToShape(start: RequestNode, shape: string): string[] | undefined {
  const ways = new Map<RequestNode, string[]>([[start, []]])
  for (const [node, steps] of ways) {
    if (node.shape === shape) return steps
    for (const { move, to } of node.edges) if (takesNoWait(move) && !ways.has(to)) ways.set(to, [...steps, move.name])
  }
}

/** Worlds of one shape differ in their counters, and one of those may end the cycle. So this goes round it for real. */
function neverEnds({ simulation }: Walk<RequestContext>, world: RequestWorld, round: readonly string[]): boolean {
  for (let count = 0; count < ROUNDS; count++) {
    for (const step of round) {
      const move = simulation.movesOf(world).find(({ name }) => name === step)
      if (!move) return false
      world = simulation.make(world, move)
    }
  }
  return true
}

/** The walk sees a cycle only once its counters have grown, so the last steps to it may be rounds of it already. */
function shorten(steps: string[], round: string[]): Cycle {
  while (steps.at(-1) === round.at(-1)) round = [...steps.splice(-1), ...round.slice(0, -1)]
  return { steps, round }
}
