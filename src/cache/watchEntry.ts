// What `cache.watch` and the resource hooks share: their options, and how those make them join an entry.
import { guarded } from '../errors/guarded'
import { checkConfig } from '../machines/request/checkConfig'
import type { Caller } from '../machines/request/checkInDevelopment'
import type { Options } from '../machines/request/types'
import { checkChoice, rejectOption } from '../policies/checkAmount'
import { releaseDelay } from '../policies/releaseDelay'
import { hasSameFields } from '../runtime/hasSameFields'
import { Spinner } from '../runtime/Spinner'
import type { Entry } from './Entry'
import type { Key } from './key'
import { ResourceView, type ViewOptions } from './ResourceView'
import { isStale } from './staleness'
import type { ResourceState } from './types'
import type { Loads, Watcher } from './Watchers'

export type WatcherOptions = Options & ViewOptions

/** Throws a `TypeError` that names the first option that is wrong. `own` are those that are no defaults. */
export function checkWatcherOptions(caller: Caller, options: WatcherOptions, own: object): void {
  checkConfig('read', { task() {}, options }, caller, own)
  const { select, load } = options
  if (select !== undefined && typeof select !== 'function') rejectOption('select', 'a function', select)
  checkChoice('load', load, [true, false])
}

/** The data that a watcher with these options needs a load for, if any. */
export function loadsOf({ load, reloadOnMount }: WatcherOptions): Loads | undefined {
  return load === false ? undefined : reloadOnMount === false ? 'ifInvalid' : 'ifStale'
}

/** Starts no load, but subscribes to the entry's changes until the function that it returns is called. */
export function follow(entry: Entry, watcher: Watcher): () => void {
  entry.introduce(watcher.key, watcher.scope)
  return entry.subscribe(() => watcher.notify())
}

/** Tells a watcher's spinner of the entry's status. It is made only if an option asks for it. */
export function updateSpinner(
  spinner: Spinner | undefined,
  entry: Entry,
  options: WatcherOptions,
  redraw: () => void,
): Spinner | undefined {
  if (options.loadingDelay || options.minLoading) spinner ??= new Spinner(entry.environment, redraw)
  spinner?.update(entry.context?.status === 'pending' && !entry.context.isDetached, options)
  return spinner
}

/** Watches an entry until the function that it returns is called. `listener` gets the first state, and each change. */
export function watchEntry(
  entry: Entry,
  key: Key,
  listener: ((state: ResourceState<unknown>) => unknown) | undefined,
  options: WatcherOptions,
): () => void {
  const view = new ResourceView()
  let life: 'joining' | 'watching' | 'stopped' = 'joining'
  let spinner: Spinner | undefined
  let last: ResourceState<unknown> | undefined

  const show = (): void => {
    if (life !== 'watching') return
    const shared = entry.getState(entry.context?.args)
    const state = {
      ...view.of(shared, key.args, entry.freshness.hasData, options, undefined, spinner),
      isStale: isStale(entry, key),
    }
    if (!last || !hasSameFields(last, state)) guarded('A listener', listener, (last = state))
  }
  const notify = (): void => {
    if (!listener || life !== 'watching') return
    spinner = updateSpinner(spinner, entry, options, show)
    show()
  }
  const watcher: Watcher = { key, options, notify }
  const loads = loadsOf(options)
  const unfollow = loads ? entry.join(watcher, loads, releaseDelay(options, 0)) : follow(entry, watcher)
  life = 'watching'
  notify()

  return () => {
    life = 'stopped'
    unfollow?.()
    entry.watchers.delete(watcher)
    spinner?.hide()
  }
}
