import type {
  ActorRefFromLogic,
  AnyActorRef,
  AnyStateMachine,
  EventFromLogic,
  EventObject,
  ProvidedActor,
  SnapshotFrom,
  StateMachine,
  StateNodeConfig,
  StateSchema,
} from 'xstate'
import type { ArgsActionName } from './actions/args'
import type { AttemptActionName } from './actions/attempts'
import type { CallActionName } from './actions/calls'
import type { DataActionName } from './actions/data'
import type { PollingActionName } from './actions/polling'
import type { RunActionName } from './actions/runs'
import type { ShortcutActionName } from './actions/shortcuts'
import type { RequestContext } from './context'
import type { DelayName } from './delays'
import type { ChartEvent, PublicEvent } from './events'
import type { GuardName } from './guards'
import type { ReadOptions, WriteOptions } from './options'
import type { PublicContext } from './publicContext'
import type { StateMeta } from './state'
import type { TaskContext } from './task'

export type ActionName =
  | ArgsActionName
  | AttemptActionName
  | CallActionName
  | DataActionName
  | PollingActionName
  | RunActionName
  | ShortcutActionName
  | 'startAttempt'

type Named<Name extends string> = Name extends string ? { type: Name; params: undefined } : never

/** Marks the handler of an event that the chart raises after a named delay, so that a drawing can show the wait. */
export type TransitionMeta = {
  delay?: DelayName
}

/** The chart as data. Its type checks every name in it. */
export type Chart = StateNodeConfig<
  RequestContext,
  ChartEvent,
  never,
  Named<ActionName>,
  Named<GuardName>,
  DelayName,
  string,
  unknown,
  never,
  StateMeta,
  TransitionMeta
>

/** The input of `requestMachine` under plain `createActor`. */
export type RequestInput = {
  task(context: TaskContext, ...args: never[]): unknown
  /** Starts with these at once. Without them, the actor waits for a `run` event. */
  args?: readonly unknown[]
} & ({ kind?: 'write'; options?: WriteOptions } | { kind: 'read'; options?: ReadOptions })

/** What an extension has added to the chart, as types. */
export interface Additions {
  context: object
  event: EventObject
  /** The names of added states inside `active`, and inside `settled`. */
  activeState: string
  settledState: string
  action: string
  guard: string
  delay: string
}

/** The chart as it comes. */
export type NoAdditions = {
  context: object
  event: never
  activeState: never
  settledState: never
  action: never
  guard: never
  delay: never
}

type RequestStateValue<X extends Additions> =
  | 'idle'
  | 'delayed'
  | 'detached'
  | { active: 'running' | 'streaming' | 'backoff' | 'paused' | 'awaitingLayers' | X['activeState'] }
  | { settled: 'success' | 'error' | 'cancelled' | { polling: 'scheduled' | 'paused' } | X['settledState'] }

/** The type of `requestMachine`, and with `X`, of an extension of it. */
export type RequestMachine<X extends Additions = NoAdditions> = StateMachine<
  PublicContext & X['context'],
  PublicEvent | X['event'],
  Record<string, AnyActorRef | undefined>,
  ProvidedActor,
  Named<ActionName | X['action']>,
  Named<GuardName | X['guard']>,
  DelayName | X['delay'],
  RequestStateValue<X>,
  string,
  RequestInput,
  unknown,
  EventObject,
  StateMeta,
  StateSchema,
  TransitionMeta
>

/** `requestMachine`, or any extension of it. */
export type AnyRequestMachine = AnyStateMachine

/** The actor that runs the chart `M`. */
export type RequestActor<M extends AnyRequestMachine = RequestMachine> = ActorRefFromLogic<M>

/** The events that an extension has added to the chart `M`. */
export type AddedEvent<M extends AnyRequestMachine> = Exclude<EventFromLogic<M>, { type: PublicEvent['type'] }>

type PathsOf<Value> = Value extends string
  ? Value
  : { [Key in keyof Value & string]: Key | PathsOf<Value[Key]> | `${Key}.${PathsOf<Value[Key]>}` }[keyof Value & string]

/** A state of the chart `M`, by its name (`backoff`) or its path (`active.backoff`). */
export type StateName<M extends AnyRequestMachine> = SnapshotFrom<M> extends { value: infer V } ? PathsOf<V> : never
