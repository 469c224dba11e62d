// What an extension is: its types, and how the library reads one.
import type { AnyActorLogic, EventObject } from 'xstate'
import { isPlainObject } from '../../policies/kinds'
import type { Kind } from '../request/context'
import type { Phase, Status } from '../request/state'

/**
 * Where an extension can step in: before a run's first attempt (`start`), before each attempt (`attempt`), after a
 * failed attempt (`failure`), before a resolved attempt's result is accepted (`success`), and after a run (`end`).
 */
export type Point = 'start' | 'attempt' | 'failure' | 'success' | 'end'

/**
 * The ways back into the chart: go on from the point that was rerouted (`$proceed`), make the attempt again
 * (`$retry`), end the run in success (`$succeed`) or failure (`$fail`), or cancel this run and no other (`$cancel`).
 */
export type Exit = '$proceed' | '$retry' | '$succeed' | '$fail' | '$cancel'

/** The states of the chart in which a run can be interrupted by an added event. */
export type RunState = 'running' | 'streaming' | 'backoff' | 'paused'

/** The names that an extension defines, by kind, and the scope of its functions. */
export interface Names {
  state: string
  guard: string
  action: string
  delay: string
  actor: string
  scope: ExtensionScope<object, EventObject, unknown[]>
}

/** `args`, `data` and `error` are called after `actions`. One that throws fails the run with that error. */
export interface Transition<N extends Names = Names> {
  target?: N['state'] | Exit
  guard?: N['guard']
  actions?: N['action'] | readonly N['action'][]
  /** With `$retry` or `$proceed`: the task's arguments for the rest of this run. Other args get another `runId`. */
  args?: (scope: N['scope']) => Readonly<N['scope']['args']>
  /** With `$succeed`: the run's result. The default is the scope's `result`. */
  data?: (scope: N['scope']) => unknown
  /** With `$fail`: the run's error. */
  error?: (scope: N['scope']) => unknown
}

/** A transition of the extension's own `on`. With a target inside a run, `from` narrows where it applies. */
export interface EventTransition<N extends Names = Names> extends Transition<N> {
  from?: RunState | readonly RunState[]
}

type OneOrMore<T> = T | readonly T[]

/** A target, a transition, or several, of which the first whose guard passes is taken. */
export type Transitions<N extends Names = Names> = OneOrMore<N['state'] | Exit | Transition<N>>

export type EventTransitions<N extends Names = Names> = OneOrMore<N['state'] | Exit | EventTransition<N>>

export interface AddedState<N extends Names = Names> {
  /** `pending` makes it a part of a run. With any other, it is entered only by a request at rest with that status. */
  status: Status
  phase: Phase
  entry?: Transition<N>['actions']
  exit?: Transition<N>['actions']
  on?: Record<string, Transitions<N>>
  /** By a number of ms, or the name of a delay. One that leads to an attempt shows as `nextRunAt`. */
  after?: { [Delay in N['delay'] | number]?: Transitions<N> }
  always?: Transitions<N>
  /** Runs while the state lasts. An error that `onError` does not take fails the run. */
  invoke?: { src: N['actor']; onDone: Transitions<N>; onError?: Transitions<N> }
}

/** What an extension's guards, actions, delays and actors are called with. */
export interface ExtensionScope<C = object, E = EventObject, A = unknown[]> {
  /** The extension's own context. */
  readonly context: Readonly<C>
  /** The added event that led here, if one did. */
  readonly event: E | undefined
  /** Those that the task gets in the run under way, or with none, those of the newest call; empty before any. */
  readonly args: A
  /** How many attempts the run has made. */
  readonly attempt: number
  /** Why the run's latest failed attempt failed. */
  readonly failure: unknown
  /** In `onDone` and `onError`: what the invoked actor ended with. Elsewhere: the result that waits at `success`. */
  readonly result: unknown
  readonly status: Status
  readonly data: unknown
  readonly kind: Kind
  /** The run is a poll, or another that leaves `status` alone. */
  readonly isBackground: boolean
  /** False once the component has unmounted, and while it is hidden. */
  readonly isMounted: boolean
}

