import type { EnvironmentEvent } from '../../environment/Environment'
import type { CancelReason } from '../../errors/classes'

/** Settles the promise of a call. */
export type Waiter = {
  resolve(data: unknown): void
  reject(error: unknown): void
  /** Not for apps: whether a failure would reach nobody through it. */
  isDeaf?(): boolean
}

/** The events that you send to a request actor. */
export type RequestEvent =
  | { type: 'run'; args?: readonly unknown[]; waiter?: Waiter }
  | { type: 'reload'; waiter?: Waiter }
  | { type: 'invalidate' }
  | { type: 'setArgs'; args: readonly unknown[] | null; areNew?: boolean }
  | { type: 'cancel'; reason?: CancelReason }
  | { type: 'reset' }
  | { type: 'setData'; data: unknown; updatedAt?: number }
  | { type: 'setError'; error: unknown }
  | { type: 'attach' }
  | { type: 'detach' }
  | { [Type in EnvironmentEvent]: { type: Type } }[EnvironmentEvent]

/** What an attempt tells the chart, before it is stamped with the attempt's id. */
export type AttemptReport =
  | { type: 'attempt.resolve'; value: unknown }
  | { type: 'attempt.reject'; error: unknown }
  | { type: 'attempt.progress'; value: number }
  | { type: 'attempt.yield'; value: unknown }
  | { type: 'attempt.complete' }

/** Every event of the chart, as users' types show it: those that you send, and those that the library does. */
export type PublicEvent =
  | RequestEvent
  | { type: 'layer.apply' }
  | { type: 'layer.confirm'; callId: number; result: unknown }
  | { type: 'layer.rollback'; callIds: readonly number[] }
  | (AttemptReport & { attemptId: number })
  | { type: 'attempt.timeout'; attemptId: number; timeout: number }
  | { type: 'loadMore' }
  | { type: 'call.delay' }
  | { type: 'call.release' }
  | { type: 'call.fail'; error: unknown }
  | { type: 'restore'; data: unknown; updatedAt: number }
  | { type: 'abandon'; reason: CancelReason }
  | { type: 'delay.end' }
  | { type: 'poll.plan' }
  | { type: 'source.next' }
