import type { AnyStateMachine, EventObject } from 'xstate'
import type { Status } from '../request/state'
import type { AddedEvent, Additions, Chart, RequestMachine, SnapshotOf } from '../request/types'
import { applyExtension } from './applyExtension'
import { checkExtension } from './checkExtension'
import type { AddedState, DeclaredTypes, EventTransitions, ExtensionScope } from './Extension'
import type { Implementations, Point, Transitions } from './Extension'

type Provided<M extends Chart> = Parameters<M['provide']>[0]

type NamesIn<M extends Chart, Kind extends 'actions' | 'guards' | 'delays'> = keyof NonNullable<
  Provided<M>[Kind & keyof Provided<M>]
> &
  string

type ChildrenIn<Value, Parent extends string> = Value extends Record<Parent, infer Child> ? Child & string : never

/** The type of the chart `M` with the additions `X`: what `extendMachine` returns. */
export type ExtendedMachine<M extends Chart, X extends Additions> = RequestMachine<{
  context: SnapshotOf<M>['context'] & { extension: X['context'] } & object
  event: Extract<AddedEvent<M>, EventObject> | X['event']
  activeState: (ChildrenIn<SnapshotOf<M>['value'], 'active'> & string) | X['activeState']
  settledState: (ChildrenIn<SnapshotOf<M>['value'], 'settled'> & string) | X['settledState']
  action: NamesIn<M, 'actions'> | X['action']
  guard: NamesIn<M, 'guards'> | X['guard']
  delay: NamesIn<M, 'delays'> | X['delay']
}>

/** The names of the states that are part of a run. `S` holds the status of each. */
type PendingIn<S> = { [Name in keyof S]: S[Name] extends 'pending' ? Name : never }[keyof S] & string

type Declared<T> = T extends { events: infer E extends EventObject } ? E : never

/** Events with these types, and no data. */
export type Bare<Type> = Type extends string ? { type: Type } : never

/** The declared events, and a bare one for each other type that the extension handles. */
type EventsOf<T, On> = Declared<T> | Bare<Exclude<On, Declared<T>['type']>>

type ScopeOf<C, T, On> = ExtensionScope<
  C,
  EventsOf<T, On>,
  T extends { args: infer A extends unknown[] } ? A : unknown[]
>

/** Against `never`, an error would show `string` in place of the name that is missing. */
type NameIn<Key extends string, Name> = [Name] extends [never] ? `a key of ${Key}` : Name

/** A name is inferred only from where it is defined, so that one which is misspelt elsewhere is an error. */
interface Defined<S, G extends string, A extends string, D extends string, I extends string, Scope> {
  state: NoInfer<keyof S & string>
  guard: NoInfer<NameIn<'guards', G>>
  action: NoInfer<NameIn<'actions', A>>
  delay: NoInfer<D>
  actor: NoInfer<NameIn<'actors', I>>
  scope: NoInfer<Scope>
}

/**
 * Where statuses and events are inferred from. It comes to `never`, and so stays out of errors. The states cannot be
 * inferred whole, since they hold functions whose scope depends on them.
 */
type Outline<S, On extends string> = [S, On] extends [unknown, unknown]
  ? never
  : { [Name in keyof S]: { status: S[Name] } } & Record<string, { on?: { [Type in On]?: unknown } }>

/** An extension, with the names that it defines. */
interface Definition<
  S,
  C,
  T,
  On extends string,
  G extends string,
  A extends string,
  D extends string,
  I extends string,
> extends Implementations<NoInfer<C>, NoInfer<ScopeOf<C, T, On>>, G, A, D, I> {
  types?: T
  /** The first values of the added context. Results and tasks get it as `extension`. */
  context?: C
  /** What happens first at a point of the chart. With no target, or no guard that passes, the chart goes on. */
  reroute?: NoInfer<{ [P in Point]?: Transitions<Defined<S, G, A, D, I, ScopeOf<C, T, On>>> }>
  states?: NoInfer<Record<string, AddedState<Defined<S, G, A, D, I, ScopeOf<C, T, On>>>>> | Outline<S, On>
  /** Events that are handled outside the added states. */
  on?: { [Type in On]?: NoInfer<EventTransitions<Defined<S, G, A, D, I, ScopeOf<C, T, On>>>> }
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
  M extends Chart,
  S extends Record<string, Status> = Record<never, never>,
  C extends object = Record<never, never>,
  T extends DeclaredTypes = Record<never, never>,
  On extends string = never,
  G extends string = never,
  A extends string = never,
  D extends string = never,
  I extends string = never,
>(
  machine: M,
  extension: Definition<S, C, T, On, G, A, D, I>,
): ExtendedMachine<
  M,
  {
    context: C
    event: EventsOf<T, On>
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
