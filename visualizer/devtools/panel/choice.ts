import type { ActorRecord } from '../recording/ActorRecord'
import type { Moment } from '../recording/Log'
import type { Recorder } from '../recording/Recorder'

/** The actor that somebody has chosen, and perhaps one of its events. */
export interface Choice {
  readonly record: ActorRecord
  readonly moment?: Moment
  readonly wasAttached?: boolean
}

/** A choice lapses when its actor is forgotten, or when the app moves on from the screen that it was made on. */
export function isStanding({ record, wasAttached }: Choice, { records, lastCalled }: Recorder): boolean {
  const isLeftBehind = wasAttached && record.isDetached && !!lastCalled && lastCalled.id > record.id
  return records.get(record.actor.sessionId) === record && !isLeftBehind
}

/** The actor to show when nobody has chosen one. */
export function pickRecord(records: readonly ActorRecord[], { lastCalled }: Recorder): ActorRecord | undefined {
  if (lastCalled && records.includes(lastCalled)) return lastCalled
  return records.find(({ kind, isDetached }) => kind !== 'breaker' && !isDetached) ?? records[0]
}
