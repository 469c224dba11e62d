import type { IncomingHttpHeaders, ServerResponse } from 'node:http'
import { ApiError } from './ApiError.ts'

export interface ApiRequest {
  /** What stood for `:id` in the route's path. */
  id: string
  query: URLSearchParams
  headers: IncomingHttpHeaders
  body: Buffer
}

/** Returns a value to send as JSON, nothing for a 204, or a {@link Stream}. Synchronous, so writes never interleave. */
type Handler = (request: ApiRequest) => unknown

/** Takes over the response. */
export type Stream = (response: ServerResponse) => void

/** Sends a value with status 202. It is plain data, so that the answer to an `Idempotency-Key` can be kept. */
export const accepted = (value: unknown) => ({ accepted: value })

export const isAccepted = (value: unknown): value is ReturnType<typeof accepted> =>
  Object.hasOwn(value ?? {}, 'accepted')

/** Handlers by method and path, as in `'GET /plants/:id'`. */
export type Routes = Record<string, Handler>

/** The handler of a request, or a 404 or 405 that says what there is. */
export function findRoute(routes: Routes, method: string, path: string): { handler: Handler; id: string } {
  const allowed: string[] = []
  for (const [route, handler] of Object.entries(routes)) {
    const [routeMethod = '', pattern = ''] = route.split(' ')
    const match = new RegExp(`^/api${pattern.replace(':id', '([^/]+)')}$`).exec(path)
    if (!match) continue
    if (routeMethod === method) return { handler, id: match[1] ?? '' }
    allowed.push(routeMethod)
  }
  if (allowed.length === 0) throw new ApiError(404, `There is nothing at ${path}. GET /api lists the routes.`)
  throw new ApiError(405, `${path} takes ${allowed.join(' or ')}, not ${method}.`, { allow: allowed.join(', ') })
}

/** The item with this id, or a 404. */
export function findById<Item extends { id: string | number }>(items: Item[], id: string, noun: string): Item {
  const item = items.find((candidate) => String(candidate.id) === id)
  if (!item) throw new ApiError(404, `There is no ${noun} with the id "${id}".`)
  return item
}
