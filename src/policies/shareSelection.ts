import { asEntryList, isLive, isObject, isPlainObject } from './kinds'
import { contentOfDate, shareStructure, type ContentOf } from './shareStructure'

/**
 * As `shareStructure`, for the output of a `select`, which may be any kind of object: equal dates, maps, sets, URLs and
 * the like keep their identity too. A function never does, since what it closes over cannot be seen.
 *
 * Pass `isOfSameData` if both were selected from the same data, as when an inline `select` runs again in a render.
 * Only then is an instance judged by its fields alone: it may hide more, and must not hide new data.
 */
export function shareSelection(previous: unknown, next: unknown, isOfSameData: boolean): unknown {
  const contentOf: ContentOf = (value) =>
    isLive(value) ? undefined : (declaredContent(value) ?? (isOfSameData ? visibleContent(value) : undefined))
  return (shareStructure([previous], [next], contentOf) as unknown[])[0]
}

function declaredContent(value: object): unknown[] | undefined {
  if (value instanceof Date) return contentOfDate(value)
  if (value instanceof Map || value instanceof Set) return [[...value], { ...value }]
  if (ArrayBuffer.isView(value)) return [...new Uint8Array(value.buffer, value.byteOffset, value.byteLength)]
  if (value instanceof RegExp) return [`${value}`]
  if (value instanceof Error) return [value.name, value.message, value.cause, { ...value }]
  const { toJSON } = value as Partial<Date>
  return asEntryList(value) ?? (typeof toJSON === 'function' ? [toJSON.call(value), { ...value }] : undefined)
}

function visibleContent(value: object): unknown[] | undefined {
  // The platform's objects, such as a Blob or a formatter, have a tag, and no fields that tell what they hold.
  if (Symbol.toStringTag in value || !Object.keys(value).length) return
  for (let base: unknown = value; isObject(base) && !isPlainObject(base);) {
    base = Object.getPrototypeOf(base)
    // Nothing else tells of private fields.
    if (String((base as object).constructor).includes('.#')) return
  }
  return [{ ...value }]
}
