/** The globals that React Async lets an app reach. */
export type GlobalScope = {
  /** Its `devToolsDispatcher` is the `dispatcher` of each call site that has none. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as React Async types it
  __REACT_ASYNC__: any
  AbortController?: typeof AbortController
  fetch: typeof fetch
}

const host = globalThis as unknown as GlobalScope
let assignedFetch: unknown

/** Reads and writes three globals. It is not `globalThis` itself, because an import must add nothing to that. */
export const globalScope: GlobalScope = {
  get __REACT_ASYNC__() {
    return (host.__REACT_ASYNC__ ??= {})
  },
  set __REACT_ASYNC__(value: unknown) {
    host.__REACT_ASYNC__ = value
  },
  get AbortController() {
    return host.AbortController
  },
  set AbortController(value) {
    host.AbortController = value
  },
  get fetch() {
    // A browser's own `fetch` refuses to be a method of another object, while a test needs its mock back as it is.
    return host.fetch === assignedFetch ? host.fetch : host.fetch?.bind(host)
  },
  set fetch(value) {
    host.fetch = assignedFetch = value
  },
}
