import type { AnyMachineSnapshot, AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate'
import { getAdjacencyMap, getStateNodes } from 'xstate/graph'

/** Every duration in a model is this long, so one jump of the clock ends any wait. */
export const WAIT = 100

/** A snapshot, with the time and the timers that an actor would hold beside it. */
export interface World {
  snapshot: AnyMachineSnapshot
  context: any
  /** The active leaf, such as `active.running`. */
  path: string
  now: number
  timers: Record<string, any>
  key?: string
  /** The moves that first led here. */
  trail?: { name: string; before: World['trail'] }
}

/** An event for the chart, or, with none, only the passing of time. */
export interface Move {
  name: string
  event?: any
  timer?: string
}

export interface Model {
  name: string
  machine: AnyStateMachine
  input?: unknown
  /** The walk sets this to the time of the world that it is in. */
  clock?: { now: number }
  /** For a chart whose actions write to the objects that it is sent: copies of them, for one move. */
  copy?(snapshot: AnyMachineSnapshot, event: any): [AnyMachineSnapshot, any]
  /** Worlds with one key count as one, so it must hold all that a guard can tell apart. */
  keyOf(world: World): unknown
  /** What can happen, besides a timer firing. */
  movesOf(world: World): Move[]
  /** What must hold in each world, by name. `after` gives the world that a move leads to, if it is on offer. */
  rules(world: World, after: (move: string) => World | undefined): Record<string, boolean>
  isAtRest(world: World): boolean
  /** Whether this move comes by itself sooner or later, with no call from the user. Timers always do. */
  isInevitable(move: string): boolean
}

export const move = (type: string, fields?: object, name = type): Move => ({ name, event: { type, ...fields } })

const nodesOf = (machine: AnyStateMachine): AnyStateNode[] => [machine.root, ...getStateNodes(machine.root)]

const transitionsOf = (node: AnyStateNode) => [...node.transitions.values(), node.always ?? []].flat()

function labelOf({ source, eventType, guard }: AnyTransitionDefinition): string {
  return `${source.id}: ${eventType || 'always'}${guard ? ` [${(guard as any).type ?? guard}]` : ''}`
}

function pathOf(value: any): string {
  return typeof value === 'string' ? value : Object.entries(value).map(([key, rest]) => `${key}.${pathOf(rest)}`)[0]
}

function trailOf({ trail }: World): string {
  const names = []
  for (; trail; trail = trail.before) names.unshift(trail.name)
  return names.join(', ') || 'the start'
}

/** The chart as logic whose snapshots are worlds. No effect runs: timers are only noted. */
function logicOf({ machine, input, copy, clock = { now: 0 } }: Model, onMicrostep, onThrow): any {
  let timers: World['timers']
  let scope: any
  const actionExecutor = ({ type, params }: any) => {
    if (type === 'xstate.raise' && params.delay !== undefined) timers[params.id] = params.event
    if (type === 'xstate.cancel') delete timers[params.sendId]
  }
  const worldOf = (snapshot: AnyMachineSnapshot, trail?: World['trail']): World => {
    if (snapshot.status === 'error') throw snapshot.error
    return { snapshot, context: snapshot.context, path: pathOf(snapshot.value), now: clock.now, timers, trail }
  }
  return {
    getInitialSnapshot(given: any) {
      given.system.inspect((event: any) => event.type === '@xstate.microstep' && onMicrostep(event))
      scope = { ...given, actionExecutor }
      timers = {}
      return worldOf(machine.getInitialSnapshot(scope, input))
    },
    transition(world: World, { name, event, timer }: Move) {
      timers = { ...world.timers }
      if (timer) delete timers[timer]
      clock.now = world.now + (timer || !event ? WAIT : 0)
      const trail = { name, before: world.trail }
      try {
        const [snapshot, sent] = copy?.(world.snapshot, event) ?? [world.snapshot, event]
        return worldOf(event ? machine.transition(snapshot, sent, scope) : snapshot, trail)
      } catch (error) {
        onThrow(error, { ...world, trail })
        return world
      }
    },
  }
}

/** Walks every world of each model of one chart, and checks the rules in each. Timers fire in any order. */
export function walk(models: Model[]) {
  const taken = new Set<AnyTransitionDefinition>()
  const entered = new Set<string>()
  const broken = new Map<string, string>()
  let worlds = 0
  let moves = 0

  for (const model of models) {
    const keyOf = (world: World): string =>
      (world.key ??= `${world.path} ${Object.keys(world.timers).sort()} ${model.keyOf(world)}`)
    const note = (rule: string, world: World) =>
      broken.has(rule) || broken.set(rule, `${rule}: ${model.name}, in ${world.path}, after ${trailOf(world)}`)
    const timersOf = ({ timers }: World) =>
      Object.entries(timers).map(([timer, event]) => ({ name: `timer ${timer}`, event, timer }))
    const onMicrostep = ({ _transitions, snapshot }) => {
      for (const transition of _transitions) taken.add(transition)
      entered.add(`${model.machine.id}.${pathOf(snapshot.value)}.`)
    }
    const logic = logicOf(model, onMicrostep, (error, world) => note(`does not throw (${error})`, world))
    const graph: Record<string, { state: World; transitions: Record<string, { state: World }> }> = getAdjacencyMap(
      logic,
      {
        events: (world: any) => [...model.movesOf(world), ...timersOf(world)],
        serializeState: keyOf,
        serializeEvent: ({ name }: any) => name,
        limit: 2_000_000,
      } as any,
    ) as any

    const comesFrom = new Map<string, string[]>(Object.keys(graph).map((key) => [key, []]))
    const comesToRest = new Set<string>()
    for (const [key, { state, transitions }] of Object.entries(graph)) {
      worlds++
      entered.add(`${model.machine.id}.${state.path}.`)
      const rules = model.rules(state, (name) => transitions[name]?.state)
      for (const rule in rules) if (!rules[rule]) note(rule, state)
      if (model.isAtRest(state)) comesToRest.add(key)
      for (const name in transitions) {
        moves++
        if (name.startsWith('timer ') || model.isInevitable(name))
          comesFrom.get(keyOf(transitions[name].state)).push(key)
      }
    }
    for (const key of comesToRest) for (const earlier of comesFrom.get(key)) comesToRest.add(earlier)
    for (const key in graph) if (!comesToRest.has(key)) note('is not stuck', graph[key].state)
  }

  const nodes = nodesOf(models[0].machine)
  const transitions = nodes.flatMap(transitionsOf).map(labelOf)
  const takenLabels = new Set([...taken].map(labelOf))
  return {
    broken: [...broken.values()],
    neverEntered: nodes.map(({ id }) => id).filter((id) => ![...entered].some((leaf) => leaf.startsWith(`${id}.`))),
    neverTaken: transitions.filter((label) => !takenLabels.has(label)),
    counts: { states: nodes.length - 1, transitions: transitions.length, models: models.length, worlds, moves },
  }
}
