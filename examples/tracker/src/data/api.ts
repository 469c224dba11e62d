import { fetchData, HttpError, TimeoutError, type TaskContext } from 'xstate-async-hooks/core'
import { login } from './login.ts'

type Context = Partial<Pick<TaskContext, 'signal' | 'runId'>>

/** One attempt at a call of the API. It reads the token each time, so an attempt after a refresh has the new one. */
export function api<T = void>({ signal, runId }: Context, method: string, path: string, json?: unknown): Promise<T> {
  const headers = new Headers({ authorization: `Bearer ${login.get()?.accessToken ?? ''}` })
  // All attempts of a run have one `runId`, so the server applies a write once, however often it is sent.
  if (runId && method !== 'GET') headers.set('idempotency-key', runId)
  return fetchData<T>(`${location.origin}/api${path}`, { method, headers, json, signal })
}

export const hasStatus = (error: unknown, status: number) => error instanceof HttpError && error.status === status

export function messageOf(error: unknown): string {
  if (error instanceof TypeError || error instanceof TimeoutError) return 'The server cannot be reached.'
  const body = error instanceof HttpError ? (error.body as { message?: string } | undefined) : undefined
  return body?.message ?? (error as Error).message
}
