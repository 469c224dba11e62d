import { ParseError, type RequestSummary, type SchemaIssue } from '../errors/classes'
import { isObject, isPlainObject } from '../policies/kinds'

type Validation<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] }

/** What is used of a Standard Schema, as zod, valibot and arktype make them. Its output has the type `T`. */
export interface Schema<T> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Validation<T> | Promise<Validation<T>>
  }
}

/** The schema's output for a body, or a `ParseError` with its issues. */
export async function validate<T>(
  schema: Schema<T>,
  data: unknown,
  answer: RequestSummary & { status: number },
): Promise<T> {
  const result = await schema['~standard'].validate(data)
  // A failure may have a `value` too.
  if (!result.issues) return result.value
  throw new ParseError({ ...answer, body: textOf(data), expected: 'its schema says', issues: result.issues })
}

function textOf(data: unknown): string {
  if (!isObject(data)) return data === undefined ? '' : String(data)
  try {
    return Array.isArray(data) || isPlainObject(data) ? JSON.stringify(data) : ''
  } catch {
    // A `parse` function can give what JSON cannot hold.
    return ''
  }
}
