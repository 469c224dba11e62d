/** Whether two states of one shape hold the same values. */
export function hasSameFields<S extends object>(a: S, b: S): boolean {
  for (const key in a) if (!Object.is(a[key], b[key])) return false
  return true
}
