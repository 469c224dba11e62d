import { describeRequest, type RequestSummary } from './describeRequest'

/** A 2xx response whose body is not what it claims to be. By default it is not retried. */
export class ParseError extends Error {
  override readonly name = 'ParseError'
  declare readonly status: number
  /** The body as text, as far as it could be decoded. */
  declare readonly body: string

  constructor(details: RequestSummary & { status: number; body: string; expected: string; cause?: unknown }) {
    super(
      `${describeRequest(details)} answered ${details.status}, but its body cannot be read as ${details.expected}. ` +
        'See error.body, and correct the Content-Type or set "parse".',
      { cause: details.cause },
    )
    this.status = details.status
    this.body = details.body
  }
}
