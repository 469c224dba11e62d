import { and } from 'xstate'
import { hasWaitingCall } from '../request/context'
import type { AddedState, EventTransition, Extension, Point, Transitions } from './Extension'
import { argsOf, type MachineImplementations, type MachineScope } from './implement'
import { headOf, idOf, interpose, mapValues, nodeAt, retarget, type Node } from './points'
import { delayBeforeAttempt, listOf, normalize, originsOf, type Origin } from './transitions'

/** Where an added event may interrupt a run. Added states are left out, so that it cannot skip another extension. */
export const runStates: readonly string[] = ['running', 'streaming', 'backoff', 'paused']

interface Source {
  origins: readonly Origin[]
  /** The added state that the transition leaves, if it leaves one. */
  name?: string
}

/** A copy of `base` with an extension's states and transitions. It adds the guards that it needs to `guards`. */
export function extendChart(base: Node, extension: Extension, guards: MachineImplementations['guards']): Node {
  const { reroute = {}, states = {}, on = {}, actors = {} } = extension
  const points = Object.keys(reroute) as Point[]
  const chart = points.reduce(
    interpose,
    retarget(base, [], (target) => target),
  )
  const origins = originsOf(extension)
  const isResting = (name?: string): boolean => !!name && (states[name]?.status ?? 'pending') !== 'pending'
  const head = (point: Point): string => idOf(headOf(chart, point))

  function convert({ target, guard, actions: own }: EventTransition, source: Source): object[] {
    const actions = listOf(own)
    const to = (id: string, ...more: string[]): object[] => [{ guard, target: id, actions: [...actions, ...more] }]
    if (!target) return [{ guard, actions }]
    if (target === '$cancel') return to(head('end'), 'cancelRun')
    if (target === '$fail') return to(head('end'), 'chooseFailure', 'failRun')
    if (target === '$retry') {
      if (source.origins.every((origin) => origin === 'failure')) actions.push('forgiveFailure')
      return to(idOf('active.retrying'))
    }
    if (target === '$proceed') {
      if (!isResting(source.name)) return to(idOf(headOf(base, source.origins[0] as Point)))
      return to(idOf(source.origins.includes('end') ? headOf(base, 'end') : 'settling'), 'requestPoll')
    }
    const reenter = target === source.name
    if (!isResting(target)) return [{ guard, target: idOf(`active.${target}`), actions, reenter }]
    return [{ guard: restGuard(states[target]!, guard), target: idOf(`settled.${target}`), actions, reenter }]
  }

  /** A state that showed `success` to a request that has none would make the types of `data` a lie. */
  function restGuard({ status }: AddedState, guard: string | undefined): string {
    const restsOn = `restsOn ${status}`
    guards[restsOn] = ({ context }) => context.status === status && !context.isDetached && !hasWaitingCall(context)
    if (guard === undefined) return restsOn
    // By name, so that `provide` can replace it.
    const name = `${guard}, ${restsOn}`
    guards[name] = and([restsOn, guard])
    return name
  }

  function toNode(state: AddedState, name: string): Node {
    const { status, phase, entry, exit, invoke } = state
    const source = { name, origins: origins.get(name)! }
    const all = (transitions: Transitions | undefined): object[] =>
      normalize(transitions).flatMap((transition) => convert(transition, source))
    const resting = isResting(name)
    const leave = resting
      ? { guard: 'isDetached', target: idOf('settling') }
      : { guard: 'isOutdated', target: head('end'), actions: 'supersedeRun' }
    const delay = delayBeforeAttempt(state, source.origins)
    return {
      meta: { status, phase },
      entry: delay ? [...listOf(entry), { type: 'noteNextRun', params: { delay } }] : entry,
      exit: delay ? [...listOf(exit), 'clearNextRun'] : exit,
      // A poll is planned when the state is left, or it would end the state at once.
      on: { ...mapValues(state.on ?? {}, all), ...(resting && { 'poll.plan': {} }) },
      after: state.after && mapValues(state.after, all),
      always: [leave, ...all(state.always)],
      invoke: invoke && {
        id: invoke.src,
        src: invoke.src,
        input: ({ context, event }: MachineScope) =>
          typeof actors[invoke.src] === 'function' ? { context, event } : argsOf(context),
        onDone: all(invoke.onDone),
        onError: [...all(invoke.onError), ...unhandledError(invoke.onError)],
      },
    }

    /** XState ends an actor whose child's error no transition takes. */
    function unhandledError(onError: Transitions | undefined): object[] {
      if (normalize(onError).some(({ guard }) => !guard)) return []
      return all(resting ? { target: '$proceed', actions: 'reportError' } : '$fail')
    }
  }

  function addEventTransition(event: string, { from, ...transition }: EventTransition): void {
    const { target } = transition
    const interrupts = !!target && !isResting(target)
    const actions = [...listOf(transition.actions), ...(interrupts ? ['abortAttempt'] : [])]
    const added = convert({ ...transition, actions }, { origins: ['event'] })
    let paths = listOf<string>(from ?? (interrupts ? runStates : undefined)).map((name) => `active.${name}`)
    if (!from && (target === '$cancel' || target === '$fail')) paths = ['active']
    if (isResting(target)) paths = [states[target!]!.status === 'idle' ? 'idle' : 'settled']
    for (const node of paths.length ? paths.map((path) => nodeAt(chart, path)!) : [chart]) {
      node.on = { ...node.on, [event]: [...listOf(node.on?.[event]), ...added] }
    }
  }

  for (const point of points) {
    const transitions = normalize(reroute[point]).map((transition) => ({ target: '$proceed', ...transition }))
    if (transitions.every(({ guard, target }) => guard || isResting(target))) transitions.push({ target: '$proceed' })
    nodeAt(chart, headOf(chart, point))!.always = transitions.flatMap((each) => convert(each, { origins: [point] }))
  }
  for (const [name, state] of Object.entries(states)) {
    nodeAt(chart, isResting(name) ? 'settled' : 'active')!.states![name] = toNode(state, name)
  }
  for (const [event, transitions] of Object.entries(on)) {
    for (const transition of normalize(transitions)) addEventTransition(event, transition)
  }
  if (JSON.stringify([reroute, states, on]).includes('"$retry"')) {
    nodeAt(chart, 'active')!.states!.retrying ??= {
      always: [{ guard: 'mustWaitForOnline', target: 'paused' }, { target: head('attempt') }],
    }
  }
  guards.isDetached = ({ context }) => !!context.isDetached
  return chart
}
