import { describeRequest, hasName, HttpError, type ParseError } from '../errors/classes'
import { parseRetryAfter } from './parseRetryAfter'
import { joinSignals, replayBody, resolveTarget } from './prepare'
import { readBody } from './readBody'
import { validate, type Schema } from './validate'

/** All that `fetch` takes, and what to send and read. */
export interface FetchInit<T = unknown> extends RequestInit {
  /** Sent as the body, with `Content-Type: application/json` unless the headers name another type. */
  json?: unknown
  /** How to read a 2xx response. `auto`, the default, gives JSON, text or a `Blob`, going by its content type. */
  parse?: 'auto' | 'json' | 'text' | 'blob' | 'arrayBuffer' | 'response' | ((response: Response) => T | PromiseLike<T>)
  /** Any Standard Schema. Its output is the data, and a body that does not fit it is a `ParseError` with `issues`. */
  schema?: Schema<T>
  /** Replaces the global `fetch`. */
  fetch?: (input: string | URL | Request, init: RequestInit) => Promise<Response>
}

const formats = ['auto', 'json', 'text', 'blob', 'arrayBuffer', 'response']

/**
 * Fetches and reads the body. A status outside 2xx rejects with an `HttpError`, and a broken body with a
 * `ParseError`. It never uses up a `Request` or a stream, so a retry can send the same one again.
 *
 * @example
 * const user = useAsync(({ signal }, id) => fetchData<User>(`/api/users/${id}`, { signal }), [id], { retry: 3 })
 */
export async function fetchData<T = unknown>(input: string | URL | Request, init: FetchInit<T> = {}): Promise<T> {
  const { json, parse = 'auto', schema, fetch: send = fetch, ...options } = init
  const { method, url, headers, request } = resolveTarget(input, options)
  if (typeof parse !== 'function' && !formats.includes(parse)) {
    throw new TypeError(`"parse" must be a function or one of: ${formats.join(', ')}.`)
  }
  if (schema && (parse === 'response' || !schema['~standard'])) {
    throw new TypeError('"schema" must be a Standard Schema, and "parse" must give it a body.')
  }
  if (json !== undefined) {
    if (options.body != null) throw new TypeError('Pass "json" or "body", not both.')
    options.body = JSON.stringify(json)
    if (!headers.has('content-type')) headers.set('content-type', 'application/json')
  }

  const [signal, release] = joinSignals(options.signal, request?.signal)
  let handedOver = false
  try {
    const response = await send(request?.clone() ?? input, {
      // Any `init` makes `fetch` forget these two, and a page may have set them to keep its address private.
      ...(request && { referrer: request.referrer, referrerPolicy: request.referrerPolicy }),
      ...options,
      ...replayBody(options.body, !!init.fetch),
      method,
      headers,
      signal,
    })
    if (!response.ok) {
      // The status is what matters, so a body that is broken or cut off must not hide it.
      const body = await readBody(response, 'json', { method, url }).catch((error: unknown) => {
        if (signal?.aborted) throw error
        return hasName(error, 'ParseError') ? (error as ParseError).body : undefined
      })
      const { status, headers } = response
      throw new HttpError({ method, url, status, headers, body, retryAfter: parseRetryAfter(headers) })
    }
    if (parse === 'response') {
      handedOver = true
      return response as T
    }
    const data = await (typeof parse === 'function' ? parse(response) : readBody(response, parse, { method, url }))
    return schema ? await validate(schema, data, { method, url, status: response.status }) : (data as T)
  } catch (error) {
    // When `fetch` refuses a URL it quotes all of it, secrets included.
    if (hasName(error, 'TypeError') && /[?@]/.test(url) && (error as Error).message.includes(url)) {
      // eslint-disable-next-line preserve-caught-error -- as a cause, it would carry the URL into logs
      throw new TypeError((error as Error).message.split(url).join(describeRequest({ method, url })))
    }
    throw error
  } finally {
    // The caller has yet to read a response that was handed over, and may still want to abort that.
    if (!handedOver) release()
  }
}
