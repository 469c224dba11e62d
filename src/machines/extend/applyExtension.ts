// Writes an extension's states and transitions into a copy of a chart.
import { and, createMachine, type AnyStateMachine } from 'xstate'
import { firstExtensionOf, hasWaitingCall } from '../request/context'
import type { Status } from '../request/state'
import { allTransitionsOf, delayBeforeAttempt, listOf, mapValues, normalize, originsOf, orProceed } from './Extension'
import type { AddedState, EventTransition, Extension, ExtensionScope, Origin, Point, Transitions } from './Extension'
import { argsOf, createScopeOf, implement, toAction } from './implement'
import type { ContextField, FunctionName, MachineImplementations, MachineScope } from './implement'
import { headOf, idOf, interpose, nodeAt, pointTargets, retarget, type Node } from './points'

/** Where an added event may interrupt a run. Added states are left out, so that it cannot skip another extension. */
export const runStates: readonly string[] = ['running', 'streaming', 'backoff', 'paused']

interface Source {
  origins: readonly Origin[]
  /** The added state that the transition leaves, if it leaves one. */
  name?: string
}

/** Adds the action that calls a function of a transition, and returns its name. */
type AddAction = (name: FunctionName, compute: (scope: ExtensionScope) => unknown) => string

/** `extendMachine` without its checks, which the library's own extensions need not ship. */
export function applyExtension(
  machine: AnyStateMachine,
  extension: Extension,
  field: ContextField = 'extension',
): AnyStateMachine {
  const createBaseContext = machine.config.context as (scope: unknown) => object
  const inherited = firstExtensionOf(machine)
  const first = { extension: inherited, [field]: { ...(field === 'extension' && inherited), ...extension.context } }
  const context = Object.assign((scope: unknown) => ({ ...createBaseContext(scope), ...first }), first)

  const scopeOf = createScopeOf(extension, field)
  const implementations = mapValues({ ...implement(extension, field, scopeOf) }, (own, kind) => ({
    ...own,
    // What `provide` has put in place of an exit's action stays.
    ...machine.implementations[kind as keyof MachineImplementations],
  })) as unknown as MachineImplementations
  const { actions, guards } = implementations
  const chart = extendChart(machine.config as Node, extension, guards, (kind, compute) => {
    let name = `~${kind}`
    for (let n = 2; name in actions; n++) name = `~${kind}${n}`
    actions[name] = toAction(kind, compute, scopeOf)
    return name
  })
  return createMachine({ ...chart, context } as object, implementations as object)
}

