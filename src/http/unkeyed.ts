import type { Call } from '../machines/request/context'
import type { FetchInit } from './fetchData'
import type { FetchRequest } from './toFetchRequest'

/** The overrides that are no part of a request's key, and so travel beside `args`. */
type Unkeyed<T> = Pick<FetchInit<T>, 'parse' | 'fetch' | 'signal'>

const kept = /* @__PURE__ */ new WeakMap<object, object>()

/** A copy of the request without them. They are kept for it, and for the waiter of its call. */
export function setUnkeyedAside<T>(request: FetchRequest<T>, waiter: object): FetchRequest<T> {
  const keyed = { ...request }
  const unkeyed: Record<string, unknown> = {}
  for (const name of ['parse', 'fetch', 'signal'] as const) {
    if (name in keyed) unkeyed[name] = keyed[name]
    delete keyed[name]
  }
  kept.set(keyed, unkeyed).set(waiter, unkeyed)
  return keyed
}

/** Those of a call. The signal is its own; `parse` and `fetch` pass on to the reloads and polls of its request. */
export function unkeyedOf<T>(call: Call): Unkeyed<T> {
  if (!kept.has(call)) {
    const request = call.args[0] as object
    // A read swaps an equal request for the one that it has, so only the waiter tells its calls apart.
    const own: Unkeyed<T> = kept.get(call.waiters?.[0] ?? request) ?? kept.get(request) ?? {}
    const lasting = { ...own }
    delete lasting.signal
    kept.set(call, own).set(request, lasting)
  }
  return kept.get(call)!
}
