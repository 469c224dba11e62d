import type { IncomingMessage } from 'node:http'
import { ApiError } from './ApiError.ts'
import type { ApiRequest } from './router.ts'

const MAX_BODY_BYTES = 1024 * 1024

/** Returns the value of a field if it is valid, and throws a 400 that names the field if not. */
type Check<V> = (value: unknown, name: string) => V

function check<V>(expected: string, isValid: (value: unknown) => boolean): Check<V> {
  return (value, name) => {
    if (!isValid(value)) throw new ApiError(400, `"${name}" must be ${expected}.`)
    return value as V
  }
}

export const flag = check<boolean>('true or false', (value) => typeof value === 'boolean')

export const share = check<number>(
  'a number from 0 to 1',
  (value) => typeof value === 'number' && value >= 0 && value <= 1,
)

export const integer = (min: number, max: number) =>
  check<number>(
    `a whole number from ${min} to ${max}`,
    (value) => typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max,
  )

export const text = (min: number, max: number) =>
  check<string>(
    `text of ${min} to ${max} characters`,
    (value) => typeof value === 'string' && value.trim().length >= min && value.length <= max,
  )

export const optional =
  <V>(inner: Check<V>, fallback: V): Check<V> =>
  (value, name) =>
    value === undefined ? fallback : inner(value, name)

/** A whole number from the query string. */
export function readInteger({ query }: ApiRequest, name: string, accept: Check<number>): number {
  const value = query.get(name)
  return accept(value === null ? undefined : /^\d+$/.test(value) ? Number(value) : value, name)
}

/** A JSON body with these fields and no others. */
export function readJson<Fields>(request: ApiRequest, checks: { [K in keyof Fields]: Check<Fields[K]> }): Fields {
  const body = parseObject(request)
  const names = Object.keys(checks) as (keyof Fields & string)[]
  const unknown = Object.keys(body).find((name) => !Object.hasOwn(checks, name))
  if (unknown !== undefined)
    throw new ApiError(400, `"${unknown}" is not a field. The fields are: ${names.join(', ')}.`)
  return Object.fromEntries(names.map((name) => [name, checks[name](body[name], name)])) as Fields
}

function parseObject({ headers, body }: ApiRequest): Record<string, unknown> {
  if (!/^application\/json\s*(;|$)/i.test(headers['content-type'] ?? '')) {
    throw new ApiError(415, 'Send the body with "Content-Type: application/json".')
  }
  let value: unknown
  try {
    value = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body))
  } catch {
    throw new ApiError(400, 'The body is not valid JSON in UTF-8.')
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new ApiError(400, 'The body must be a JSON object.')
  }
  return value as Record<string, unknown>
}

export async function readBody(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = []
  let size = 0
  // Reads to the end even when it is too large: a client that is still sending would not see the answer.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length
    if (size <= MAX_BODY_BYTES) chunks.push(chunk)
  }
  if (size > MAX_BODY_BYTES) throw new ApiError(413, `The body must be at most ${MAX_BODY_BYTES} bytes.`)
  return Buffer.concat(chunks)
}
