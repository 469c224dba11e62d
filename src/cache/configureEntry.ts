import { guarded } from '../errors/guarded'
import type { Options } from '../machines/request/types'
import type { AsyncState } from '../machines/request/state'
import { checkAmount } from '../policies/checkAmount'
import type { Entry } from './Entry'
import type { EntryConfig } from './EntryView'
import { tell, tellStart } from './tell'

const MAX_LABEL = 100

/** The task and options of an entry's chart: the resource's own, over the defaults of its watcher's provider. */
export function configureEntry(entry: Entry, defaults: Options = {}): EntryConfig {
  const { store } = entry
  const own = entry.key!.definition.options
  const polls = new Set<Options['poll']>().add(own.poll)
  for (const watcher of entry.watchers) polls.add(watcher.options.poll)

  return {
    entry,
    staleTime: own.staleTime ?? 0,
    task(context) {
      const { definition, args } = entry.newestKey()
      return definition.task(context, ...args)
    },
    options: {
      label: (entry.name + entry.hash).slice(0, MAX_LABEL),
      environment: store.options.environment ?? defaults.environment,
      machine: own.machine ?? defaults.machine,
      retry: own.retry ?? defaults.retry,
      timeout: own.timeout ?? defaults.timeout,
      breaker: own.breaker ?? defaults.breaker,
      reloadOnFocus: own.reloadOnFocus ?? defaults.reloadOnFocus ?? true,
      reloadOnReconnect: own.reloadOnReconnect ?? defaults.reloadOnReconnect ?? true,
      pollWhenHidden: defaults.pollWhenHidden,
      waitForOnline: defaults.waitForOnline,
      shareStructure: defaults.shareStructure,
      poll: store.hasTimers ? shortestPoll([...polls].filter(Boolean)) : undefined,
      // Each watcher that joins decides this for itself.
      reloadOnMount: false,
      onStart: () => [...entry.watchers].forEach((watcher) => tellStart(entry, watcher)),
      onSuccess(data) {
        entry.invalidatedAt = entry.seed = undefined
        tell(entry, 'onSuccess', data, entry.key!.args)
      },
      onError: (error) => tell(entry, 'onError', error, entry.key!.args),
      onCancel: (reason) => tell(entry, 'onCancel', reason, entry.key!.args),
      onSettled: () => tell(entry, 'onSettled', entry.key!.args),
      onRetry: (error, attempt) => tell(entry, 'onRetry', error, attempt),
    },
  }
}

function shortestPoll(polls: Options['poll'][]): Options['poll'] {
  if (polls.length < 2) return polls[0]
  const intervalOf = (poll: Options['poll'], state: AsyncState<unknown>): number =>
    guarded('poll', () => checkAmount('poll', (typeof poll === 'function' ? poll(state) : poll) || 0)) || Infinity
  return (state) => {
    const shortest = polls.reduce<number>((least, poll) => Math.min(least, intervalOf(poll, state)), Infinity)
    return shortest < Infinity && shortest
  }
}
