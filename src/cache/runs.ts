// Run records. They are read off the charts' contexts when somebody asks, so a run pays nothing for them.
import type { AnyMachineSnapshot } from 'xstate'
import { randomId } from '../environment/host'
import { guarded } from '../errors/guarded'
import type { Call, RequestContext, RunNotice } from '../machines/request/context'
import type { Driver } from '../machines/request/effects/Driver'
import type { Phase } from '../machines/request/state'
import { stateOf } from '../machines/request/toState'
import { checkChoice, rejectOption } from '../policies/checkAmount'
import { toArray } from '../policies/queue'
import type { Registry } from '../runtime/Registry'
import type { EntryConfig } from './Entry'
import type { RunEvent, RunEventType, RunFilter, RunRecord } from './types'

type Progress = Pick<RunRecord, 'attempt' | 'phase' | 'isBackground'>

const snapshotOf = (driver: Driver): AnyMachineSnapshot => driver.actor?.getSnapshot() as AnyMachineSnapshot
const contextOf = (driver: Driver): RequestContext => snapshotOf(driver).context as RequestContext

function recordOf(driver: Driver, call: Call, progress: Progress): RunRecord {
  const { label, meta } = (call.config ?? driver.config).options
  const key = (driver.config as Partial<EntryConfig>).entry?.watchers.key
  return {
    kind: driver.kind,
    label: key?.name ?? label,
    key,
    args: key?.args ?? call.args,
    runId: (call.runId ??= randomId()),
    ...progress,
    meta,
    cancel: () => cancelCall(driver, call.id),
  }
}

function waitingCallsOf({ queue, delayed }: RequestContext): Call[] {
  return delayed ? [...toArray(queue), delayed.call] : toArray(queue)
}

function cancelCall(driver: Driver, callId: number): void {
  const context = contextOf(driver)
  if (context.run?.call.id === callId) return driver.send({ type: 'abandon', reason: 'cancelled' })
  if (!waitingCallsOf(context).some(({ id }) => id === callId)) return
  // A read's run is for args that the waiting call has replaced, so it is of no use alone.
  driver.send(context.run && driver.kind === 'write' ? { type: '~withdraw', callId } : { type: 'cancel' })
}

/** The records that pass a filter, oldest first. */
export function selectRuns(registry: Registry | undefined, filter?: RunFilter, skipsPaused?: boolean): RunRecord[] {
  const found: [id: number, record: RunRecord][] = []
  for (const driver of registry?.busy ?? []) {
    const context = contextOf(driver)
    const { run, attempt } = context
    const { phase } = stateOf(snapshotOf(driver))
    if (skipsPaused && phase === 'paused') continue
    if (run) found.push([run.call.id, recordOf(driver, run.call, { attempt, phase, isBackground: run.isBackground })])
    for (const call of waitingCallsOf(context)) {
      found.push([call.id, recordOf(driver, call, { attempt: 0, phase: 'delayed', isBackground: false })])
    }
  }
  return found
    .sort(([a], [b]) => a - b)
    .map(([, record]) => record)
    .filter((record) => passes(record, filter))
}

function passes(record: RunRecord, filter: RunFilter = {}): boolean {
  if (typeof filter === 'function') return !!guarded('A filter of runs', filter, record)
  const { kind = record.kind, label = record.label, isBackground = record.isBackground } = filter
  return kind === record.kind && label === record.label && isBackground === record.isBackground
}

/** Returns `filter` if it is one, and throws a `TypeError` that names what is wrong if not. */
export function checkFilter(filter: RunFilter | undefined): RunFilter | undefined {
  return filter
}

const PHASES: Record<RunEventType, Phase> = {
  start: 'running',
  retry: 'backoff',
  success: 'none',
  error: 'none',
  cancel: 'none',
}

type Listener = (event: RunEvent) => unknown

/** The listeners of one cache. */
export class RunListeners {
  private readonly all = new Set<{ type: RunEventType; listener: Listener }>()

  constructor(private readonly registry: Registry) {}

  add(type: RunEventType, listener: Listener): () => void {
    checkChoice('type', type ?? null, Object.keys(PHASES))
    if (typeof listener !== 'function') rejectOption('listener', 'a function', listener)
    const subscription = { type, listener }
    this.all.add(subscription)
    this.registry.emit ??= (driver, call, notice) => this.emit(driver, call, notice)
    return () => void this.all.delete(subscription)
  }

  private emit(driver: Driver, call: Call, notice: RunNotice): boolean {
    const [type, detail] = describe(notice)
    const subscriptions = [...this.all].filter((each) => each.type === type)
    if (!subscriptions.length) return false
    // The step that has ended a run may have begun the next.
    const context = [contextOf(driver), driver.lastContext].find((each) => each?.run?.call.id === call.id)
    const { isBackground = false } = context?.run ?? call
    const record = recordOf(driver, call, { attempt: context?.attempt ?? 0, phase: PHASES[type], isBackground })
    const now = driver.environment.now()
    const event = { ...record, duration: Math.max(0, now - (call.beganAt ?? now)), ...detail } as RunEvent
    for (const each of subscriptions) if (this.all.has(each)) guarded(`A listener for "${type}"`, each.listener, event)
    return true
  }
}

function describe(notice: RunNotice): [type: RunEventType, detail?: object] {
  if (notice.status === 'success') return ['success', { data: notice.result }]
  if (notice.status === 'cancelled') return ['cancel', { reason: notice.reason }]
  return notice.status === 'start' ? ['start'] : [notice.status, { error: notice.error }]
}
