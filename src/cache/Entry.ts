import { uptimeOf } from '../environment/host'
import { resolveEnvironment, type ResolvedEnvironment } from '../environment/resolveEnvironment'
import { holdsReads, withData } from '../machines/layer/layers'
import type { Call, CallbackName, ChartEvent, Config, Outcome, RequestContext } from '../machines/request/context'
import type { EventOf } from '../machines/request/context'
import { requestCharts } from '../machines/request/fastPath'
import type { TaskContext } from '../machines/request/task'
import type { Options } from '../machines/request/types'
import type { AsyncState } from '../machines/request/state'
import { idleState, loadedState } from '../machines/request/toState'
import {
  freshnessRules,
  isFresh,
  isInDoubt,
  isNewer,
  restore,
  type Freshness,
  type Restored,
} from '../policies/freshness'
import { announce } from '../runtime/announce'
import { dispose, Handle, watch } from '../runtime/Handle'
import { inspectActor } from '../runtime/inspectActor'
import type { Address, Key } from './key'
import type { PendingPatches } from './PendingPatches'
import type { Cache, CacheOptions } from './types'
import { entryOptions, shortestPoll } from './entryOptions'
import { Watchers, type Loads, type Watcher, type WatcherScope } from './Watchers'

type State = AsyncState<unknown>

/** How long React has to commit a result that it waited for. Until it does, no hook watches the entry. */
export const COMMIT_TIME = 1000

const invalidate = { type: 'invalidate' } as const

const noData: Freshness = { hasData: false, confirmed: undefined, updatedAt: undefined }

/** The other tabs, while `syncTabs` shares a store with them. */
export interface Tabs {
  /** Returns what stands in for the result of the task, if it has taken over the attempt. */
  share(entry: Entry, context: TaskContext): Promise<unknown> | undefined
  onSend(entry: Entry, event: ChartEvent): void
}

/** What an entry needs of its store. */
export interface EntryOwner {
  readonly cache: Cache
  readonly options: CacheOptions
  readonly hasTimers: boolean
  readonly patches: PendingPatches
  readonly tabs?: Tabs
  invalidate(target: Address): void
  /** The entry has been used, or has come into or out of use. */
  touch(entry: Entry): void
  onChange(entry: Entry): void
}

/**
 * One key's place in a cache: its watchers, its eviction, and data that has no actor yet. When to load, and whether
 * the data is fresh, is for the chart to say.
 */
export class Entry implements Address {
  readonly watchers: Watchers = new Watchers(this)
  handle: Handle | undefined
  /** What a server's HTML shows for this key. */
  serverSnapshot?: Restored
  /** How many renders have waited for the data, and may not have committed it yet. */
  pendingRenders = 0
  /** Its neighbours in the order of use, and the timer of its eviction. */
  older: Entry | undefined
  newer: Entry | undefined
  stopEviction: (() => void) | undefined
  /** What `cache.read` last gave, and the state that it was made of. */
  lastRead?: { of: State; state: State & { isStale: boolean } }
  /** Data that has no actor yet. From a server or from storage, it may come before the key's task and args. */
  #restored?: Freshness
  /** The options of an actor that was made before any provider's defaults were known. */
  #provisional?: Options
  #subscriptions?: Set<{ notify?: () => void }>
  #hadLayers = false
  #shown?: { of: unknown; args: unknown; state: State }

  constructor(
    readonly store: EntryOwner,
    readonly name: string,
    readonly hash: string,
  ) {}

  get cache(): Cache {
    return this.store.cache
  }

  /** Unknown for restored data, until somebody gives its key. */
  get args(): unknown[] | undefined {
    return this.watchers.key?.args
  }

  get watcherCount(): number {
    return this.watchers.all.size
  }

  get environment(): ResolvedEnvironment {
    return this.handle?.driver.environment ?? resolveEnvironment(this.store.options.environment)
  }

  get context(): RequestContext | undefined {
    return this.handle?.snapshot?.context as RequestContext | undefined
  }

