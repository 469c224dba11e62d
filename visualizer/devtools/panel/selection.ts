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

/** The actors that match every word of `filter`, each with its children after it. */
export function listRecords(records: ReadonlyMap<string, ActorRecord>, filter: string): ActorRecord[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean)
  const roots = [...records.values()].filter(({ parent }) => !parent || records.get(parent.actor.sessionId) !== parent)
  const listed = liveFirst(roots).flatMap((root) => [root, ...liveFirst([...root.children])])
  if (!words.length) return listed
  return listed.filter(({ label, parent, kind, status = '', states, isGone }) => {
    const text = `${parent?.label ?? ''} ${label} ${kind} ${isGone ? 'gone' : `${status} ${states[0]!.key}`}`
    return words.every((word) => text.toLowerCase().includes(word))
  })
}

/** Those in use, then those that nobody watches, then those that have gone, newest first. */
function liveFirst(records: ActorRecord[]): ActorRecord[] {
  const rankOf = ({ isGone, isDetached }: ActorRecord): number => (isGone ? 2 : Number(isDetached))
  return records.sort((a, b) => rankOf(a) - rankOf(b) || (b.goneAt ?? 0) - (a.goneAt ?? 0))
}
