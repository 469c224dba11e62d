import { guarded } from '../errors/guarded'
import type { CallbackName, EventOf, Outcome, RequestContext } from '../machines/request/context'
import type { TaskContext } from '../machines/request/task'
import type { Callbacks, Options } from '../machines/request/types'
import { isEqual } from '../policies/isEqual'
import { snapshotArgs } from '../policies/snapshotArgs'
import type { Scope } from '../runtime/Scope'
import type { Key } from './key'

/** What a watcher's providers give it. `read` holds their defaults for reads. */
export interface WatcherScope extends Scope {
  readonly read?: Options
}

/** Somebody who wants an entry loaded: a hook, a `fetch` or a `prefetch`. */
export interface Watcher {
  readonly key: Key
  readonly options: Callbacks<unknown, unknown[]> & Pick<Options, 'poll'>
  readonly scope?: WatcherScope
  /** The last call whose `onStart` it has had. */
  startedCallId?: number
  /** It joined with a wait, for its debounce. */
  isDebounced?: boolean
  /** Higher for a watcher that has given its key more lately. */
  rank?: number
  /** React has committed its unmount, and has yet to run the effect that makes it leave. */
  isUnmounted?: boolean
  /** The entry's state may have changed. */
  notify(): void
  onOutcome?(outcome: Outcome): void
  /** The entry is being reset. */
  onReset?(): void
  /** The entry is being removed, or the cache cleared. */
  onClear?(): void
  /** For a hook: calls back once React has committed what is pending. */
  afterCommit?(callback: () => void): void
}

export type Loads = EventOf<'~watch'>['loads']

/** What watchers need of their entry. */
interface Watched {
  readonly context: RequestContext | undefined
  /** The first watcher has come. */
  onWatched(): void
  /** The watchers have changed in this tick, and have now settled. */
  onReview(): void
  invalidate(): void
}

/** React commits an update of an external store in a microtask. If it has not after this many, it is not going to. */
const COMMIT_TURNS = 10

/** Resolves once React has committed such an update, if it is going to. */
export async function untilCommitted(): Promise<void> {
  for (let turn = 0; turn < COMMIT_TURNS; turn++) await undefined
}

let lastRank = 0

/** Those who watch one entry: whose task and arguments its next load uses, and whose callbacks it calls. */
export class Watchers {
  readonly all: Set<Watcher> = new Set()
  /** Of the newest watcher, or with none, of the last one, or of whoever first named the entry. */
  key: Key | undefined
  scope: WatcherScope | undefined
  #newest: Watcher | undefined
  /** Those who left a run in this tick, and get `onCancel` if that aborts it. */
  #departed?: Set<Watcher>
  #isReviewDue = false
  /** The attempts that wait for `holdLoads` to end. */
  #held?: (() => void)[]
  /** After a `clear`: the args that the first load was made with, once it has been. */
  #afterClear?: { args?: unknown[] }
  readonly #entry: Watched

  constructor(entry: Watched) {
    this.#entry = entry
  }

  /** For an entry that has no key yet, or no provider. */
  suggest(key: Key, scope?: WatcherScope): void {
    this.key ??= key
    this.scope ??= scope
  }

  add(watcher: Watcher): void {
    const isFirst = this.all.add(watcher).size === 1
    this.adopt(watcher)
    if (isFirst) this.#entry.onWatched()
    else if (watcher.options.poll) this.reviewSoon()
  }

