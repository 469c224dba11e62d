import { asEntryList, copyOf, isLive, isObject, isPlainObject } from './kinds'

/**
 * The args as they are now, safe from later changes in place. Data is copied, and all else is kept: live things, refs,
 * functions and instances of other classes. If all are primitives, it returns `args` itself.
 * It keeps its own list of work, so neither depth nor a cycle can overflow the stack.
 */
export function snapshotArgs<A extends readonly unknown[]>(args: A): A {
  if (!args.some(isObject)) return args
  const copies = new Map<object, object>()
  const snapshotOf = (value: unknown): unknown => {
    if (!isObject(value)) return value
    if (!copies.has(value)) copies.set(value, shallowCopy(value) ?? value)
    return copies.get(value)
  }
  const snapshot = args.map(snapshotOf)
  // The loop also reaches the copies that are added while it runs.
  for (const [source, copy] of copies) if (copy !== source) replaceParts(copy, snapshotOf)
  return snapshot as readonly unknown[] as A
}

function shallowCopy(value: object): object | undefined {
  try {
    if (isLive(value)) return
    if (isPlainObject(value)) return copyFields(value)
    const Class = value.constructor as new (source?: unknown) => object
    const prototype: unknown = Object.getPrototypeOf(value)
    // The global may itself be a subclass, as a polyfill's or a fake clock's is.
    const Global = [Date, URL].find((Data) => Data.prototype === prototype)
    if (Global) return new Global(value as never)
    // Any other subclass may hold more than its base can copy.
    if (!isPlainObject(prototype)) return
    if (Array.isArray(value)) return copyOf(value)
    if ([Date, Map, Set, URL].some((Data) => value instanceof Data)) return new Class(value)
    const entries = asEntryList(value)?.[1]
    if (!entries) return
    const list = new Class() as FormData
    for (const [name, item] of entries) list.append(name, item as string)
    return list
  } catch {
    // A getter threw, so this is no data.
  }
}

function copyFields(value: object): object | undefined {
  const keys = Reflect.ownKeys(value)
  // A ref is passed so that its later value is read.
  if (keys.length === 1 && keys[0] === 'current') return
  const copy = copyOf(value)
  // Hidden fields are a library's own, which a copy would lose.
  return Reflect.ownKeys(copy).length === keys.length ? copy : undefined
}

function replaceParts(copy: object, replace: (part: unknown) => unknown): void {
  if (copy instanceof Map || copy instanceof Set) {
    const entries = [...(copy as Map<unknown, unknown>).entries()]
    copy.clear()
    for (const [key, item] of entries) {
      if (copy instanceof Map) copy.set(replace(key), replace(item))
      else copy.add(replace(item))
    }
  } else if (Array.isArray(copy) || isPlainObject(copy)) {
    const fields = copy as Record<PropertyKey, unknown>
    for (const key of Reflect.ownKeys(fields)) fields[key] = replace(fields[key])
  }
}
