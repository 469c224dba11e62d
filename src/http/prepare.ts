import type { RequestSummary } from '../errors/classes'
import { isAsyncIterable, isObject } from '../policies/kinds'

export type FetchInput = string | URL | Request

/** Not `instanceof`: a polyfill or another realm has a `Request` class of its own. */
export function asRequest(input: FetchInput | null): Request | undefined {
  return (input as Partial<Request> | null)?.clone ? (input as Request) : undefined
}

/** Where a request goes, whichever of `input` and `init` says so. */
export interface Target extends RequestSummary {
  headers: Headers
  request: Request | undefined
}

export function resolveTarget(input: FetchInput, init: Pick<RequestInit, 'method' | 'headers'>): Target {
  const request = asRequest(input)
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

/** A new `Headers` in which `overrides` replace the same names in `base`, in any letter case. */
export function mergeHeaders(base: HeadersInit | undefined, overrides: HeadersInit | undefined): Headers {
  const headers = new Headers(base)
  new Headers(overrides).forEach((value, name) => headers.set(name, value))
  return headers
}

/** `AbortSignal.any`, which React Native lacks. Call `release` when done, or a long-lived signal collects listeners. */
export function joinSignals(...candidates: (AbortSignal | null | undefined)[]): [AbortSignal | undefined, () => void] {
  const signals = candidates.filter((signal) => !!signal)
  if (signals.length < 2) return [signals[0], () => {}]

  const controller = new AbortController()
  const release = () => signals.forEach((signal) => signal.removeEventListener('abort', follow))
  const follow = () => {
    const aborted = signals.find((signal) => signal.aborted)
    if (!aborted) return
    release()
    controller.abort(aborted.reason)
  }
  signals.forEach((signal) => signal.addEventListener('abort', follow))
  follow()
  return [controller.signal, release]
}

const spares = /* @__PURE__ */ new WeakMap<object, ReadableStream>()

/** A stream can be read only once. This gives a copy to send, and keeps another for the next attempt. */
export function replayBody(body: unknown, hasOwnFetch: boolean): { body: ReadableStream; duplex: 'half' } | undefined {
  // Node also takes its own streams and async generators, which would be empty the second time.
  if (!isObject(body) || !('tee' in body || isAsyncIterable(body))) return
  const stream =
    spares.get(body) ?? (hasOwnFetch && 'tee' in body ? (body as ReadableStream) : new Response(body as BodyInit).body)
  // React Native's responses have no `body`, and its `fetch` would send the text "[object ReadableStream]".
  if (!stream) throw new TypeError('This fetch cannot send a stream. Pass a string, a Blob or FormData as the body.')
  const [copy, spare] = stream.tee()
  spares.set(body, spare)
  return { body: copy, duplex: 'half' }
}
