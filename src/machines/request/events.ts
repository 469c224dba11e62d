import type { EnvironmentEvent } from '../../environment/Environment'
import type { CancelReason } from '../../errors/CancelledError'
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

type LayerEvent =
  | { type: 'layer.apply'; layer: Layer }
  | { type: 'layer.confirm'; callId: number; result: unknown }
  | { type: 'layer.rollback'; callIds: readonly number[] }

/** What a write sends to its targets. */
export type PortEvent = LayerEvent | { type: 'invalidate' }

/** What an attempt tells the chart, before it is stamped with the attempt's id. */
export type AttemptReport =
  | { type: 'attempt.resolve'; value: unknown }
  | { type: 'attempt.reject'; error: unknown }
  | { type: 'attempt.progress'; value: number }
  | { type: 'attempt.yield'; value: unknown }
  | { type: 'attempt.complete' }

/** Every event of the chart: those that you send, and those that the library sends and the chart raises. */
export type ChartEvent =
  | Exclude<RequestEvent, { type: 'run' | 'reload' }>
  | (Extract<RequestEvent, { type: 'run' | 'reload' }> & { config?: Config })
  | LayerEvent
  | (AttemptReport & { attemptId: number })
  | { type: 'attempt.timeout'; attemptId: number; timeout: number }
  | { type: 'loadMore'; task: Task<unknown, unknown[]> }
  | { type: 'call.delay'; call: Call }
  | { type: 'call.release'; call: Call; isAccepted?: boolean }
  | { type: 'call.fail'; call: Call; error: unknown }
  | { type: 'restore'; data: unknown; updatedAt: number }
  | { type: 'abandon'; reason: CancelReason }
  | { type: 'delay.end' }
  | { type: 'poll.plan' }
  | { type: 'source.next' }

type WithoutInternals<E> = E extends unknown
  ? { [Key in keyof E as Exclude<Key, 'call' | 'config' | 'layer' | 'task' | 'isAccepted'>]: E[Key] }
  : never

/** Every event of the chart as users' types show it. */
export type PublicEvent = WithoutInternals<ChartEvent>

export type EventOf<Type extends ChartEvent['type']> = Extract<ChartEvent, { type: Type }>
