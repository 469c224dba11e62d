import { isObject } from './kinds'

/** A subclass, or React Native's own, which has no tag, may not take an instance to copy. */
const isUrlPart = (arg: unknown): arg is object =>
  isObject(arg) &&
  (['URL', 'URLSearchParams', 'Headers'] as const).some(
    (name) => Object.getPrototypeOf(arg) === globalThis[name]?.prototype && Symbol.toStringTag in arg,
  )

/**
 * The args with a copy of each URL, query and set of headers, if there is one. The usual way to change those is to
 * edit the old one and then copy it, which would leave the two equal.
 */
export function keepUrlParts(args: readonly unknown[]): unknown[] | undefined {
  if (!args.some(isUrlPart)) return undefined
  return args.map((arg) => (isUrlPart(arg) ? new (arg.constructor as new (source: object) => object)(arg) : arg))
}
