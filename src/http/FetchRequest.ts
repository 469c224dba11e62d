import { isEqual } from '../policies/isEqual'
import { asEntryList, isObject, isPlainObject } from '../policies/kinds'
import type { FetchInit } from './fetchData'
import { mergeHeaders, resolveTarget, type FetchInput } from './prepare'

/** The one argument of a `useFetch` run, as `args` and the callbacks show it. */
export interface FetchRequest<T = unknown> extends Omit<FetchInit<T>, 'method' | 'headers'> {
  url: string
  method: string
  /** By lower-case name. */
  headers: Record<string, string>
}

/** What one call of `useFetch`'s `run` changes about the request. Headers are merged. */
export interface FetchOverrides<T = unknown> extends FetchInit<T> {
  url?: string | URL
}

/** A DOM or React event, so that `run` can be an event handler. */
interface AnyEvent {
  preventDefault(): void
}

export type RunArgument<T> = FetchOverrides<T> | ((current: FetchRequest<T>) => FetchOverrides<T>) | AnyEvent | FormData

export function isReadMethod(method: string): boolean {
  return method === 'GET' || method === 'HEAD'
}

/** Whether this part of `init` says how to send a request, such as `parse` or an agent, and not what to send. */
function isMeans([name, value]: [string, unknown]): boolean {
  if (['json', 'body', 'headers', 'url'].includes(name)) return false
  return ['parse', 'schema', 'fetch', 'signal'].includes(name) || (Object(value) === value && !isPlainObject(value))
}

/** The parts of `init` that are not in its request, less those that `base` has too. */
export function meansOf(init: FetchInit, base: object = {}): FetchInit {
  const isNew = ([name, value]: [string, unknown]): boolean => value !== Reflect.get(base, name)
  return Object.fromEntries(Object.entries(init).filter(isMeans).filter(isNew))
}

/** All that is to be sent. */
export function toFetchRequest(input: FetchInput | null, init: FetchInit): FetchRequest {
  const { url, method, headers } = resolveTarget(input ?? '', init)
  const isSet = ([name, value]: [string, unknown]): boolean => (name === 'json' ? value !== undefined : value != null)
  const parts = Object.entries(init).filter((part) => isSet(part) && !isMeans(part))
  const pairs: [string, string][] = []
  headers.forEach((value, name) => pairs.push([name, value]))
  return { ...Object.fromEntries(parts), url, method, headers: Object.fromEntries(pairs) }
}

/** Whether a read asks for the same again. A body counts by what can be seen of it at once, so it may be inline. */
export function isSameRequest({ body: a, ...first }: FetchRequest, { body: b, ...second }: FetchRequest): boolean {
  return isEqual(first, second) && (a === b || isEqual(keyOfBody(a), keyOfBody(b)))
}

function keyOfBody(body: unknown): unknown {
  if (!isObject(body)) return body
  if (ArrayBuffer.isView(body)) return new Uint8Array(body.buffer, body.byteOffset, body.byteLength).join()
  if ('byteLength' in body) return new Uint8Array(body as ArrayBuffer).join()
  const { name, size, type } = body as Partial<File>
  return asEntryList(body)?.[1].map(([field, value]) => [field, keyOfBody(value)]) ?? { name, size, type }
}

/** What the argument of `run` stands for. Throws if it is of no known kind. */
export function toOverrides(argument: RunArgument<unknown> | undefined, current: FetchRequest): FetchOverrides {
  const overrides = typeof argument === 'function' ? argument(current) : argument
  if (overrides == null || (overrides as Partial<AnyEvent>).preventDefault) return {}
  if (typeof overrides !== 'object' || 'href' in overrides) {
    throw new TypeError('run takes overrides, such as { url } or { json }.')
  }
  const [kind, fields] = asEntryList(overrides) ?? []
  return kind === 'FormData' && fields ? submit(overrides as FormData, fields, current) : (overrides as FetchOverrides)
}

/** `<form action={run}>` sends its fields where a plain form would: in the query of a GET, and else as the body. */
function submit(form: FormData, fields: [string, unknown][], { url, method, headers }: FetchRequest): FetchOverrides {
  const query = new URLSearchParams(
    fields.map(([name, value]) => [name, isObject(value) ? (value as File).name : `${value as string}`]),
  )
  if (isReadMethod(method)) {
    const [, path, own = ''] = /^([^?#]*)(\?[^#]*)?/.exec(url) ?? []
    const kept = [...new URLSearchParams(own)].filter(([name]) => !query.has(name))
    return { url: `${path}?${new URLSearchParams([...kept, ...query])}` }
  }
  // Only `fetch` can name the type of a multipart body, so a type that the hook names decides the format.
  const type = headers['content-type'] ?? ''
  if (/json/i.test(type)) return { json: Object.fromEntries(query) }
  return { body: /urlencoded/i.test(type) ? query : form }
}

export function applyOverrides(request: FetchRequest, overrides: FetchOverrides): FetchRequest {
  const { url = request.url, method = request.method, headers, ...rest } = overrides
  const hasContent = rest.json !== undefined || rest.body != null
  return toFetchRequest(`${url}`, {
    ...request,
    // `json` and `body` replace each other.
    ...(hasContent && { json: undefined, body: undefined }),
    ...rest,
    method,
    headers: mergeHeaders(request.headers, headers),
  })
}
