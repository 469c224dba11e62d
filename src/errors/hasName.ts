import { fieldOf } from './fieldOf'

/** Recognises our errors by name: `instanceof` fails when an app loads both the ESM and the CJS build. */
export function hasName(error: unknown, name: string): boolean {
  return fieldOf(error, 'name') === name
}
