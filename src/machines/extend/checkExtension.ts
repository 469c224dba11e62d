import type { AnyStateMachine, AnyStateNode } from 'xstate'
import { checkAmount, rejectOption } from '../../policies/checkAmount'
import { isPlainObject } from '../../policies/kinds'
import { firstExtensionOf } from '../request/context'
import { runStates } from './applyExtension'
import { allTransitionsOf, eventsOf, listOf, normalize, orProceed, originsOf, transitionsOf } from './Extension'
import type { AddedState, EventTransition, Extension, Origin } from './Extension'
import { exitActions } from './implement'
import { pointTargets } from './points'

type Kind = 'guards' | 'actions' | 'delays' | 'actors'

const KINDS = ['guards', 'actions', 'delays', 'actors'] as const
const PARTS = ['context', 'reroute', 'states', 'on', 'guards', 'actions', 'delays', 'actors']
const STATE_PARTS = ['status', 'phase', 'entry', 'exit', 'on', 'after', 'always', 'invoke']
const STATUSES = ['idle', 'pending', 'success', 'error', 'cancelled']
const PHASES = ['none', 'delayed', 'running', 'streaming', 'backoff', 'paused', 'scheduled']
const EXITS = ['$proceed', '$retry', '$succeed', '$fail', '$cancel']

/** The functions of a transition, and the targets that each goes with. */
const FUNCTIONS = { args: ['$proceed', '$retry'], data: ['$succeed'], error: ['$fail'] }
const TRANSITION_PARTS = ['target', 'guard', 'actions', 'args', 'data', 'error']

function fail(problem: string): never {
  throw new TypeError(`extendMachine: ${problem}.`)
}

function checkChoice(what: string, value: unknown, choices: readonly string[]): void {
  if (choices.includes(value as string)) return
  fail(
    `${what} "${String(value)}", but ${choices.length ? `the choices are ${choices.join(', ')}` : 'none is defined'}`,
  )
}

function checkKeys(where: string, value: unknown, keys: readonly string[]): void {
  if (!isPlainObject(value)) fail(`${where} must be an object`)
  for (const key of Object.keys(value as object)) checkChoice(`${where} has the key`, key, keys)
}

/** Throws a `TypeError` that says what is wrong with an extension, and where. */
export function checkExtension(machine: AnyStateMachine, extension: Extension): void {
  if (!machine?.states?.active) rejectOption('machine', 'requestMachine or an extension of it', machine)
  checkKeys('the extension', extension, ['types', ...PARTS])
  for (const part of PARTS) {
    const value = extension[part as keyof Extension]
    if (value !== undefined && !isPlainObject(value)) rejectOption(part, 'a plain object', value)
  }
  const { reroute = {}, states = {}, on = {} } = extension
  checkKeys('"reroute"', reroute, Object.keys(pointTargets))
  checkImplementations(extension)

  for (const [name, state] of Object.entries(states)) checkState(name, state, extension)
  const sources = [
    ...Object.entries(reroute).map(
      ([point, to]) => [`"reroute.${point}"`, normalize(to).map(orProceed), point] as const,
    ),
    ...Object.entries(on).map(([event, to]) => [`"on.${event}"`, normalize(to), 'event'] as const),
  ]
  for (const [where, transitions, origin] of sources) {
    checkTransitions(where, transitions, extension, origin === 'event')
    checkRoutes(where, transitions, extension, [origin as Origin])
  }
  checkClashes(machine, extension)

  const origins = originsOf(extension)
  for (const [name, state] of Object.entries(states)) {
    const from = origins.get(name)
    if (!from) fail(`nothing leads to the state "${name}". Name it in "reroute" or in a transition`)
    checkRoutes(`the state "${name}"`, transitionsOf(state), extension, from, state)
    checkForLoop(name, states)
  }
  let warn: typeof warnOfUnused | undefined
  try {
    if (process.env.NODE_ENV !== 'production') warn = warnOfUnused
  } catch {
    // With no bundler, a browser has no `process`.
  }
  warn?.(extension)
}

/** A guard or an action that nothing names is most often one that was meant to be wired up. */
function warnOfUnused(extension: Extension): void {
  const transitions = allTransitionsOf(extension)
  const ofStates = Object.values(extension.states ?? {}).flatMap(({ entry, exit }) => [entry, exit])
  const used = {
    guards: transitions.map(({ guard }) => guard),
    actions: [...transitions.map(({ actions }) => actions), ...ofStates].flat(),
  }
  for (const kind of ['guards', 'actions'] as const) {
    for (const name of Object.keys(extension[kind] ?? {})) {
      if (used[kind].includes(name)) continue
      console.warn(
        `[xstate-async-hooks] extendMachine: nothing uses "${kind}.${name}". Name it in a transition, or remove it.`,
      )
    }
  }
}

function checkImplementations(extension: Extension): void {
  for (const kind of KINDS) {
    for (const [name, value] of Object.entries(extension[kind] ?? {}) as [string, unknown][]) {
      if (typeof value === 'function') {
        if ('resolve' in value || 'check' in value) fail(`"${kind}.${name}" must be a plain function, not XState's own`)
      } else if (kind === 'delays') {
        checkAmount(`delays.${name}`, value ?? null)
      } else if (kind !== 'actors' || !(value as { transition?: unknown })?.transition) {
        rejectOption(`${kind}.${name}`, 'a function', value)
      }
    }
  }
}

function checkNames(where: string, kind: Kind, names: unknown, extension: Extension): void {
  for (const name of listOf(names)) {
    if (typeof name === 'function') fail(`${where} holds a function. Put it in "${kind}", and give its name here`)
    checkChoice(`${where} names the ${kind.slice(0, -1)}`, name, Object.keys(extension[kind] ?? {}))
  }
}

