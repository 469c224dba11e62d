/** Tells the developer of an error that has no other way to reach them. */
export function report(what: string, error: unknown): void {
  console.error(`[xstate-async-hooks] ${what}:`, error)
}
