import { HttpError } from 'xstate-async-hooks'

/** The API's own words for a failure, if it sent any. */
export function explain(error: Error): string {
  const body = error instanceof HttpError ? (error.body as { message?: string } | undefined) : undefined
  return body?.message ?? error.message
}
