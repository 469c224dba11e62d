import { parseRetryAfter } from '../../http/parseRetryAfter'

/** What `useFetch` rejects with when the status is outside 2xx. */
export class FetchError extends Error {
  /** Its body has not been read. */
  response: Response

  constructor(response: Response) {
    super(`${response.status} ${response.statusText}`)
    this.response = response
    // The chart waits at least this long before a retry or poll. A mocked response may have no headers.
    const retryAfter = typeof response.headers?.get === 'function' ? parseRetryAfter(response.headers) : undefined
    Object.defineProperty(this, 'retryAfter', { value: retryAfter })
  }
}

/** Failures of requests that the server may well have acted on. By default, they are not retried. */
export const finalErrors: WeakSet<Error> = /* @__PURE__ */ new WeakSet()
