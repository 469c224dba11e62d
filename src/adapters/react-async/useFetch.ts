import { useMemo, type SyntheticEvent } from 'react'
import { FetchError } from './FetchError'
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
    const accept = new Headers(request?.headers ?? init?.headers ?? undefined).get('accept')
    const response = await fetch(reusable(target || resource), { signal, ...sent })
    if (!response.ok) throw new FetchError(response)
    return ((json ?? accept === 'application/json') ? response.json() : response) as T
  }

  const deferFn: DeferFn<T> = ([override], _, controller) => send(controller, override as Override)
  const key = isDeferred ? undefined : JSON.stringify([resource, init], describePart)
  // eslint-disable-next-line react-hooks/exhaustive-deps -- a new identity reloads, so only the key may change it
  const promiseFn = useMemo((): PromiseFn<T> => (_, controller) => send(controller), [key])
  return useCallSite(isDeferred ? { ...options, deferFn } : { deferFn, ...options, promiseFn }, false)
}

function applyOverride(params: Params, override?: Override): Params {
  if (typeof override === 'function') return override(params)
  const isObject = typeof override === 'object' && override !== null
  return isObject && !('preventDefault' in override) ? { ...params, ...override } : params
}

/** Sending uses up a request's body, and a retry or reload needs it again. */
function reusable(resource: RequestInfo): RequestInfo {
  return (resource as Request).body ? (resource as Request).clone() : resource
}

/** JSON would make `{}` of these two. */
function describePart(_: string, part: unknown): unknown {
  if (part instanceof Headers) return [...part]
  return part instanceof Request ? [part.method, part.url, part.headers] : part
}
