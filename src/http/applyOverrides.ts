import type { FetchInit } from './fetchData'
import { mergeHeaders } from './prepare'
import { toHeaderRecord, type FetchRequest } from './toFetchRequest'

/** What one call of `useFetch`'s `run` changes about the request. Headers are merged. */
export interface FetchOverrides<T = unknown> extends FetchInit<T> {
  url?: string | URL
}

/** A DOM or React event, so that `run` can be an event handler. */
interface AnyEvent {
  preventDefault(): void
}

export type RunArgument<T> = FetchOverrides<T> | ((current: FetchRequest<T>) => FetchOverrides<T>) | AnyEvent

export function applyOverrides<T>(
  request: FetchRequest<T>,
  init: FetchInit<T>,
  argument: RunArgument<T> | undefined,
): FetchRequest<T> {
  const overrides = typeof argument === 'function' ? argument({ ...init, ...request }) : argument
  if (overrides == null || (overrides as Partial<AnyEvent>).preventDefault) return request
  if (typeof overrides !== 'object' || 'href' in overrides) {
    throw new TypeError('run takes overrides, such as { url } or { json }.')
  }

  const { url = request.url, method = request.method, headers, ...rest } = overrides as FetchOverrides<T>
  for (const name of Object.keys(rest) as (keyof typeof rest)[]) {
    // Saying again what only `init` holds changes nothing, and must not change the key.
    if (!(name in request) && rest[name] === init[name]) delete rest[name]
  }
  return {
    ...request,
    // An explicit undefined, because it must also hide a body that only `init` holds.
    ...(rest.json !== undefined && init.body != null && { body: undefined }),
    ...(rest.body != null && init.json !== undefined && { json: undefined }),
    ...rest,
    url: `${url}`,
    method: method.toUpperCase(),
    headers: toHeaderRecord(mergeHeaders(request.headers, headers)),
  }
}