  /** The load goes on until the next microtask, because a replay, or a new component, may join again by then. */
  delete(watcher: Watcher): void {
    if (!this.all.delete(watcher)) return
    if (watcher.options.onCancel && this.#entry.context?.run) (this.#departed ??= new Set()).add(watcher)
    if (!this.all.size || watcher.options.poll || watcher.isDebounced || this.#departed) this.reviewSoon()
  }

  /** Makes a watcher the newest. */
  adopt(watcher: Watcher): void {
    const { key, scope = this.scope } = watcher
    const isRedefined = key.definition !== this.key?.definition
    if (this.key && (isRedefined || scope?.read !== this.scope?.read || this.#afterClear?.args)) this.reviewSoon()
    this.#newest = watcher
    watcher.rank = ++lastRank
    this.scope = scope
    // Otherwise the arguments are equal, and keeping them keeps the state's identity.
    if (isRedefined || key.definition.options.key) this.key = key
  }

  /** Acts once on all the changes that this tick makes to the watchers. */
  reviewSoon(): void {
    if (this.#isReviewDue) return
    this.#isReviewDue = true
    void Promise.resolve().then(() => {
      this.#isReviewDue = false
      this.#entry.onReview()
      this.#departed = undefined
      if (!this.all.size) return void (this.#newest = undefined)
      // The new user's token came in a later commit than the `clear`, so the load was for the old user.
      if (!this.#afterClear?.args || isEqual(this.#afterClear.args, this.key?.args)) return
      this.#afterClear = undefined
      this.#entry.invalidate()
    })
  }

  /**
   * Holds back the task until the function that this returns is called, and React has committed what is pending. The
   * handler that asks for a load may also have given its hooks other arguments, or have unmounted them.
   */
  holdLoads(cause: 'invalidate' | 'clear'): () => void {
    if (cause === 'clear') this.#afterClear = this.key?.definition.options.key && {}
    if (this.#held || !this.all.size) return () => {}
    const held: (() => void)[] = (this.#held = [])
    const release = (): void => {
      if (this.#held !== held) return
      this.#held = undefined
      // With no watcher left, the review comes first, and aborts them.
      for (const start of held) void (this.all.size ? start() : Promise.resolve().then(start))
    }
    return async () => {
      const hook = this.find((watcher) => watcher.afterCommit)
      // A new token leaves the key as it is, so nothing would load again if React 18 committed it later.
      const afterUpdates = this.key?.definition.options.key && hook?.scope?.afterUpdates
      if (afterUpdates) return afterUpdates(release)
      hook?.afterCommit?.(release)
      for (let turn = 0; hook && turn < COMMIT_TURNS && this.#held === held; turn++) await undefined
      release()
    }
  }

  whenReady(start: () => void): void {
    if (this.#held?.push(start)) return
    for (const watcher of this.all) if (watcher.isUnmounted) this.delete(watcher)
    // With no watcher left, the review comes first, and aborts the attempt.
    if (!this.all.size && this.#isReviewDue) void Promise.resolve().then(start)
    else start()
  }

  callTask(context: TaskContext, sent: unknown[]): unknown {
    const { definition, args } = this.newestKey()
    if (this.#afterClear) this.#afterClear.args ??= args
    return definition.task(context, ...snapshotArgs(sent))
  }

  /** Calls a callback of every watcher, or if none has it, of `fallback`: with the newest args in place of the chart's. */
  callBack(name: CallbackName, given: unknown[], fallback?: Watcher['options']): unknown[] {
    const { all } = this
    const departed = this.#departed
    const watchers = [...(name === 'onCancel' && !all.size && departed ? departed : all)]
    const own = watchers.map(({ options }) => options).filter((options) => options[name])
    if (name === 'onStart' && own.length) return watchers.map((watcher) => this.callOnStart(watcher))
    const args = name === 'onRetry' ? given : [...given.slice(0, -1), this.key?.args]
    return (fallback && !own.length ? [fallback] : own).map((options) =>
      guarded(name, options[name] as (...args: unknown[]) => unknown, ...args),
    )
  }

  /** Once per run, also for a watcher that joins it late: whoever sees a run end has seen it start. */
  callOnStart(watcher: Watcher): void {
    const { onStart } = watcher.options
    const run = onStart && !this.#held ? this.#entry.context?.run : undefined
    if (!run?.hasCalledTask || watcher.startedCallId === run.call.id) return
    watcher.startedCallId = run.call.id
    guarded('onStart', onStart, this.newestKey().args)
  }

  /** A load has a watcher, so by then there is a key. */
  newestKey(): Key {
    const { all } = this
    const newest = this.#newest
    if (all.size && !(newest && all.has(newest))) {
      this.adopt([...all].reduce((best, each) => ((each.rank ?? 0) > (best.rank ?? 0) ? each : best)))
    }
    return this.key as Key
  }

  find(isWanted: (watcher: Watcher) => unknown): Watcher | undefined {
    for (const watcher of this.all) if (isWanted(watcher)) return watcher
  }
}
