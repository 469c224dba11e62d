import type { AnyStateNode, AnyTransitionDefinition } from 'xstate'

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
