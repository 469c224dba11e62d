/** A new `Headers` in which `overrides` replace the same names in `base`, in any letter case. */
export function mergeHeaders(base: HeadersInit | undefined, overrides: HeadersInit | undefined): Headers {
  const headers = new Headers(base)
  new Headers(overrides).forEach((value, name) => headers.set(name, value))
  return headers
}