function checkState(name: string, state: AddedState, extension: Extension): void {
  const where = `the state "${name}"`
  if (!/^[^$#.][^.]*$/.test(name)) fail(`the name of ${where} must hold no dot, and not begin with $ or #`)
  checkKeys(where, state, STATE_PARTS)
  const { status, phase, entry, exit, after = {}, always, invoke } = state
  checkChoice(`${where} has the status`, status, STATUSES)
  checkChoice(`${where} has the phase`, phase, PHASES)
  checkNames(where, 'actions', [...listOf(entry), ...listOf(exit)], extension)
  for (const delay of Object.keys(after)) if (!(+delay >= 0)) checkNames(where, 'delays', delay, extension)
  if (invoke) {
    checkKeys(`"invoke" of ${where}`, invoke, ['src', 'onDone', 'onError'])
    checkNames(where, 'actors', [invoke.src], extension)
    if (!invoke.onDone) fail(`"invoke" of ${where} needs an "onDone"`)
  }
  checkTransitions(where, transitionsOf(state), extension)
  if (normalize(always).some(({ target }) => !target))
    fail(`"always" of ${where} needs a target, or it would never end`)
}

function checkTransitions(
  where: string,
  transitions: EventTransition[],
  extension: Extension,
  isEvent?: boolean,
): void {
  for (const transition of transitions) {
    checkKeys(`a transition of ${where}`, transition, [...TRANSITION_PARTS, ...(isEvent ? ['from'] : [])])
    const { target, guard, actions, from } = transition
    if ('target' in transition) {
      checkChoice(`${where} has the target`, target, [...Object.keys(extension.states ?? {}), ...EXITS])
    }
    checkNames(where, 'guards', guard === undefined ? [] : [guard], extension)
    checkNames(where, 'actions', actions, extension)
    for (const name of listOf(from)) checkChoice(`${where} comes from`, name, runStates)
    for (const [name, targets] of Object.entries(FUNCTIONS)) {
      const value = transition[name as keyof typeof FUNCTIONS]
      if (value === undefined) continue
      if (typeof value !== 'function') fail(`"${name}" in ${where} must be a function of the scope`)
      if (!targets.includes(target as string)) fail(`"${name}" in ${where} needs the target ${targets.join(' or ')}`)
    }
  }
}

/** A run is left only by ending it, and only a call begins one: otherwise a promise would never settle. */
function checkRoutes(
  where: string,
  transitions: EventTransition[],
  { states = {} }: Extension,
  origins: Origin[],
  state?: AddedState,
): void {
  const isAtRest = state ? state.status !== 'pending' : origins[0] === 'end'
  for (const { target, from, args } of transitions) {
    if (!target) continue
    const status = states[target]?.status ?? 'pending'
    const refuse = (why: string): never => fail(`${where} cannot go to "${target}": ${why}`)
    if (target === '$proceed') {
      if (args && (isAtRest || origins.includes('success'))) refuse('no attempt follows, so "args" would be lost')
      if (isAtRest) continue
      if (origins.includes('event')) refuse('an event leads there, so no point waits. Use $retry')
      if (origins.length > 1) refuse(`both ${origins.join(' and ')} lead there. Give each point a state of its own`)
    } else if (isAtRest) {
      if (status === 'pending') refuse('no run is under way')
      if (state && status !== state.status) refuse('its status is another')
    } else if (status !== 'pending') {
      if (state || from || origins[0] !== 'event') refuse('a run is under way. End it with $succeed, $fail or $cancel')
    } else if (target === '$retry' && origins.includes('start')) {
      refuse('no attempt has been made. Use $proceed')
    }
  }
}

function checkForLoop(start: string, states: Record<string, AddedState>): void {
  const seen = new Set<string | undefined>()
  for (let name: string | undefined = start; name && !seen.has(name);) {
    seen.add(name)
    const first: EventTransition | undefined = normalize(states[name]?.always)[0]
    name = first?.guard ? undefined : first?.target
    if (name === start) fail(`"always" leads from the state "${start}" back to it, with no guard`)
  }
}

function checkClashes(machine: AnyStateMachine, extension: Extension): void {
  const check = (what: string, names: Iterable<string>, isTaken: (name: string) => boolean): void => {
    for (const name of names) if (isTaken(name)) fail(`the chart already has the ${what} "${name}". Rename yours`)
  }
  const keysOf = (node: AnyStateNode): string[] => [node.key, ...Object.values(node.states).flatMap(keysOf)]
  const stateNames = keysOf(machine.root)
  const isJunction = (name: string): boolean =>
    /^(retrying|~accepting|(start|attempt|failure|~success|end)Point\d*)$/.test(name)
  const reserved = {
    guards: { isDetached: true, '~hasThrown': true },
    actions: { ...exitActions, noteNextRun: true },
    delays: {},
    actors: {},
  }

  check('state', Object.keys(extension.states ?? {}), (name) => stateNames.includes(name) || isJunction(name))
  // A wildcard would take the chart's own events too.
  check('event', eventsOf(extension), (name) => machine.events.includes(name) || /^xstate\.|\*/.test(name))
  check('context field', Object.keys(extension.context ?? {}), (name) =>
    Object.hasOwn(firstExtensionOf(machine) ?? {}, name),
  )
  for (const kind of KINDS) {
    const taken = { ...machine.implementations[kind], ...reserved[kind] }
    check(kind.slice(0, -1), Object.keys(extension[kind] ?? {}), (name) => Object.hasOwn(taken, name))
  }
}
