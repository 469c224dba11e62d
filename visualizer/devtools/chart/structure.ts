import type { AnyMachineSnapshot, AnyStateNode, AnyTransitionDefinition, StateValue } from 'xstate'
import { requestMachine } from '../../../src/machines/request/machine'
import type { StateMeta } from '../../../src/machines/request/state'

export type Transition = AnyTransitionDefinition

export function childrenOf(state: AnyStateNode): AnyStateNode[] {
  return Object.values(state.states)
}

/** `state` and all below it, in the order of their definition. */
export function statesOf(state: AnyStateNode): AnyStateNode[] {
  return [state, ...childrenOf(state).flatMap(statesOf)]
}

/** A state's transitions, in lists of which the first with a passing guard is taken. Eventless ones come last. */
export function choicesOf(state: AnyStateNode): Transition[][] {
  return [...state.transitions.values(), state.always ?? []].filter((choices) => choices.length)
}

/** The transitions that can be taken in a state: its own, and then those of outer states that none of them overrides. */
export function transitionsIn(state: AnyStateNode): Transition[] {
  const own = choicesOf(state).flat()
  const isOverridden = (outer: Transition): boolean =>
    own.some(({ eventType, guard }) => eventType === outer.eventType && !guard)
  return [...own, ...(state.parent ? transitionsIn(state.parent) : []).filter((outer) => !isOverridden(outer))]
}

export function targetOf(transition: Transition): AnyStateNode | undefined {
  return transition.target?.[0]
}

/** Whether `state` is `outer`, or inside it. */
export function isWithin(state: AnyStateNode | undefined, outer: AnyStateNode): boolean {
  return !!state && (state === outer || isWithin(state.parent, outer))
}

/** The innermost state that entering `state` leads to. */
export function entryOf(state: AnyStateNode): AnyStateNode {
  return state.type === 'compound' ? entryOf(state.initial.target[0]!) : state
}

/** A state that the chart passes through and never rests in: one of its eventless transitions has no guard. */
export function isJunction(state: AnyStateNode): boolean {
  return state.type === 'atomic' && !!state.always?.some((transition) => !transition.guard && transition.target)
}

/** A transition that does nothing: it is there to keep an event from those that follow it. */
export function onlySwallows(transition: Transition): boolean {
  return !transition.target && !transition.actions.length
}

/** The name of a guard or an action. */
export function nameOf(part: unknown): string {
  if (typeof part === 'string') return part
  const { type, name } = part as { type?: string; name?: string }
  return type ?? (name && name !== 'guard' && name !== 'actions' ? name : 'inline')
}

/** An event as people say it: XState's name for the end of a delay becomes `after backoff`. */
export function eventName(type: string): string {
  const [, delay] = /^xstate\.after\.([^.]+)\./.exec(type) ?? []
  if (delay) return /^\d+$/.test(delay) ? `after ${delay} ms` : `after ${delay}`
  return /^xstate\.(done|error|init|stop)\b/.exec(type)?.[1] ?? type
}

/** What sets a transition off. It is empty for an eventless one. */
export function triggerOf(transition: Transition): string {
  const delay = (transition.meta as { delay?: string } | undefined)?.delay
  return delay ? `after ${delay}` : eventName(transition.eventType)
}

/** The innermost active states of any chart: one, unless it has parallel regions. */
export function activeStates(snapshot: AnyMachineSnapshot): AnyStateNode[] {
  return leavesOf(snapshot.machine.root, snapshot.value as StateValue)
}

function leavesOf(node: AnyStateNode, value: StateValue): AnyStateNode[] {
  if (typeof value === 'string') return [node.states[value]!]
  const leaves = Object.entries(value).flatMap(([key, inner]) => leavesOf(node.states[key]!, inner!))
  return leaves.length ? leaves : [node]
}

/** The state of the same name in the request chart, before any extension. */
export function baseStateOf({ path }: AnyStateNode): AnyStateNode | undefined {
  return path.reduce<AnyStateNode | undefined>((state, key) => state?.states[key], requestMachine.root)
}

/** Whether an extension has added this state to the request chart. */
export function isAdded(state: AnyStateNode): boolean {
  return !baseStateOf(state)
}

const layerTones: Record<string, string> = { folded: 'success', rolledBack: 'error' }
const breakerTones: Record<string, string> = { closed: 'success', open: 'error', halfOpen: 'paused' }
const outboxTones: Record<string, string> = { idle: 'idle', stopped: 'idle', offline: 'paused', recovering: 'error' }

/** The name of the colour that a state is lit in. */
export function toneOf({ meta, machine, path }: AnyStateNode): string {
  const { status, phase } = (meta ?? {}) as Partial<StateMeta>
  if (phase) return phase === 'none' ? (status ?? 'idle') : phase
  if (machine.id === 'layer') return layerTones[path[0] ?? ''] ?? 'layer'
  if (machine.id === 'breaker') return breakerTones[path[0]!] ?? 'pending'
  if (machine.id === 'outbox') return outboxTones[path[0]!] ?? 'pending'
  return path[0] === machine.config.initial ? 'idle' : 'pending'
}
