import { useInsertionEffect, useMemo, useRef, type SyntheticEvent } from 'react'
import { hasName } from '../../errors/classes'
import { FetchError, finalErrors } from './FetchError'
import type { AbstractState, AsyncState, DeferFn, FetchOptions, PromiseFn } from './types'
import { useCallSite } from './useAsync'

type Params = RequestInit & { resource?: RequestInfo }
type Override = Params | ((params?: Params) => Params)

/** The state of `useFetch`, whose `run` can change the request. */
export type FetchState<T> = Omit<AbstractState<T>, 'run'> & {
  /** An object is spread over the request; a function gets the request and returns another. */
  run(override: (params?: Params) => Params): void
  run(override: Params): void
  /** An event is ignored, so that `run` can be a handler. */
  run(event: SyntheticEvent | Event): void
  run(): void
}

const DEFERRED_METHOD = /^(POST|PUT|PATCH|DELETE)$/i

/**
 * React Async's `useFetch`, on the request chart. The data is the `Response`, unless JSON is asked for.
 *
 * @example
 * const { data } = useFetch<User>(`/users/${id}`, { headers: { Accept: 'application/json' } })
 */
export function useFetch<T>(
  resource: RequestInfo,
  init?: RequestInit,
  { defer, json, ...options }: FetchOptions<T> = {},
): AsyncState<T, FetchState<T>> {
  const request = resource as Partial<Request> | undefined
  const isDeferred = defer ?? DEFERRED_METHOD.test(init?.method ?? request?.method ?? '')

  async function send({ signal }: AbortController, override?: Override): Promise<T> {
    const { resource: target, ...sent } = applyOverride({ resource, signal, ...init }, override)
    const response = await fetch(reusable(target || resource), { signal, ...sent })
    if (!response.ok) {
      const error = new FetchError(response)
      // An opaque answer, or a redirect.
      if (response.status < 400) finalErrors.add(error)
      throw error
    }
    if (!(json ?? acceptsJson(request?.headers ?? init?.headers))) return response as T
    try {
      return (await response.json()) as T
    } catch (error) {
      if (hasName(error, 'SyntaxError')) finalErrors.add(error as Error)
      throw error
    }
  }

  // The key leaves out what has no value to compare, such as a signal, so a load must not keep an old render's.
  const latest = useRef(send)
  useInsertionEffect(() => {
    latest.current = send
  })

  const deferFn: DeferFn<T> = ([override], _, controller) => send(controller, override as Override)
  const key = isDeferred ? undefined : JSON.stringify([resource, init], describePart)
  // eslint-disable-next-line react-hooks/exhaustive-deps -- a new identity reloads, so only the key may change it
  const promiseFn = useMemo((): PromiseFn<T> => (_, controller) => latest.current(controller), [key])
  const props = isDeferred ? { ...options, deferFn } : { deferFn, ...options, promiseFn }
  return useCallSite(props, { repeatsRun: isDeferred || !!options.deferFn })
}

/** Exactly where React Async looks: code that names the header in another way expects a `Response`. */
function acceptsJson(headers: HeadersInit | null | undefined): boolean {
  const { Accept, accept } = (headers ?? {}) as Record<string, unknown>
  return (Accept || accept || (headers as Partial<Headers> | null)?.get?.('accept')) === 'application/json'
}

function applyOverride(params: Params, override?: Override): Params {
  if (typeof override === 'function') return override(params)
  const isObject = typeof override === 'object' && override !== null
  return isObject && !('preventDefault' in override) ? { ...params, ...override } : params
}

/** Not by `instanceof`: where an app's tests mock `fetch`, there is often no `Request` class. */
function isRequest(value: unknown): value is Request {
  return typeof (value as Partial<Request> | undefined)?.clone === 'function'
}

/** Sending uses up a request's body, and a retry needs it again. Some platforms do not tell whether there is one. */
function reusable(resource: RequestInfo): RequestInfo {
  return isRequest(resource) && resource.body !== null ? resource.clone() : resource
}

/** JSON would make `{}` of these. A file is described and not identified, so that an inline one is no loop. */
function describePart(_: string, part: unknown): unknown {
  if (typeof part !== 'object' || !part || Array.isArray(part)) return part
  if (isRequest(part)) return [part.method, part.url, part.headers]
  if (part instanceof ArrayBuffer) return new Uint8Array(part).join()
  if (typeof Blob === 'function' && part instanceof Blob) return [part.size, part.type, (part as File).name]
  // Headers, URLSearchParams, FormData and typed arrays.
  return Symbol.iterator in part ? [...(part as Iterable<unknown>)] : part
}
