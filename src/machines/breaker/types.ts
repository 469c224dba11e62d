import type {
  AnyActorRef,
  EventObject,
  MetaObject,
  ParameterizedObject,
  ProvidedActor,
  StateMachine,
  StateSchema,
} from 'xstate'

/** The input of `breakerMachine`. */
export interface BreakerInput {
  /** The breaker opens after this many failed attempts in a row. Default 5. */
  threshold?: number
  /** How long it stays open before it lets one attempt through, in ms. Default 30000. */
  cooldown?: number
  /** The time, in epoch ms. Default `Date.now`. */
  now?: () => number
}

/** The context of the breaker's chart. */
export interface BreakerContext extends Required<BreakerInput> {
  /** Failed attempts in a row. */
  failures: number
  /** How many times the breaker has opened. */
  openCount: number
  /** When the latest cooldown ends or ended, in epoch ms. */
  probeAt: number | undefined
}

/**
 * What attempts tell the breaker. An outcome carries the `openCount` of the moment its attempt began, and is ignored
 * if the breaker has opened since. Without one, it always counts.
 */
export type BreakerEvent =
  { type: 'probe.start' } | { type: 'attempt.succeed' | 'attempt.fail' | 'attempt.abandon'; openCount?: number }

/** The type of `breakerMachine`. */
export type BreakerMachine = StateMachine<
  BreakerContext,
  BreakerEvent,
  Record<string, AnyActorRef | undefined>,
  ProvidedActor,
  ParameterizedObject,
  ParameterizedObject,
  'cooldown',
  'closed' | 'open' | { halfOpen: 'ready' | 'probing' },
  string,
  BreakerInput | undefined,
  unknown,
  EventObject,
  MetaObject,
  StateSchema
>