/** A copy of `base` with an extension's states and transitions. It adds the guards that it needs to `guards`. */
function extendChart(
  base: Node,
  extension: Extension,
  guards: MachineImplementations['guards'],
  addAction: AddAction,
): Node {
  const { reroute = {}, states = {}, on = {}, actors = {} } = extension
  const points = Object.keys(reroute) as Point[]
  const chart = points.reduce(
    interpose,
    retarget(base, [], (target) => target),
  )
  const origins = originsOf(extension)
  const maySucceed = allTransitionsOf(extension).some(({ target }) => target === '$succeed')
  const statusOf = (name = ''): Status => states[name]?.status ?? 'pending'
  const isResting = (name?: string): boolean => statusOf(name) !== 'pending'
  const head = (point: Point): string => idOf(headOf(chart, point))
  const leaveIfOutdated = { guard: 'isOutdated', target: head('end'), actions: 'supersedeRun' }
  const failIfThrown = { guard: '~hasThrown', target: head('end'), actions: 'failRun' }

  /** The path of a junction, which is added unless an earlier transition has needed it. */
  function junction(path: string, always: object[]): string {
    nodeAt(chart, path).always ??= always
    return path
  }

  const retrying = (): string =>
    junction('active.retrying', [
      leaveIfOutdated,
      { guard: 'mustWaitForOnline', target: 'paused', actions: '~forgetResult' },
      { target: head('attempt'), actions: '~forgetResult' },
    ])

  const accepting = (): string =>
    junction(pointTargets.success, [
      failIfThrown,
      { guard: 'overlapsLayer', target: 'awaitingLayers', actions: 'dropResult' },
      { target: head('end'), actions: '~acceptResult' },
    ])

  function convert(transition: EventTransition, { origins, name }: Source): object {
    const { target, guard, args, data = ({ result }) => result, error } = transition
    const actions = listOf(transition.actions)
    const to = (path: string, ...more: string[]): object => ({
      guard,
      target: idOf(path),
      actions: [...actions, ...more],
    })
    /** The way to a state that leads to an attempt. */
    const send = (path: string, ...more: string[]): object => {
      if (!args) return to(path, ...more)
      // A read that is made again after a layer passes `start` again, and must not get these args as its own.
      if (origins.includes('start')) nodeAt(chart, 'active.awaitingLayers').exit = '~forgetArgs'
      const check = junction(path.replace('.', '.~argsFor_'), [failIfThrown, { target: idOf(path) }])
      return to(check, addAction('args', args), ...more)
    }

    const end = headOf(chart, 'end')
    switch (target) {
      case undefined:
        return { guard, actions }
      case '$cancel':
        return to(end, 'cancelRun')
      case '$fail':
        return to(end, error ? addAction('error', error) : 'chooseFailure', 'failRun')
      case '$succeed':
        return to(accepting(), addAction('data', data))
      case '$retry':
        return send(retrying(), ...(origins.every((origin) => origin === 'failure') ? ['forgiveFailure'] : []))
      case '$proceed':
        if (!isResting(name)) return send(headOf(base, origins[0] as Point))
        return to(origins.includes('end') ? headOf(base, 'end') : 'settling', 'requestPoll')
    }
    const reenter = target === name
    if (!isResting(target)) return { ...to(`active.${target}`), reenter }
    return { ...to(`settled.${target}`), guard: restGuard(statusOf(target), guard), reenter }
  }

  /** A state that showed `success` to a request that has none would make the types of `data` a lie. */
  function restGuard(status: Status, guard: string | undefined): string {
    const restsOn = `restsOn ${status}`
    guards[restsOn] ??= ({ context }) => context.status === status && !context.isDetached && !hasWaitingCall(context)
    if (guard === undefined) return restsOn
    // By name, so that `provide` can replace it.
    const name = `${guard}, ${restsOn}`
    guards[name] ??= and([restsOn, guard])
    return name
  }

  function toNode(state: AddedState, name: string): Node {
    const { status, phase, invoke } = state
    const source = { name, origins: origins.get(name) ?? [] }
    const all = (transitions: Transitions | undefined): object[] =>
      normalize(transitions).map((transition) => convert(transition, source))
    const resting = isResting(name)
    const delay = delayBeforeAttempt(state, source.origins)
    /** XState ends an actor whose child's error no transition takes. */
    const unhandledError = (): object[] => {
      if (normalize(invoke?.onError).some(({ guard }) => !guard)) return []
      return all(resting ? { target: '$proceed', actions: 'reportError' } : '$fail')
    }
    return {
      meta: { status, phase },
      entry: [
        ...(maySucceed && !resting ? ['~holdRun'] : []),
        ...listOf(state.entry),
        ...(delay ? [{ type: 'noteNextRun', params: { delay } }] : []),
      ],
      exit: [...listOf(state.exit), ...(delay ? ['clearNextRun'] : [])],
      // A poll is planned when the state is left, or it would end the state at once.
      on: { ...mapValues(state.on ?? {}, all), ...(resting && { 'poll.plan': {} }) },
      after: state.after && mapValues(state.after, all),
      always: [resting ? { guard: 'isDetached', target: idOf('settling') } : leaveIfOutdated, ...all(state.always)],
      invoke: invoke && {
        id: invoke.src,
        src: invoke.src,
        input: ({ context, event }: MachineScope) =>
          typeof actors[invoke.src] === 'function' ? { context, event } : argsOf(context),
        onDone: all(invoke.onDone),
        onError: [...all(invoke.onError), ...unhandledError()],
      },
    }
  }

  function addEventTransition(event: string, { from, ...transition }: EventTransition): void {
    const { target } = transition
    const interrupts = !!target && !isResting(target)
    const actions = [...listOf(transition.actions), ...(interrupts ? ['abortAttempt'] : [])]
    const added = convert({ ...transition, actions }, { origins: ['event'] })
    let paths = listOf<string>(from ?? (interrupts ? runStates : undefined)).map((name) => `active.${name}`)
    if (!from && (target === '$cancel' || target === '$fail' || target === '$succeed')) paths = ['active']
    if (isResting(target)) paths = [statusOf(target) === 'idle' ? 'idle' : 'settled']
    for (const node of paths.length ? paths.map((path) => nodeAt(chart, path)) : [chart]) {
      node.on = { ...node.on, [event]: [...listOf(node.on?.[event]), added] }
    }
  }

  for (const point of points) {
    const transitions = normalize(reroute[point]).map(orProceed)
    if (transitions.every(({ guard, target }) => guard || isResting(target))) transitions.push({ target: '$proceed' })
    nodeAt(chart, headOf(chart, point)).always = transitions.map((each) => convert(each, { origins: [point] }))
  }
  for (const [name, state] of Object.entries(states)) {
    Object.assign(nodeAt(chart, `${isResting(name) ? 'settled' : 'active'}.${name}`), toNode(state, name))
  }
  for (const [event, transitions] of Object.entries(on)) {
    for (const transition of normalize(transitions)) addEventTransition(event, transition)
  }
  if (points.includes('success')) accepting()
  return chart
}
