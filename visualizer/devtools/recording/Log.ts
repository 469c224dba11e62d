import type { AnyEventObject, AnyStateNode } from 'xstate'
import type { Call } from '../../../src/machines/request/context'
import type { Status } from '../../../src/machines/request/state'
import type { Step } from '../chart/routes'
import { captureValue } from '../values/captureValue'
import type { Description } from '../values/describeValue'
import { valuesOf, type ActorRecord, type Layers } from './ActorRecord'
import { History } from './History'

/** An actor just after an event. It holds bounded copies, and none of the app's own values. */
export interface Moment {
  readonly id: number
  readonly at: number
  readonly record: ActorRecord
  readonly event: string
  readonly steps: readonly Step[]
  readonly states: readonly AnyStateNode[]
  readonly status: Status | undefined
  readonly layers: Layers
  readonly values: readonly (readonly [name: string, value: Description])[]
  /** The call of the run that was under way, or had ended last. */
  readonly callId: number | undefined
}

/** All that it takes to make a run again. */
export type Replay = Pick<Call, 'id' | 'args' | 'config'>

/** The event log, and the runs that can be replayed from it. */
export class Log {
  readonly moments = new History<Moment>(200, 5000)
  /** These hold the real args, so far fewer are kept. */
  private readonly replays = new History<Replay>(10, 100)
  private readonly captured = new WeakMap<ActorRecord, Map<unknown, Description>>()
  private lastId = 0

  add(record: ActorRecord, event: AnyEventObject, at: number): void {
    const { request, steps, states, status, layers } = record
    const call = request?.run?.call
    const lastCallId = this.moments.of(record).at(-1)?.callId
    if (call && call.id !== lastCallId) this.replays.add(record, { id: call.id, args: call.args, config: call.config })
    this.moments.add(record, {
      id: ++this.lastId,
      at,
      record,
      event: event.type,
      steps,
      states,
      status,
      layers,
      values: this.capture(record),
      callId: call?.id ?? lastCallId,
    })
  }

  /** The run of `moment`, or the latest run, if its args are still kept. */
  replayOf(record: ActorRecord, moment?: Moment): Replay | undefined {
    const replays = this.replays.of(record)
    if (moment) return replays.find(({ id }) => id === moment.callId)
    const { args, lastConfig } = record.request ?? {}
    return replays.at(-1) ?? (args && { id: 0, args, config: lastConfig })
  }

  forget(record: ActorRecord): void {
    this.moments.forget(record)
    this.replays.forget(record)
  }

  /** A value that has not changed since the last moment shares that moment's copy. */
  private capture(record: ActorRecord): Moment['values'] {
    const before = this.captured.get(record)
    const now = new Map<unknown, Description>()
    this.captured.set(record, now)
    return valuesOf(record).map(([name, value]) => {
      now.set(value, now.get(value) ?? before?.get(value) ?? captureValue(value))
      return [name, now.get(value)!]
    })
  }
}
