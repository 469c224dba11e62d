// What an outbox stores, and what it tells other tabs: one line of JSON each. It is checked as it is read, and never run.
import { stringify, unflatten } from 'devalue'
import { fieldOf, HttpError } from '../../errors/classes'
import { statusOf } from '../../policies/retry'

/** Every later release must open each format that has been written: see test/sync/outbox/fixtures. */
const FORMAT = 1

/** A call as it was made. Its `id` is also its first `runId`. */
export interface Made {
  readonly id: string
  readonly name: string
  readonly version?: unknown
  readonly args: unknown[]
}

/** What happens to a call after it was made. A `place` names the try that is meant, so a late note changes nothing. */
export type Note =
  | { type: 'attempt'; place: number; isSent: boolean }
  | { type: 'pause'; place: number; state?: string; error?: unknown }
  | { type: 'revise'; place: number; runId: string; args: unknown[] }
  | { type: 'fail'; place: number; error: unknown }
  | { type: 'retry'; place: number }

export type LogRecord = ({ type: 'add' } & Made) | (Note & { id: string })

export type Message =
  | { type: 'change' | 'reset' }
  /** A success has a `result`, which is empty if the value could not travel. */
  | ({ type: 'end'; result?: unknown[] } & Made)
  | { type: 'send'; id: string; args: unknown[] }

type Line = LogRecord | Message

const ofCall = { id: 'string', args: 'array' }
const ofNote = { id: 'string', place: 'number' }
const fieldsByType: Record<Line['type'], Record<string, string>> = {
  add: { ...ofCall, name: 'string' },
  attempt: ofNote,
  pause: ofNote,
  revise: { ...ofCall, ...ofNote, runId: 'string' },
  fail: { ...ofNote, error: 'object' },
  retry: ofNote,
  change: {},
  reset: {},
  end: { ...ofCall, name: 'string' },
  send: ofCall,
}

const flatten = (value: unknown): unknown => JSON.parse(stringify(value))

function flattenOrEmpty(box: unknown[]): unknown {
  try {
    return flatten(box)
  } catch {
    return flatten([])
  }
}

/** Throws if `args` cannot travel. A result or an error loses what cannot. */
export function encode(line: Line): string {
  const { args, result, error } = line as { args?: unknown[]; result?: unknown[]; error?: unknown }
  return JSON.stringify({
    format: FORMAT,
    ...line,
    args: args && flatten(args),
    result: result && flattenOrEmpty(result),
    error: error !== undefined || line.type === 'fail' ? packError(error) : undefined,
  })
}

/** Throws unless `text` is ours, and whole. */
export function decode(text: unknown): Line {
  const { format, ...line } = JSON.parse(text as string)
  if (format !== FORMAT) throw new TypeError('It is not in the format of this release.')
  line.args &&= unflatten(line.args)
  line.result &&= unflatten(line.result)
  line.error &&= unpackError(line.error)
  // An unknown type has no fields, and so throws too.
  for (const [name, kind] of Object.entries(fieldsByType[line.type as Line['type']])) {
    if ((Array.isArray(line[name]) ? 'array' : typeof line[name]) !== kind) throw new TypeError(`It lacks "${name}".`)
  }
  return line
}

function packError(error: unknown): object {
  const text = (value: unknown): unknown => (typeof value === 'string' ? value : undefined)
  return {
    name: text(fieldOf(error, 'name')),
    message: text(fieldOf(error, 'message') ?? error),
    status: statusOf(error),
    body: flattenOrEmpty([fieldOf(error, 'body')]),
  }
}

function unpackError({ name = 'Error', message = '', status, body }: Record<string, unknown>): Error {
  const error = name === 'HttpError' ? new HttpError(status as number) : new Error()
  return Object.assign(error, { name, message }, status ? { status, body: unflatten(body as unknown[])[0] } : {})
}