/** Types that cannot be inferred. Write `types: {} as { events: ...; args: ... }`. */
export interface DeclaredTypes {
  /** The added events that carry more than a `type`. */
  events?: EventObject
  args?: unknown[]
}

/** An extension's functions, for the names `N` and the scope `S`. */
export interface Implementations<C, S, G extends string, A extends string, D extends string, I extends string> {
  /** One that throws is reported, and counts as false. */
  guards?: Record<G, (scope: S) => boolean>
  /** Each may return changes to the context. One that throws is reported, and changes nothing. */
  actions?: Record<A, (scope: S) => Partial<C> | void>
  /** In ms. A function may be asked twice, so keep it pure. One that throws is reported, and counts as 0. */
  delays?: Record<D, number | ((scope: S) => number)>
  /** For `invoke`: an async function, whose signal aborts if the state is left, or actor logic, whose input is `args`. */
  actors?: Record<I, ((scope: S & { readonly signal: AbortSignal }) => unknown) | AnyActorLogic>
}

/** An extension as the library reads it, with no names in its type. */
export interface Extension extends Implementations<object, ExtensionScope, string, string, string, string> {
  context?: object
  reroute?: { [P in Point]?: Transitions }
  states?: Record<string, AddedState>
  on?: Record<string, EventTransitions>
}

/** How a state can be reached: from a rerouted point, or by an event of the extension's own `on`. */
export type Origin = Point | 'event'

export function listOf<T>(value: T | readonly T[] | undefined): T[] {
  return value === undefined ? [] : ([value].flat() as T[])
}

export function mapValues<V, R>(record: Record<string, V>, map: (value: V, key: string) => R): Record<string, R> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]))
}

/** Transitions in their long form. */
export function normalize(transitions: EventTransitions | undefined): EventTransition[] {
  return listOf(transitions).map((transition) => (typeof transition === 'string' ? { target: transition } : transition))
}

/** A point's transition with no target goes on. */
export function orProceed(transition: EventTransition): EventTransition {
  return isPlainObject(transition) ? { target: '$proceed', ...transition } : transition
}

/** Every transition that leaves a state. */
export function transitionsOf({ on = {}, after = {}, always, invoke }: AddedState): EventTransition[] {
  return [...Object.values(on), ...Object.values(after), always, invoke?.onDone, invoke?.onError].flatMap(normalize)
}

/** Every transition of an extension. */
export function allTransitionsOf({ reroute = {}, on = {}, states = {} }: Extension): EventTransition[] {
  const outside = [...Object.values(reroute), ...Object.values(on)]
  return [...outside.flatMap(normalize), ...Object.values(states).flatMap(transitionsOf)]
}

/** The events that an extension handles. */
export function eventsOf({ on, states = {} }: Extension): Set<string> {
  return new Set([on, ...Object.values(states).map((state) => state.on)].flatMap((map) => Object.keys(map ?? {})))
}

/** The origins of each state that can be reached. They decide what `$proceed` and `$retry` mean in it. */
export function originsOf({ reroute = {}, on = {}, states = {} }: Extension): Map<string, Origin[]> {
  const origins = new Map<string, Origin[]>()
  const follow = (transitions: EventTransition[], origin: Origin): void => {
    for (const { target = '' } of transitions) {
      const known = origins.get(target) ?? []
      const state = Object.hasOwn(states, target) && states[target]
      if (!state || known.includes(origin)) continue
      origins.set(target, [...known, origin])
      follow(transitionsOf(state), origin)
    }
  }
  for (const [point, transitions] of Object.entries(reroute)) follow(normalize(transitions), point as Point)
  follow(Object.values(on).flatMap(normalize), 'event')
  return origins
}

/** The delay after which an added state leads to an attempt, if it has one. `nextRunAt` counts down to it. */
export function delayBeforeAttempt({ after = {} }: AddedState, origins: readonly Origin[]): string | undefined {
  const isBeforeAttempt = origins.every((origin) => origin === 'start' || origin === 'attempt')
  return Object.keys(after).find((delay) =>
    normalize(after[delay]).some(({ target }) => target === '$retry' || (target === '$proceed' && isBeforeAttempt)),
  )
}
