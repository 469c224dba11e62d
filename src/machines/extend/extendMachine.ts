import type { AnyStateMachine } from 'xstate'
import type { AnyRequestMachine } from '../request/types'
import { applyExtension } from './applyExtension'
import { checkExtension } from './checkExtension'
import type { ArgsOf, EventsOf, ExtendedMachine, PendingIn } from './extendedTypes'
import type { AddedState, DeclaredTypes, EventTransition, ExtensionScope } from './Extension'
import type { Implementations, Names, Point, Transitions } from './Extension'

interface Defined<S, G extends string, A extends string, D extends string, I extends string> extends Names {
  state: keyof S & string
  guard: G
  action: A
  delay: D
  actor: I
}

/**
 * Returns a request chart with more states, events, context, guards, actions and delays, for any `machine` option.
 * `machine` itself is not changed. Extend the result again to compose: the last extension meets each point first.
 *
 * @example
 * const confirmed = extendMachine(requestMachine, {
 *   reroute: { start: 'confirming' },
 *   states: { confirming: { status: 'pending', phase: 'paused', on: { confirm: '$proceed', decline: '$cancel' } } },
 * })
 * const remove = useAsyncCallback(deleteAccount, { machine: confirmed })
 * if (remove.matches('confirming')) remove.send({ type: 'confirm' })
 */
export function extendMachine<
  M extends AnyRequestMachine,
  const S extends object = Record<never, never>,
  C extends object = Record<never, never>,
  T extends DeclaredTypes = Record<never, never>,
  On extends string = never,
  G extends string = never,
  A extends string = never,
  D extends string = never,
  I extends string = never,
>(
  machine: M,
  extension: {
    types?: T
    /** The first values of the added context. An actor holds it as `context.extension`. */
    context?: C
    /** What happens first at a point of the chart. With no target, or no guard that passes, the chart goes on. */
    reroute?: { [P in Point]?: NoInfer<Transitions<Defined<S, G, A, D, I>>> }
    states?: S & NoInfer<Record<string, AddedState<Defined<S, G, A, D, I>>>>
    /** Events that are handled outside the added states. */
    on?: Record<On, NoInfer<Transitions<Defined<S, G, A, D, I>, EventTransition<Defined<S, G, A, D, I>>>>>
  } & Implementations<NoInfer<C>, NoInfer<ExtensionScope<C, EventsOf<T, S, On>, ArgsOf<T>>>, G, A, D, I>,
): ExtendedMachine<
  M,
  {
    context: C
    event: EventsOf<T, S, On>
    activeState: PendingIn<S>
    settledState: Exclude<keyof S & string, PendingIn<S>>
    action: A
    guard: G
    delay: D
  }
>
export function extendMachine(machine: AnyStateMachine, extension: object): AnyStateMachine {
  checkExtension(machine, extension)
  return applyExtension(machine, extension)
}
