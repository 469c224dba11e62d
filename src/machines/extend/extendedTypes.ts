import type { ContextFrom, EventObject, SnapshotFrom, StateMachine } from 'xstate'
import type { AddedEvent, Additions, AnyRequestMachine, RequestMachine } from '../request/types'
import type { DeclaredTypes } from './Extension'

/* eslint-disable @typescript-eslint/no-explicit-any -- the parameters of XState's type that do not matter here */
type NamesIn<M> =
  M extends StateMachine<any, any, any, any, infer A, infer G, infer D, any, any, any, any, any, any, any, any>
    ? { action: A['type']; guard: G['type']; delay: D }
    : never
/* eslint-enable @typescript-eslint/no-explicit-any */

type StatesIn<M, Parent extends string> =
  SnapshotFrom<M> extends { value: infer Value }
    ? Value extends Record<Parent, infer Child>
      ? Extract<Child, string>
      : never
    : never

/** The type of the chart `M` with the additions `X`: what `extendMachine` returns. */
export type ExtendedMachine<M extends AnyRequestMachine, X extends Additions> = RequestMachine<{
  context: ContextFrom<M> & { extension: X['context'] } & object
  event: Extract<AddedEvent<M>, EventObject> | X['event']
  activeState: (StatesIn<M, 'active'> & string) | X['activeState']
  settledState: (StatesIn<M, 'settled'> & string) | X['settledState']
  action: (NamesIn<M>['action'] & string) | X['action']
  guard: (NamesIn<M>['guard'] & string) | X['guard']
  delay: (NamesIn<M>['delay'] & string) | X['delay']
}>

/** The names of the states in `S` that are part of a run. */
export type PendingIn<S> = { [Name in keyof S]: S[Name] extends { status: 'pending' } ? Name : never }[keyof S] & string

type HandledIn<S> = { [Name in keyof S]: S[Name] extends { on: infer On } ? keyof On : never }[keyof S]

type Declared<T> = T extends { events: infer E extends EventObject } ? E : never

type Bare<Type> = Type extends string ? { type: Type } : never

/** The declared events, and a bare one for each other type that the states `S` or the extension's `on` handle. */
export type EventsOf<T, S, On> = Declared<T> | Bare<Exclude<HandledIn<S> | On, Declared<T>['type']>>

export type ArgsOf<T extends DeclaredTypes> = T extends { args: infer A } ? A : unknown[]
