import { guarded } from '../errors/guarded'
import { rejectOption } from '../policies/checkAmount'
import type { Address } from './key'

/** A key, a selection or a whole resource, as the cache sees it. */
export interface Group {
  readonly name: string
  readonly hash?: string
  readonly predicate?: (...args: unknown[]) => unknown
}

/**
 * A group as plain data, which also reaches what is not in memory: all keys, those of a resource, or one. `except` holds
 * the hashes that are known to be outside it.
 */
export interface Range extends Partial<Address> {
  readonly except?: ReadonlySet<string>
}

/** A key or an entry. One that was restored has no args until somebody gives its key. */
export interface Member extends Address {
  readonly args?: readonly unknown[]
}

/** Returns `group` if it is one, and throws a `TypeError` that names the option if not. */
export function checkGroup(option: string, group: unknown): Group {
  const { definition, predicate } = (group ?? {}) as Partial<Group> & { definition?: unknown }
  return definition || predicate ? (group as Group) : rejectOption(option, 'a key, a selection or a resource', group)
}

export function isInRange({ name, hash, except }: Range, address: Address): boolean {
  return (
    (name ?? address.name) === address.name && (hash ?? address.hash) === address.hash && !except?.has(address.hash)
  )
}

/** Gives `undefined` if a selection cannot tell: it has no args to test, or its predicate throws, which is reported. */
export function isInGroup(group: Group, member: Member): boolean | undefined {
  const { predicate } = group
  const { args } = member
  if (!isInRange(group, member)) return false
  return !predicate || (args && guarded('The predicate of "where"', () => !!predicate(...args)))
}
