/** A field of a thrown value, which can be anything: `undefined`, or an object whose getters throw. */
export function fieldOf(error: unknown, name: string): unknown {
  try {
    return (error as Record<string, unknown> | undefined)?.[name]
  } catch {
    return undefined
  }
}
