/** Returns a duration or a count if it is one (or is left out), and throws an error that names the option if not. */
export function checkAmount(name: string, value: unknown): number | undefined {
  if (value === undefined || (typeof value === 'number' && value >= 0)) return value
  return rejectOption(name, 'a number of 0 or more', value)
}

/** Throws a `TypeError` unless `value` is left out or among `choices`. */
export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (value !== undefined && !choices.includes(value)) rejectOption(name, `one of ${choices.join(', ')}`, value)
}

/** Throws the error for an option that is not what it should be. */
export function rejectOption(name: string, expected: string, value: unknown): never {
  let got: unknown = typeof value === 'number' ? value : typeof value
  try {
    if (process.env.NODE_ENV !== 'production') got = describe(value)
  } catch {
    // With no bundler, a browser has no `process`.
  }
  throw new TypeError(`"${name}" must be ${expected}, but got ${got}.`)
}

function describe(value: unknown): string {
  if (Object(value) !== value) return typeof value === 'string' ? `"${value}"` : String(value)
  return Array.isArray(value) ? 'an array' : value instanceof Promise ? 'a promise' : typeof value
}
