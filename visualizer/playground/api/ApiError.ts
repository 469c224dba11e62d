/** A refusal. It is sent as `{ "message": ..., ...details }` with this status and these headers. */
export class ApiError extends Error {
  readonly status: number
  readonly headers: Record<string, string>
  readonly details: object

  constructor(status: number, message: string, headers: Record<string, string> = {}, details: object = {}) {
    super(message)
    this.status = status
    this.headers = headers
    this.details = details
  }
}
