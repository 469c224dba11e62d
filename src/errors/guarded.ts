/** The one place that calls a user's function: a throw inside an XState action would end the actor for good. */
export function guarded<A extends unknown[], R>(
  name: string,
  userFunction: ((...args: A) => R) | undefined,
  ...args: A
): R | undefined {
  try {
    // `onSuccess: isOpen && close` gives `false`.
    const result = userFunction ? userFunction(...args) : undefined
    if (result instanceof Promise) result.catch((error: unknown) => report(`${name} threw`, error))
    return result
  } catch (error) {
    report(`${name} threw`, error)
  }
}

/** Tells the developer of an error that has no other way to reach them. */
export function report(what: string, error: unknown): void {
  console.error(`[xstate-async-hooks] ${what}:`, error)
}
