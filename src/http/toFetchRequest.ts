import { isPlainObject } from '../policies/kinds'
import type { FetchInit } from './fetchData'
import { resolveTarget } from './prepare'

/** The one argument of a `useFetch` run, as `args` and the callbacks show it. */
export interface FetchRequest<T = unknown> extends Omit<FetchInit<T>, 'method' | 'headers'> {
  url: string
  method: string
  /** By lower-case name. */
  headers: Record<string, string>
}

export function isReadMethod(method: string): boolean {
  return method === 'GET' || method === 'HEAD'
}

export function toHeaderRecord(headers: Headers): Record<string, string> {
  const pairs: [string, string][] = []
  headers.forEach((value, name) => pairs.push([name, value]))
  return Object.fromEntries(pairs)
}

/** The parts of a request that can be compared by value, so that writing them inline starts no run. */
export function toFetchRequest<T>(input: string | URL | Request | null, init: FetchInit<T>): FetchRequest<T> {
  const { url, method, headers } = resolveTarget(input ?? '', init)
  const plain = Object.entries(init).filter(([name, value]) =>
    name === 'json'
      ? value !== undefined
      : name !== 'parse' && value != null && (Object(value) !== value || isPlainObject(value)),
  )
  return { ...Object.fromEntries(plain), url, method, headers: toHeaderRecord(headers) }
}
