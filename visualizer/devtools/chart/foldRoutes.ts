import type { AnyStateMachine, AnyStateNode } from 'xstate'
import { requestMachine } from '../../../src/machines/request/machine'
import { tellingGuards, usualExits, type FoldRules, type KnownAction, type KnownGuard, type Verdict } from './foldRules'
import { allRoutes, indexIn, type Route, type Step } from './routes'
import {
  baseStateOf,
  choicesOf,
  entryOf,
  isAdded,
  isJunction,
  isWithin,
  nameOf,
  onlySwallows,
  statesOf,
  targetOf,
  triggerOf,
  type Transition,
} from './structure'

/**
 * The routes that matter to one request: the usual ones for its options, all that an extension has added, and any
 * other that it has lately taken. Junctions are drawn through wherever their exit is known.
 */
export function foldRoutes(
  machine: AnyStateMachine,
  rules: FoldRules,
  ways: readonly (readonly Step[])[],
  current: readonly AnyStateNode[],
): Route[] {
  const routes: Route[] = []
  const reached = new Set<AnyStateNode>()
  const usual = usualRoutes(machine, rules)

  const add = (route: Route): void => {
    routes.push(route)
    reach(route.source)
    if (route.target) reach(route.target)
  }
  const reach = (state: AnyStateNode): void => {
    if (reached.has(state)) return
    reached.add(state)
    if (state.parent) reach(state.parent)
    usual.filter(({ source }) => source === state).forEach(add)
  }

  for (const state of [entryOf(machine.root), ...current]) reach(state)
  // Code of the user's own may lead into an added state, in a way that no option tells of.
  statesOf(machine.root).filter(isAdded).filter(isResting).forEach(reach)
  for (const way of ways) {
    if (!routes.some((route) => indexIn(way, route) === 0) || !reached.has(endOf(way))) add(routeOf(way))
  }
  const layerRoutes = allRoutes(machine).filter(isLayerRoute)
  return rules.hasLayers || routes.some(isLayerRoute) ? [...routes, ...layerRoutes] : routes
}

export function isLayerRoute({ source, target, trigger }: Route): boolean {
  return !source.parent && !target && trigger.startsWith('layer.')
}

function usualRoutes(machine: AnyStateMachine, rules: FoldRules): Route[] {
  return statesOf(machine.root).flatMap((state) =>
    choicesOf(state).flatMap((choices) =>
      possibleOf(choices, rules).flatMap((transition) =>
        homesOf(transition, rules).flatMap((source) =>
          followJunctions([transition], rules).map((transitions) => toRoute(source, transitions, rules.callEvent)),
        ),
      ),
    ),
  )
}

/** The choices that may be taken, up to the first that surely is. */
function possibleOf(choices: readonly Transition[], rules: FoldRules): Transition[] {
  const possible = choices.filter((choice) => verdictOf(choice, rules) !== 'never')
  const sure = possible.findIndex((choice) => verdictOf(choice, rules) === 'always')
  return sure < 0 ? possible : possible.slice(0, sure + 1)
}

function verdictOf({ guard, source }: Transition, rules: FoldRules): Verdict {
  if (!guard) return 'always'
  const name = nameOf(guard) as KnownGuard
  if (isJunction(source) && ['hasSucceeded', 'hasFailed', 'wasCancelled'].includes(name)) return 'sometimes'
  return rules.guards[name] ?? (isOwnGuard(name) && !isAdded(source) ? 'never' : 'sometimes')
}

/** The states to draw a transition from. With none, it is folded. */
function homesOf(transition: Transition, rules: FoldRules): AnyStateNode[] {
  const { source, eventType } = transition
  if (onlySwallows(transition)) return []
  if (isAdded(source) || !eventType || eventType.startsWith('xstate.')) return [source]
  const homes = rules.events[source.path.join('.')]?.[eventType]
  if (Array.isArray(homes)) {
    const states = statesOf(source)
    // `cancel` holds in an added state too, and it is the way out that the user did not write.
    const added = eventType === 'cancel' ? states.filter((state) => isAdded(state) && isCancellable(state)) : []
    return [...states.filter(({ path }) => homes.includes(path.join('.'))), ...added]
  }
  const target = targetOf(transition)
  const isNew = (target && isAdded(target) && !isJunction(target)) || !baseStateOf(source)?.transitions.has(eventType)
  return homes || (homes === undefined && isNew) ? [source] : []
}

function followJunctions(transitions: Transition[], rules: FoldRules): Transition[][] {
  const declared = targetOf(transitions.at(-1)!)
  const junction = declared && entryOf(declared)
  if (!junction || !isJunction(junction) || transitions.some(({ source }) => source === junction)) return [transitions]

  const actions = transitions.flatMap((transition) => transition.actions.map(nameOf)) as KnownAction[]
  const usualGuard = actions.map((action) => usualExits[action]).findLast(Boolean)
  const usual = junction.always!.find(({ guard }) => guard && nameOf(guard) === usualGuard)
  const exits = usual ? [usual] : possibleOf(junction.always!, rules)
  // Many ways lead to any junction but those of a failure, and each would be drawn once for every exit.
  if (exits.length > 1 && !junction.key.startsWith('fail')) return [transitions]
  return exits.flatMap((exit) => followJunctions([...transitions, exit], rules))
}

/** A handler of the root is drawn from the outermost state that it left. */
function routeOf(way: readonly Step[]): Route {
  const { from, transition, cause } = way[0]!
  const transitions = way.map((step) => step.transition)
  const end = endOf(way)
  let source = transition.source
  if (targetOf(transition) && isWithin(end, source)) {
    source = from
    while (source.parent && !isWithin(end, source.parent)) source = source.parent
  }
  return toRoute(source, transitions, cause)
}

function endOf(way: readonly Step[]): AnyStateNode {
  const { from, transition } = way.at(-1)!
  return entryOf(targetOf(transition) ?? from)
}

function toRoute(source: AnyStateNode, transitions: Transition[], cause: string): Route {
  const first = transitions[0]!
  const declared = targetOf(transitions.at(-1)!)
  // A transition that starts its own state over is written inside that state.
  const target = declared && !(source.parent && isWithin(declared, source)) ? entryOf(declared) : undefined
  let trigger = triggerOf(first)
  // A call is raised by what the user did, and that is the name to know it by.
  if (/^call\.(release|delay)$/.test(trigger)) {
    const isReleased = cause === 'delay.end' || (source.key === 'delayed' && trigger === 'call.release')
    trigger = isReleased ? 'after release' : cause
  }
  const names = transitions.flatMap(({ guard }) => (guard ? nameOf(guard) : [])) as KnownGuard[]
  const guard = names.find(
    (name) => !trigger || !(isOwnGuard(name) || name.endsWith('Slot')) || tellingGuards.includes(name),
  )
  const action = target ? undefined : first.actions.slice(0, 1).map(nameOf).join()
  return { source, target, transitions, trigger, guard, action }
}

function isResting(state: AnyStateNode): boolean {
  return state.type === 'atomic' && !isJunction(state)
}

/** One inside `active` is covered by the arrow from there. */
function isCancellable(state: AnyStateNode): boolean {
  return state.path.length === 1 && !isJunction(state) && !state.transitions.has('cancel')
}

/** Whether the request chart has this guard as it comes. An actor that started uninspected also has two shortcuts. */
function isOwnGuard(name: string): boolean {
  return name in requestMachine.implementations.guards || name === 'isPlainCall' || name === 'isPlainRun'
}
