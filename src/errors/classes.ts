import { explain } from './explain'

/** Why a run ended without a result. */
export type CancelReason = 'cancelled' | 'superseded' | 'dropped' | 'unmounted'

/** Rejects `runAsync` when its run is cancelled. It never becomes status `error`. */
export class CancelledError extends Error {
  override readonly name = 'CancelledError'
  declare readonly reason: CancelReason

  constructor(reason: CancelReason) {
    super(explain('Cancelled', reason))
    this.reason = reason
  }
}

/**
 * Tells a cancellation from a failure.
 *
 * @example
 * save.runAsync(draft).catch((error) => isCancelled(error) || showToast(error))
 */
export function isCancelled(error: unknown): error is CancelledError {
  return hasName(error, 'CancelledError')
}

/** Fails an attempt that took longer than the `timeout` option allows. */
export class TimeoutError extends Error {
  override readonly name = 'TimeoutError'

  constructor(timeout: number) {
    super(explain('Timed out', timeout))
  }
}

/** Fails an attempt that a circuit breaker did not let through. The task was not called. */
export class CircuitOpenError extends Error {
  override readonly name = 'CircuitOpenError'
  /** The rest of the cooldown, in ms. It is 0 while another attempt probes the service. */
  readonly retryAfter: number

  constructor(retryAfter: number) {
    super('The circuit breaker is open after repeated failures, so the task was not called. Try again later.')
    this.retryAfter = retryAfter
  }
}

/** A response whose status is outside 2xx. */
export class HttpError extends Error {
  override readonly name = 'HttpError'
  declare readonly status: number
  declare readonly headers: Headers
  /** The parsed JSON if the response holds any, else its text. `undefined` when it is empty. */
  declare readonly body: unknown
  /** How long the server asked us to wait, in ms. `retry` and `poll` wait at least this long. */
  declare readonly retryAfter: number | undefined

  /** For tests and other HTTP clients: `new HttpError(401)`, or `new HttpError({ status: 422, body })`. */
  constructor(
    answer:
      number | (Partial<RequestSummary> & { status: number; headers?: Headers; body?: unknown; retryAfter?: number }),
  ) {
    const { method = 'GET', url, ...details } = typeof answer === 'number' ? { status: answer } : answer
    const subject = url === undefined ? 'The request' : describeRequest({ method, url })
    super(`${subject} failed with status ${details.status}. See error.body for the server's answer.`)
    this.status = details.status
    this.headers = details.headers ?? new Headers()
    this.body = details.body
    this.retryAfter = details.retryAfter
  }
}

/** One way in which a body does not fit a `schema`, as the schema's library gave it. */
export interface SchemaIssue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}

/** A 2xx response whose body is not what it claims to be, or does not fit the `schema`. By default it is not retried. */
export class ParseError extends Error {
  override readonly name = 'ParseError'
  declare readonly status: number
  /** The body as text, as far as it could be decoded. */
  declare readonly body: string
  /** What the `schema` found, if that is what refused the body. */
  declare readonly issues?: readonly SchemaIssue[]

  constructor(
    details: RequestSummary & Pick<ParseError, 'status' | 'body' | 'issues'> & { expected: string; cause?: unknown },
  ) {
    super(
      `${describeRequest(details)} answered ${details.status}, but its body cannot be read as ${details.expected}. ` +
        // An issue's message may quote the data, which must stay out of logs.
        (details.issues ? 'See error.issues.' : 'See error.body, and correct the Content-Type or set "parse".'),
      { cause: details.cause },
    )
    this.status = details.status
    this.body = details.body
    if (details.issues) this.issues = details.issues
  }
}

/** What an error says about the request that it belongs to. */
export interface RequestSummary {
  method: string
  url: string
}

/** Names a request for a message. Messages end up in logs, so the parts of a URL that hold secrets stay out. */
export function describeRequest({ method, url }: RequestSummary): string {
  // No `URL` here: it rejects relative addresses, and React Native lacks most of it.
  return `${method} ${url.replace(/[?#][^]*/, '').replace(/^([^/]*\/\/)[^/]*@/, '$1')}`
}

/** Recognises our errors by name: `instanceof` fails when an app loads both the ESM and the CJS build. */
export function hasName(error: unknown, name: string): boolean {
  return fieldOf(error, 'name') === name
}

/** A field of a thrown value, which can be anything: `undefined`, or an object whose getters throw. */
export function fieldOf(error: unknown, name: string): unknown {
  try {
    return (error as Record<string, unknown> | undefined)?.[name]
  } catch {
    return undefined
  }
}
