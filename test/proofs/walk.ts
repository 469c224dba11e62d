// Our own proofs run on the walker of `checkMachine`. This adds what they ask beyond it: that all of a chart is covered.
import type { AnyStateNode, AnyTransitionDefinition } from 'xstate'
import * as model from '../../src/testing/check/model'
import { Walk, type Fault } from '../../src/testing/check/Walk'

export type Move = model.Move
export type World = model.World<any>
export type Model = model.Model<any> & { name: string }

/** Every duration in a model is this long, so one jump of the clock ends any wait. */
export const WAIT = 100

export const move = (type: string, fields?: object, name = type): Move => ({ name, event: { type, ...fields } })

const transitionsOf = (node: AnyStateNode) => [...node.transitions.values(), node.always ?? []].flat()

function labelOf({ source, eventType, guard }: AnyTransitionDefinition): string {
  return `${source.id}: ${eventType || 'always'}${guard ? ` [${(guard as any).type ?? guard}]` : ''}`
}

/** Walks every world of each model of one chart, and checks the rules in each. */
export function walk(models: Model[]) {
  const taken = new Set<string>()
  const entered = new Set<string>()
  const broken = new Map<string, string>()
  let worlds = 0
  let moves = 0

  for (const each of models) {
    const note = ({ rule, path, trail, error }: Fault) => {
      if (broken.has(rule)) return
      const steps = model.stepsOf(trail).join(', ') || 'the start'
      broken.set(rule, `${rule}${error ? ` (${error})` : ''}: ${each.name}, in ${path}, after ${steps}`)
    }
    const graph = new Walk(each)
    for (const fault of graph.explore()) note(fault)
    const stuck = graph.findStuck()
    if (stuck) note({ ...stuck, rule: 'is not stuck' })
    graph.simulation.entered.forEach(({ id }) => entered.add(`${id}.`))
    graph.simulation.taken.forEach((transition) => taken.add(labelOf(transition)))
    worlds += graph.nodes.length
    for (const { edges } of graph.nodes) moves += edges.length
  }

  const nodes = model.statesOf(models[0].machine.root)
  const transitions = nodes.flatMap(transitionsOf).map(labelOf)
  return {
    broken: [...broken.values()],
    neverEntered: nodes.map(({ id }) => id).filter((id) => ![...entered].some((leaf) => leaf.startsWith(`${id}.`))),
    neverTaken: transitions.filter((label) => !taken.has(label)),
    counts: { states: nodes.length - 1, transitions: transitions.length, models: models.length, worlds, moves },
  }
}
