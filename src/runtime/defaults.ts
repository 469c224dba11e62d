import { checkConfig } from '../machines/request/checkConfig'
import type { Config, Kind } from '../machines/request/context'
import type { Chart, Options, ReadOptions, WriteOptions } from '../machines/request/types'
import { rejectOption } from '../policies/checkAmount'
import { isObject } from '../policies/kinds'
import { registryOf } from './Registry'

/** Options for many requests at once. Reads and writes are apart, so that a retry cannot repeat a payment. */
export interface AsyncDefaults {
  reads?: Omit<ReadOptions<unknown, unknown[], Chart>, 'initialData' | 'placeholderData' | 'label'>
  /** A write polls only if its own options say so. */
  writes?: Omit<WriteOptions<unknown, unknown[], Chart>, 'initialData' | 'label' | 'poll' | 'optimistic' | 'patches'>
}

/** The defaults for each kind of request. */
export type Defaults = Partial<Record<Kind, Options>>

/** Throws a `TypeError` if `defaults` holds anything else. */
export function byKind(defaults: AsyncDefaults | undefined): Defaults {
  if (defaults && !isObject(defaults)) rejectOption('defaults', '{ reads, writes }', defaults)
  for (const key in defaults)
    if (key !== 'reads' && key !== 'writes') rejectOption('defaults', '{ reads, writes }', key)
  return { read: defaults?.reads, write: defaults?.writes && { ...defaults.writes, poll: undefined } }
}

/** `options` over `defaults`, where an option that is `undefined` means the default. */
export function withDefaults(defaults: Options | undefined, options: Options): Options {
  if (!defaults) return options
  const merged: Record<string, unknown> = { ...defaults }
  // These two exclude each other, so either one replaces both.
  if (options?.debounce !== undefined || options?.throttle !== undefined) merged.debounce = merged.throttle = undefined
  for (const name in options) {
    const value = options[name as keyof Options]
    if (value !== undefined) merged[name] = value
  }
  return merged
}

/** Checks the config of a request that has no provider, takes its `cache` option out, and adds that cache's defaults. */
export function configure(kind: Kind, given: Config): { cache?: unknown; config: Config } {
  const { task, options } = given
  if (!isObject(options) || !('cache' in options)) {
    checkConfig(kind, given)
    return { config: given }
  }
  const { cache, ...own } = options
  const registry = cache ? registryOf(cache) : undefined
  if (!registry && cache !== undefined) rejectOption('cache', 'made by createCache', cache)
  const config = { task, options: withDefaults(registry?.[kind], own) }
  checkConfig(kind, config, kind, own)
  return { cache, config }
}
