import type { AnyEventObject, AnyMachineSnapshot, AnyStateNode } from 'xstate'
import type { StateMeta } from '../../../src/machines/request/state'
import { requestContextOf, type ActorRecord } from './ActorRecord'
import { History } from './History'

export type BarKind = 'attempt' | 'stream' | 'backoff' | 'pause' | 'poll' | 'wait' | 'layer'
type Outcome = 'succeeded' | 'failed' | 'cancelled' | 'confirmed' | 'rolled back'

/** A stretch of time that an actor spent on one thing. */
export interface Bar {
  readonly id: number
  readonly kind: BarKind
  readonly name: string
  readonly start: number
  end?: number
  outcome?: Outcome
}

type Activity = Pick<Bar, 'kind' | 'name'>

const kindsByPhase: Record<string, BarKind> = {
  streaming: 'stream',
  backoff: 'backoff',
  paused: 'pause',
  scheduled: 'poll',
}

/** Turns each actor's changes of state into bars. */
export class Timeline {
  readonly bars = new History<Bar>(200, 20_000)
  private readonly open = new WeakMap<ActorRecord, Map<string, Bar>>()
  private lastId = 0

  update(record: ActorRecord, snapshot: AnyMachineSnapshot, event: AnyEventObject, at: number): void {
    const activities = record.isGone ? new Map<string, Activity>() : activitiesOf(snapshot, record.states[0]!)
    const open = this.open.get(record) ?? new Map<string, Bar>()
    this.open.set(record, open)
    for (const [key, bar] of open) {
      if (activities.has(key)) continue
      bar.end = at
      bar.outcome = outcomeOf(bar, event.type)
      open.delete(key)
    }
    for (const [key, activity] of activities) {
      if (open.has(key)) continue
      const bar = { ...activity, id: ++this.lastId, start: at }
      open.set(key, bar)
      this.bars.add(record, bar)
    }
  }
}

/** What an actor is doing, by a key that changes when a new bar should begin. */
function activitiesOf(snapshot: AnyMachineSnapshot, state: AnyStateNode): Map<string, Activity> {
  const activities = new Map<string, Activity>()
  const request = requestContextOf(snapshot)
  if (!request) {
    const isAtRest = state === snapshot.machine.root || state.key === snapshot.machine.config.initial
    return isAtRest ? activities : activities.set(state.id, { kind: 'wait', name: state.key })
  }

  const { phase } = (state.meta ?? {}) as Partial<StateMeta>
  if (state.key === 'running') {
    activities.set(`attempt ${request.run?.stage.phase === 'attempt' && request.run.stage.id}`, {
      kind: 'attempt',
      name: `attempt ${request.attempt}`,
    })
  } else if (phase && (phase !== 'none' || request.status === 'pending')) {
    activities.set(state.id, { kind: kindsByPhase[phase] ?? 'wait', name: phase === 'scheduled' ? 'poll' : state.key })
  }
  // A queue may hold a layer for each of thousands of calls; the oldest are the next to settle.
  for (const { callId, state } of request.layers.slice(0, 20)) {
    if (state !== 'confirmed') activities.set(`layer ${callId}`, { kind: 'layer', name: 'layer' })
  }
  return activities
}

function outcomeOf({ kind }: Bar, event: string): Outcome | undefined {
  if (kind === 'layer') return event === 'layer.confirm' ? 'confirmed' : 'rolled back'
  if (kind !== 'attempt' && kind !== 'stream') return undefined
  if (event === 'attempt.reject' || event === 'attempt.timeout') return 'failed'
  return event.startsWith('attempt.') ? 'succeeded' : 'cancelled'
}
