import { guarded } from '../errors/guarded'
import type { AsyncState } from '../machines/request/state'
import type { Options } from '../machines/request/types'
import { checkAmount } from '../policies/checkAmount'
import { withDefaults } from '../runtime/defaults'
import type { Key } from './key'
import type { CacheOptions } from './types'
import type { Watcher } from './Watchers'

const MAX_LABEL = 100

/** The options of an entry's chart: the resource's own, over the defaults of its watcher's provider and of the cache. */
export function entryOptions(
  { name, hash, definition }: Key,
  cache: CacheOptions,
  provided: Options = {},
  poll?: Options['poll'],
): Options {
  const own = definition.options
  const defaults = withDefaults(cache.defaults?.reads, provided)
  return {
    label: (name + hash).slice(0, MAX_LABEL),
    environment: cache.environment ?? defaults.environment,
    machine: own.machine ?? defaults.machine,
    meta: own.meta ?? defaults.meta,
    retry: own.retry ?? defaults.retry,
    timeout: own.timeout ?? defaults.timeout,
    breaker: own.breaker ?? defaults.breaker,
    reloadOnFocus: own.reloadOnFocus ?? defaults.reloadOnFocus ?? true,
    reloadOnReconnect: own.reloadOnReconnect ?? defaults.reloadOnReconnect ?? true,
    pollWhenHidden: own.pollWhenHidden ?? defaults.pollWhenHidden,
    waitForOnline: own.waitForOnline ?? defaults.waitForOnline,
    shareStructure: own.shareStructure ?? defaults.shareStructure,
    poll,
  }
}

/** The shortest interval of a resource and its watchers. */
export function shortestPoll({ definition }: Key, watchers: Iterable<Watcher>): Options['poll'] {
  const distinct = new Set([definition.options.poll])
  for (const watcher of watchers) distinct.add(watcher.options.poll)
  const polls = [...distinct].filter(Boolean)
  if (polls.length < 2) return polls[0]
  const intervalOf = (poll: Options['poll'], state: AsyncState<unknown>): number =>
    guarded('poll', () => checkAmount('poll', (typeof poll === 'function' ? poll(state) : poll) || 0)) || Infinity
  return (state) => {
    const shortest = polls.reduce<number>((least, poll) => Math.min(least, intervalOf(poll, state)), Infinity)
    return shortest < Infinity && shortest
  }
}
