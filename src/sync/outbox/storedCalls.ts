// What the records of a log add up to. Every tab reads them in the same order, and so comes to the same calls.
import { decode, type LogRecord, type Made, type Note } from './format'

export interface StoredCall extends Made {
  readonly runId: string
  /** The keys of its records, oldest first. */
  readonly keys: readonly number[]
  /** The key of the record that put it in line. */
  readonly place: number
  readonly status: 'waiting' | 'sending' | 'failed'
  /** An attempt may have reached the server. */
  readonly isSent?: boolean
  readonly state?: string
  readonly error?: unknown
}

/** Adds one record to `calls`, which stay in the order of their places. Returns its call, unless that has ended. */
export function addRecord(calls: Map<string, StoredCall>, key: number, text: unknown): StoredCall | undefined {
  const call = callAfter(calls, key, text)
  if (call?.place === key) calls.delete(call.id)
  if (call) calls.set(call.id, call)
  return call
}

function callAfter(calls: Map<string, StoredCall>, key: number, text: unknown): StoredCall | undefined {
  const start = { keys: [key], place: key }
  try {
    const record = decode(text) as LogRecord
    const known = calls.get(record.id)
    if (known) return { ...known, ...changesOf(record as Note, known, key), keys: [...known.keys, key] }
    if ('place' in record) return undefined
    if (record.type !== 'add') throw new TypeError('It is no record.')
    const { id, name, version, args } = record
    return { ...start, id, name, version, args, runId: id, status: 'waiting' }
  } catch (cause) {
    const error = new Error('A stored record is damaged, or from a newer release. It is kept until discarded.', {
      cause,
    })
    return { ...start, id: `unreadable-${key}`, name: '', args: [], runId: '', status: 'failed', error }
  }
}

function changesOf(note: Note, call: StoredCall, key: number): Partial<StoredCall> | undefined {
  if (note.place !== call.place) return
  if (note.type === 'retry') return { place: key, status: 'waiting', isSent: false, state: undefined, error: undefined }
  if (note.type === 'revise') return { runId: note.runId, args: note.args }
  if (call.status === 'failed') return
  if (note.type === 'attempt') return { status: 'sending', isSent: call.isSent || note.isSent }
  if (note.type === 'pause') return { state: note.state, error: note.error }
  return { status: 'failed', state: undefined, error: note.error }
}