  /** The confirmed data, and what is known of its age. */
  get freshness(): Freshness {
    return this.context ?? this.#restored ?? noData
  }

  /** What the entry's first actor starts with. */
  get carried(): Partial<RequestContext> {
    const restored = this.#restored
    return restored
      ? { ...restored, status: 'success', data: restored.confirmed, isDetached: true }
      : { isDetached: true }
  }

  /** The chart keeps its first args, while those that `key` leaves out may change, so the caller gives them. */
  getState(args: unknown[] | undefined): State {
    const state = this.context && this.handle?.getState()
    if (state && state.args === args) return state
    const restored = this.#restored
    const shown = this.#shown
    const of = state ?? restored
    if (shown && shown.of === of && shown.args === args) return shown.state
    const unstarted = restored ? loadedState(restored.confirmed, restored.updatedAt) : idleState
    return (this.#shown = { of, args, state: { ...(state ?? unstarted), args } as State }).state
  }

  staleTimeFor(key: Key | undefined = this.watchers.key): number {
    return Math.max(key?.definition.options.staleTime ?? 0, this.pendingRenders ? COMMIT_TIME : 0)
  }

  isFresh(key?: Key): boolean {
    return isFresh(this.freshness, this.isStreaming() ? Infinity : this.staleTimeFor(key), this.environment)
  }

  isStreaming(): boolean {
    return this.handle?.getState().phase === 'streaming'
  }

  /** The load that is due has to wait for a write. */
  isBlocked(): boolean {
    const { run, needsReload, layers = [] } = this.context ?? {}
    return run ? !!this.handle?.matches('awaitingLayers') : !!needsReload && holdsReads(layers)
  }

  /** An entry that a write has patched stays until the write has settled. */
  isInUse(): boolean {
    return !!(this.watcherCount || this.#subscriptions?.size || this.context?.layers.length)
  }

  /** The handle, which is made if need be. `asker` is the scope of a hook that has yet to join. */
  open(key: Key, asker?: WatcherScope): Handle {
    this.watchers.suggest(key, asker)
    if (this.handle) return this.handle
    const carried = this.store.patches.addLayers(key, this.carried)
    // With a watcher and nothing to carry, the handle can take its fast path.
    return this.#createHandle(key, this.watcherCount && !carried.hasData && !carried.layers ? undefined : carried)
  }

  /** Somebody who loads nothing has given the key. Now that its args are known, a patch on a group may cover it. */
  introduce(key: Key, asker?: WatcherScope): void {
    this.watchers.suggest(key, asker)
    if (!this.context && this.store.patches.covers(key)) this.open(key).ensureStarted()
  }

  send(key: Key, event: ChartEvent): void {
    if (event.type === 'reset') for (const watcher of this.watchers.all) watcher.onReset?.()
    this.store.tabs?.onSend(this, event)
    if (event.type === 'setData' && typeof event.data !== 'function' && this.#canHold(key)) this.#hold(key, event)
    else this.open(key).send(event)
  }

  /** Tells the chart of a watcher, which is already among `watchers`. */
  watch(watcher: Watcher, loads: Loads, restarts?: number, wait?: number): void {
    const { key, scope, options } = watcher
    this.#refit()
    const handle = this.open(key)
    if (scope) this.announce(scope)
    // The fast path would begin with an attempt.
    if (wait) handle.ensureStarted()
    const polls = !!(options.poll || handle.options.poll)
    watch(handle, { type: '~watch', args: key.args, loads, wait, polls, restarts })
    this.watchers.callOnStart(watcher)
  }

  /** A load that it needs waits for `wait` ms first. */
  join(watcher: Watcher, loads: Loads, wait?: number, restarts?: number): void {
    watcher.isDebounced = !!wait
    this.watchers.add(watcher)
    this.watch(watcher, loads, restarts, wait)
  }

  invalidate(): void {
    this.store.invalidate(this)
  }

  onInvalidate(): void {
    const { handle } = this
    if (!handle) this.#restored &&= { ...this.#restored, isInvalidated: true }
    else if (handle.snapshot?.can(invalidate) !== false) handle.send(invalidate)
  }

  /** Offers data from a server or from storage. With no actor to ask, it applies the chart's own rules. */
  offer(restored: Restored): void {
    if (this.handle) return this.handle.send({ type: '~offer', restored })
    const { freshness, environment } = this
    if (isNewer(freshness, restored, environment.now()))
      this.#restored = { ...freshness, ...restore(freshness, restored, environment) }
    else if (!isInDoubt(freshness, restored, environment.now())) return
    else this.#restored = { ...freshness, isInvalidated: true, doubtedAt: restored.updatedAt }
    this.notify()
  }

  /** Tells a provider's inspectors of an actor that they do not know yet. */
  announce({ inspectors }: WatcherScope): void {
    const { handle } = this
    if (!handle?.driver.actor) return
    for (const inspector of inspectors) {
      inspectActor(handle.actor, inspector)
      if (handle.options.breaker) inspectActor(handle.options.breaker.actor, inspector)
    }
  }

  /** Starts no load, but prevents eviction, until the function that it returns is called. */
  subscribe(notify?: () => void): () => void {
    const subscription = { notify }
    const subscriptions = (this.#subscriptions ??= new Set()).add(subscription)
    this.store.touch(this)
    return () => void (subscriptions.delete(subscription) && this.store.touch(this))
  }

  notify(): void {
    const { store } = this
    const subscriptions = this.#subscriptions
    if (this.#hadLayers !== (this.#hadLayers = !!this.context?.layers.length)) store.touch(this)
    if (this.#provisional && this.watchers.scope?.read) this.watchers.reviewSoon()
    store.onChange(this)
    for (const watcher of this.watchers.all) watcher.notify()
    if (subscriptions) for (const each of [...subscriptions]) if (subscriptions.has(each)) each.notify?.()
  }

  onWatched(): void {
    this.store.touch(this)
    this.#reconfigure()
  }

  onReview(): void {
    if (this.watcherCount) {
      const isUnwanted = this.context?.delayed?.call.isBackground && !this.watchers.find((each) => each.isDebounced)
      if (isUnwanted) this.handle?.send({ type: 'abandon', reason: 'cancelled' })
      const next = this.#refit()
      next?.ensureStarted()
      next?.attach()
      return this.#reconfigure()
    }
    this.handle?.detach()
    this.store.touch(this)
  }

  /** Forgets all data. Returns the handle, for the caller to dispose of. */
  empty(): Handle | undefined {
    const { handle } = this
    this.handle = this.#restored = this.serverSnapshot = this.#shown = this.lastRead = undefined
    return handle
  }

  /** As `empty`, but the layers of pending writes stay, to show on the data that loads next. */
  emptyUnderLayers(): Handle | undefined {
    const layers = this.context?.layers.filter((layer) => layer.state !== 'confirmed')
    const { key } = this.watchers
    const handle = this.empty()
    // Making the actor, which starts nothing, is what keeps the entry in use.
    if (key && layers?.length)
      void this.#createHandle(key, { ...withData({ layers }, undefined), isDetached: true }).actor
    return handle
  }

  /** Whether the chart would only store a first value, and nobody would see it do so. */
  #canHold(key: Key): boolean {
    const { options, patches } = this.store
    const { options: own, paging } = key.definition
    const reads = options.defaults?.reads
    const isCustom = paging || own.machine || reads?.machine || reads?.environment || options.inspect
    return !(this.handle || this.#restored || this.watchers.scope || isCustom || patches.covers(key))
  }

  #hold(key: Key, { data, updatedAt }: EventOf<'setData'>): void {
    const { environment } = this
    const now = environment.now()
    this.watchers.suggest(key)
    this.#restored = {
      hasData: true,
      confirmed: data,
      updatedAt: updatedAt ?? now,
      uptime: uptimeOf(environment),
      changedAt: now,
    }
    this.notify()
    // The devtools show actors.
    announce(this, () => this.#restored && this.open(key).ensureStarted())
  }

  #reconfigure(): void {
    const { handle, watchers } = this
    if (!handle || !watchers.key) return
    const { timeout } = handle.options
    handle.driver.config = this.#configFor(watchers.key)
    handle.applyOptions()
    // A provider has brought a timeout to a load that began without it. Any event makes the chart start the timer.
    if (timeout !== handle.options.timeout && this.context?.run) handle.send({ type: 'poll.plan' })
  }

  /**
   * An actor keeps its chart and clock for life. So one that was made with no provider gives way, once it is at rest.
   * Returns the handle that has taken its place, which is detached.
   */
  #refit(): Handle | undefined {
    const { handle, watchers } = this
    const provisional = this.#provisional
    if (!provisional || !handle || !watchers.key || !watchers.scope?.read || this.context?.run) return
    const { machine, environment } = this.#configFor(watchers.key).options
    this.#provisional = undefined
    if (machine === provisional.machine && environment === provisional.environment) return
    handle.detach()
    const { driver: _, ...carried } = handle.context
    const next = this.#createHandle(watchers.key, carried)
    dispose(handle)
    return next
  }

  #createHandle(key: Key, carried: Partial<RequestContext> | undefined): Handle {
    const { cache, options } = this.store
    const { scope } = this.watchers
    const provided = (this.watcherCount && scope?.inspectors) || []
    const inspectors = options.inspect ? [options.inspect, ...provided] : provided
    const config = this.#configFor(this.watchers.key ?? key)
    const clock = resolveEnvironment(config.options.environment)
    // Its times were taken on another clock.
    if (carried && clock !== this.environment) {
      carried.finishedAt = carried.uptime = undefined
      carried.updatedAt &&= Math.min(carried.updatedAt, clock.now())
    }
    const handle = (this.handle = new Handle(requestCharts, 'read', config, this, { cache, inspectors }))
    this.#provisional = scope?.read ? undefined : config.options
    handle.driver.carried = carried
    if (carried) handle.detach()
    // A prefetch or a suspended render starts its first attempt before any provider knows of the entry.
    announce(handle, (devtools) => handle.applyOptions({ cache, inspectors: [...inspectors, ...devtools] }))
    return handle
  }

  #configFor(key: Key): EntryConfig {
    const { store, watchers } = this
    const poll = store.hasTimers ? shortestPoll(key, watchers.all) : undefined
    return new EntryConfig(this, entryOptions(key, store.options, watchers.scope?.read, poll))
  }
}

/** What an entry gives its chart: the task of its newest watcher, and the callbacks of them all. */
export class EntryConfig implements Config {
  constructor(
    /** It leads the devtools to the entry, so that they import no cache code. */
    readonly entry: Entry,
    readonly options: Options,
  ) {}

  get freshness(): Config['freshness'] {
    return freshnessRules
  }

  get staleTime(): number {
    return this.entry.staleTimeFor()
  }

  get cursorsFor(): Config['cursorsFor'] {
    return this.entry.watchers.key?.definition.paging?.cursorsFor
  }

  get newestArgs(): unknown[] {
    return this.entry.watchers.newestKey().args
  }

  readonly task: Config['task'] = (context, ...args) =>
    this.entry.store.tabs?.share(this.entry, context) ?? this.entry.watchers.callTask(context, args)

  callBack(name: CallbackName, args: unknown[]): unknown[] {
    const { store, watchers } = this.entry
    // A provider's callbacks come with its hooks. Those of the cache are also for a load that has none.
    const fallback = store.options.defaults?.reads?.[name]
    return watchers.callBack(name, args, fallback && { [name]: watchers.scope?.read?.[name] ?? fallback })
  }

  onOutcome(outcome: Outcome, { page }: Call): void {
    // Whoever waits for a load is not answered by a further page.
    if (page && outcome.status !== 'cancelled') return
    for (const watcher of [...this.entry.watchers.all]) watcher.onOutcome?.(outcome)
  }

  whenReady(start: () => void): void {
    this.entry.watchers.whenReady(start)
  }
}
