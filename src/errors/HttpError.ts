import { describeRequest, type RequestSummary } from './describeRequest'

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
