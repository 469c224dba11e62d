import type { ChartEvent, Config, TargetRef } from '../machines/request/context'
import type { AnyRequestMachine } from '../machines/request/types'
import { rejectOption } from '../policies/checkAmount'
import type { PageRules } from '../policies/pages'
import type { Handle } from '../runtime/Handle'
import type { PagesView } from '../runtime/PagesView'
import type { AnyResourceKey, Cache, ResourceOptions } from './types'

/** What `createResource` was given. */
export interface Definition {
  readonly task: Config['task']
  readonly options: ResourceOptions<unknown, unknown[], AnyRequestMachine>
  readonly paging?: Paging
}

/** What a paged resource brings along, so that an app with none ships no code for pages. */
export interface Paging extends Pick<Config, 'cursorsFor'> {
  readonly rules: PageRules
  createView(site: PagedSite): PagesView
  prefetch(cache: Cache, key: Key, pages: number): Promise<void>
}

/** A hook that may watch a paged resource. */
export interface PagedSite {
  readonly props: { readonly key: Key | null }
  sync(): void
  /** Makes sure that it watches its entry, if only until the next load has ended. */
  joinForPage(): void
  handleFor(props: PagedSite['props']): Handle
  send(event: ChartEvent): void
}

/** Stands in for the definition of a hook that has no key: its type may promise the members of a list. */
export const keyless: { paging?: Paging } = {}

/** Where an entry is found. */
export interface Address {
  readonly name: string
  readonly hash: string
}

/** A key, as the cache sees it. */
export interface Key extends AnyResourceKey, Address {
  readonly args: unknown[]
  readonly definition: Definition
  readonly '~port': (cache: unknown) => TargetRef
}

/** Returns `key` if it is one, and throws a `TypeError` if not. */
export function checkKey(key: unknown): Key {
  return typeof key === 'object' && (key as Partial<Key> | null)?.definition
    ? (key as Key)
    : rejectOption('key', 'made by calling a resource, as in user(id)', key)
}

export function isSameAddress(a: Address, b: Address): boolean {
  return a.hash === b.hash && a.name === b.name
}

/** An address as one string. No hash holds a line break. */
export function idOf({ name, hash }: Address): string {
  return `${name}\n${hash}`
}
