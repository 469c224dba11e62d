import type { AnyActorLogic, EventObject } from 'xstate'
import type { Kind } from '../request/context'
import type { Phase, Status } from '../request/state'

/**
 * Where an extension can step in: before a run's first attempt (`start`), before each attempt (`attempt`), after a
 * failed attempt (`failure`), and after a run (`end`).
 */
export type Point = 'start' | 'attempt' | 'failure' | 'end'

/**
 * The ways back into the chart: go on from the point that was rerouted (`$proceed`), make the attempt again
 * (`$retry`), fail the run (`$fail`), or cancel this run and no other (`$cancel`).
 */
export type Exit = '$proceed' | '$retry' | '$fail' | '$cancel'

/** The states of the chart in which a run can be interrupted by an added event. */
export type RunState = 'running' | 'streaming' | 'backoff' | 'paused'

/** The names that an extension defines, by kind. */
export interface Names {
  state: string
  guard: string
  action: string
  delay: string
  actor: string
}

export interface Transition<N extends Names = Names> {
  target?: N['state'] | Exit
  guard?: N['guard']
  actions?: N['action'] | readonly N['action'][]
}

/** A transition of the extension's own `on`. With a target inside a run, `from` narrows where it applies. */
export interface EventTransition<N extends Names = Names> extends Transition<N> {
  from?: RunState | readonly RunState[]
}

/** A target, a transition, or several, of which the first whose guard passes is taken. */
export type Transitions<N extends Names = Names, T = Transition<N>> =
  N['state'] | Exit | T | readonly (N['state'] | Exit | T)[]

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
  /** Those of the run under way, or with none, of the newest call; empty before any. */
  readonly args: A
  /** How many attempts the run has made. */
  readonly attempt: number
  /** Why the run's latest failed attempt failed. */
  readonly failure: unknown
  /** In `onDone` and `onError`: what the invoked actor resolved or rejected with. */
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
  on?: Record<string, Transitions<Names, EventTransition>>
}
