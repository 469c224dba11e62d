import type { EnvironmentEvent } from '../../environment/Environment'
import type { CancelReason } from '../../errors/classes'
import type { Layer } from '../../policies/layers'
import type { Call, Config } from './context'
import type { Task } from './task'

/** Settles the promise of a call. */
export type Waiter = {
  resolve(data: unknown): void
  reject(error: unknown): void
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

/** What a write sends to its targets. */
export type PortEvent = EventOf<`layer.${'apply' | 'confirm' | 'rollback'}` | 'invalidate'>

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

/** What some events also carry, for the library alone. */
interface Internals {
  run: { config?: Config }
  reload: { config?: Config }
  /** An updater has made `data`, so it is no updater itself. */
  setData: { isValue?: boolean }
  'layer.apply': { layer: Layer }
  loadMore: { task: Task<unknown, unknown[]> }
  'call.delay': { call: Call }
  'call.release': { call: Call; isAccepted?: boolean }
  'call.fail': { call: Call }
}

type WithInternals<E> = E extends { type: keyof Internals } ? E & Internals[E['type']] : E

/** Every event of the chart, as its guards and actions see it. */
export type ChartEvent = WithInternals<PublicEvent>

export type EventOf<Type extends ChartEvent['type']> = Extract<ChartEvent, { type: Type }>
