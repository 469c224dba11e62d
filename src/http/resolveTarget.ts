import type { RequestSummary } from '../errors/classes'
import { mergeHeaders } from './mergeHeaders'

/** Where a request goes, whichever of `input` and `init` says so. */
export interface Target extends RequestSummary {
  headers: Headers
  request: Request | undefined
}

export function resolveTarget(input: string | URL | Request, init: Pick<RequestInit, 'method' | 'headers'>): Target {
  // Not `instanceof`: a polyfill or another realm has a `Request` class of its own.
  const request = (input as Partial<Request> | undefined)?.clone ? (input as Request) : undefined
  const url: unknown = request?.url ?? (input as Partial<URL> | undefined)?.href ?? input
  if (typeof url !== 'string') throw new TypeError('The input to fetch must be a string, a URL or a Request.')
  return {
    url,
    // `fetch` corrects the case of some methods, but sends "patch" as it is, and servers refuse that.
    method: (init.method ?? request?.method ?? 'GET').toUpperCase(),
    headers: mergeHeaders(request?.headers, init.headers),
    request,
  }
}
