// Run records. They are read off the charts' contexts when somebody asks, so a run pays nothing for them.
import type { AnyMachineSnapshot } from 'xstate'
import { randomId, weakly, type Weak } from '../environment/host'
import { guarded } from '../errors/guarded'
import type { Call, RequestContext } from '../machines/request/context'
import type { Driver } from '../machines/request/effects/Driver'
import type { Phase, StateMeta } from '../machines/request/state'
import { activeState } from '../machines/request/toState'
import { checkChoice, rejectOption } from '../policies/checkAmount'
import { isPlainObject } from '../policies/kinds'
import { toArray } from '../policies/queue'
import type { Registry } from '../runtime/Registry'
import { trackerOf } from '../runtime/RunTracker'
import type { EntryConfig } from './Entry'
import { checkGroup, isInGroup, type Group } from './group'
import type { Key } from './key'
import type { AnyResource, RunFilter, RunRecord } from './types'

const snapshotOf = (driver: Driver): AnyMachineSnapshot => driver.actor?.getSnapshot() as AnyMachineSnapshot
export const contextOf = (driver: Driver): RequestContext => snapshotOf(driver).context as RequestContext

/** `context` is one in which the call is under way, if it has begun. */
export function recordOf(driver: Driver, call: Call, phase: Phase, context?: RequestContext): RunRecord {
  const { label, meta } = (call.config ?? driver.config).options
  const key = (driver.config as Partial<EntryConfig>).entry?.watchers.key
  return {
    kind: driver.kind,
    label: key?.name ?? label,
    key,
    args: key?.args ?? call.args,
    runId: ((context?.run?.revision ?? call).runId ??= randomId()),
    attempt: context?.attempt ?? 0,
    phase,
    isBackground: !!(context?.run ?? call).isBackground,
    meta,
    // An app may keep its records, in a log, and they must not keep the request.
    cancel: cancelCall.bind(undefined, weakly(driver), call.id),
  }
}

function waitingCallsOf({ queue, delayed }: RequestContext): Call[] {
  return delayed ? [...toArray(queue), delayed.call] : toArray(queue)
}

function cancelCall(ref: Weak<Driver>, callId: number): void {
  const driver = ref.deref()
  if (!driver) return
  const context = contextOf(driver)
  if (context.run?.call.id === callId) return driver.send({ type: 'abandon', reason: 'cancelled' })
  if (!waitingCallsOf(context).some(({ id }) => id === callId)) return
  // A read's run is for args that the waiting call has replaced, so it is of no use alone.
  driver.send(context.run && driver.kind === 'write' ? { type: '~withdraw', callId } : { type: 'cancel' })
}

/** The records that pass a filter, oldest first. */
export function selectRuns(registry: Registry | undefined, filter?: RunFilter, skipsPaused?: boolean): RunRecord[] {
  const found: [id: number, record: RunRecord][] = []
  for (const driver of registry ? trackerOf(registry).busy.keys() : []) {
    const context = contextOf(driver)
    const { run } = context
    const { phase } = activeState(snapshotOf(driver)).meta as StateMeta
    if (skipsPaused && phase === 'paused') continue
    if (run) found.push([run.call.id, recordOf(driver, run.call, phase, context)])
    for (const call of waitingCallsOf(context)) found.push([call.id, recordOf(driver, call, 'delayed')])
  }
  return found
    .sort(([a], [b]) => a - b)
    .map(([, record]) => record)
    .filter((record) => passes(record, filter))
}

function passes(record: RunRecord, filter: RunFilter = {}): boolean {
  if (typeof filter === 'function') return !!guarded('A filter of runs', filter, record)
  const { kind = record.kind, label = record.label, isBackground = record.isBackground } = filter
  if (kind !== record.kind || label !== record.label || isBackground !== record.isBackground) return false
  return !filter.of || (!!record.key && !!isInGroup(filter.of as Group, record.key as Key))
}

/** Returns `filter` if it is one, and throws a `TypeError` that names what is wrong if not. */
export function checkFilter(filter: RunFilter | undefined): RunFilter | undefined {
  // A resource is a function too.
  if ((filter as Partial<AnyResource> | undefined)?.['~port']) rejectOption('filter', 'given as { of: group }', filter)
  if (filter === undefined || typeof filter === 'function') return filter
  if (!isPlainObject(filter)) rejectOption('filter', 'an object or a function', filter)
  for (const name in filter) checkChoice('filter', name, ['kind', 'label', 'of', 'isBackground'])
  const { kind, label, of, isBackground } = filter
  if (of !== undefined) checkGroup('of', of)
  checkChoice('kind', kind, ['read', 'write'])
  checkChoice('isBackground', isBackground, [true, false])
  if (label !== undefined && typeof label !== 'string') rejectOption('label', 'a string', label)
  return filter
}
