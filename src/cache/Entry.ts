import type { Environment } from '../environment/Environment'
import { resolveEnvironment } from '../environment/resolveEnvironment'
import { currentTick } from '../environment/tick'
import type { ChartEvent, RequestContext } from '../machines/request/context'
import type { AsyncState } from '../machines/request/state'
import { Handle } from '../runtime/Handle'
import { inspectActor } from '../runtime/inspectActor'
import type { Cache } from './Cache'
import { configureEntry } from './configureEntry'
import type { EntryView } from './EntryView'
import type { Key } from './Key'
import { idleState, withData } from './states'
import type { Store } from './Store'
import { tellStart } from './tell'
import type { Watcher, WatcherScope } from './Watcher'

type State = AsyncState<unknown>

/** Confirmed data, and when it arrived. */
export interface Dated {
  readonly data: unknown
  readonly updatedAt: number
}

/** One key's place in a cache: a request actor, and those who watch it. The chart does all the loading. */
export class Entry implements EntryView {
  declare readonly store: Store
  declare readonly name: string
  declare readonly hash: string
  readonly watchers: Set<Watcher> = new Set()
  /** Of the newest watcher. Data from another process arrives without one, and so without an actor. */
  key: Key | undefined
  handle: Handle | undefined
  /** Data from another process that the actor has not been given yet. It shows all the same. */
  seed: Dated | undefined
  /** Such data must be newer than this: the last that came, by its own clock, or the last patch to be confirmed. */
  declare seedFloor?: number
  /** What a server's HTML shows for this key. */
  declare shipped?: Dated
  /** Set until newer data arrives. */
  declare invalidatedAt?: number
  /** Overrides `staleTime` until then. */
  declare freshUntil?: number
  /** Those who left a run in this tick, and want to hear if that aborts it. */
  declare leavers?: Set<Watcher>
  setCount = 0
  older: Entry | undefined
  newer: Entry | undefined
  stopEviction: (() => void) | undefined
  private newest: Watcher | undefined
  private scope: WatcherScope | undefined
  declare private holders?: Set<{ notify?: () => void }>
  declare private hasLayers?: boolean
  declare private isReviewDue?: boolean
  /** The tick in which a watcher last started a load. */
  private loadTick: object | undefined
  declare private shown?: { from: State; seed?: Dated; state: State }

  constructor(store: Store, name: string, hash: string) {
    this.store = store
    this.name = name
    this.hash = hash
  }

  get cache(): Cache {
    return this.store.cache
  }

  get watcherCount(): number {
    return this.watchers.size
  }

  get environment(): Environment {
    return this.handle?.driver.environment ?? resolveEnvironment(this.store.options.environment)
  }

  get context(): RequestContext | undefined {
    return this.handle?.driver.actor && this.handle.context
  }

  confirmed(): Dated | undefined {
    const { context, seed } = this
    return seed ?? (context?.hasData ? { data: context.confirmed, updatedAt: context.updatedAt! } : undefined)
  }

  getState(key: Key): State {
    const from = this.handle?.getState() ?? idleState
    const seed = this.hasLayers ? undefined : this.seed
    // The chart keeps its first args, while those that `key` leaves out may change.
    const { args } = this.key ?? key
    if (!seed && from.args === args) return from
    let { shown } = this
    if (shown?.from !== from || shown.seed !== seed || (this.key && shown.state.args !== args)) {
      this.shown = shown = { from, seed, state: { ...(seed ? withData(from, seed.data) : from), args } }
    }
    return shown.state
  }

  isStreaming(): boolean {
    return this.handle?.getState().phase === 'streaming'
  }

  isFresh(key: Key | undefined = this.key): boolean {
    const confirmed = this.confirmed()
    if (!confirmed || this.invalidatedAt !== undefined) return false
    const staleAt = confirmed.updatedAt + (key?.definition.options.staleTime ?? 0)
    return this.environment.now() < Math.max(staleAt, this.freshUntil ?? staleAt) || this.isStreaming()
  }

  /** An entry that a write has patched stays until the write has settled. */
  isInUse(): boolean {
    return !!(this.watchers.size || this.holders?.size || this.hasLayers)
  }

  /** Whether a hook that joins now needs a load. */
  needsLoad(key: Key, reloadOnMount = true): boolean {
    // Hooks that mount together share one load, even if the task has already returned.
    if (this.loadTick && this.loadTick === currentTick()) return false
    return !this.confirmed() || this.invalidatedAt !== undefined || (reloadOnMount && !this.isFresh(key))
  }

  newestKey(): Key {
    if (this.watchers.size && !this.watchers.has(this.newest!)) this.adopt([...this.watchers].pop()!)
    return this.key!
  }

  /** The handle, which is made if need be, and is given any seed. `asker` is the scope of a hook yet to join. */
  open(key: Key, asker?: WatcherScope): Handle {
    if (!this.handle) {
      this.scope ??= asker
      const { cache, options } = this.store
      const inspectors = (this.watchers.size && this.scope?.inspectors) || []
      const scope = { cache, inspectors: options.inspect ? [options.inspect, ...inspectors] : inspectors }
      this.key ??= key
      this.handle = new Handle('read', configureEntry(this, this.scope?.read), this, scope)
      if (!this.watchers.size) this.handle.detach()
    }
    const { handle, seed } = this
    if (seed) {
      this.seed = undefined
      const updatedAt = Math.min(seed.updatedAt, this.environment.now())
      handle.send({ type: 'restore', data: seed.data, updatedAt })
    }
    return handle
  }

  send(key: Key, event: ChartEvent): void {
    const handle = this.open(key)
    if (event.type === 'setData') {
      this.setCount++
      this.invalidatedAt = undefined
    } else if (event.type === 'reset') {
      for (const watcher of this.watchers) watcher.onReset?.()
    } else if (event.type === 'layer.confirm' && this.confirmed()) {
      this.seedFloor = Math.max(this.seedFloor ?? 0, this.environment.now())
    }
    handle.send(event)
  }

  invalidate(): void {
    this.store.invalidate(this.name, this.hash)
  }

  markInvalid(): void {
    if (this.seed && this.handle) this.open(this.key!)
    this.invalidatedAt = this.environment.now()
    this.loadTick = undefined
  }

  join(watcher: Watcher, mustLoad = this.needsLoad(watcher.key, watcher.options.reloadOnMount)): void {
    if (!this.scope && this.handle && watcher.scope?.read) {
      // A read that is owed would go with the actor.
      mustLoad ||= !!this.context?.needsReload
      this.closeIfUnfit(this.handle, watcher.scope)
    }
    const isFirst = this.watchers.add(watcher).size === 1
    this.adopt(watcher)
    if (isFirst) this.store.noteUse(this)
    if (isFirst) this.reconfigure()
    else if (watcher.options.poll) this.reviewSoon()
    this.load(watcher, mustLoad)
    tellStart(this, watcher)
  }

  /** The load goes on until the next microtask, because StrictMode, or a new component, may join again by then. */
  leave(watcher: Watcher): void {
    if (!this.watchers.delete(watcher)) return
    if (watcher.options.onCancel && this.context?.run) (this.leavers ??= new Set()).add(watcher)
    if (!this.watchers.size || watcher.options.poll || this.leavers) this.reviewSoon()
  }

  /** Makes a watcher the newest, whose task and arguments the next load uses. */
  adopt(watcher: Watcher): void {
    const { key, scope = this.scope } = watcher
    const isRedefined = key.definition !== this.key?.definition
    const isChanged = isRedefined || scope?.read !== this.scope?.read
    this.newest = watcher
    this.scope = scope
    // Otherwise the arguments are equal, and keeping them keeps the state's identity.
    if (isRedefined || key.definition.options.key) this.key = key
    if (isChanged && this.handle) this.reviewSoon()
  }

  /** Tells a provider's inspectors of an actor that they have not heard of yet. */
  announce({ inspectors }: WatcherScope): void {
    const { handle } = this
    if (!handle?.driver.actor) return
    for (const inspector of inspectors) {
      inspectActor(handle.actor, inspector)
      if (handle.options.breaker) inspectActor(handle.options.breaker.actor, inspector)
    }
  }

  /** Prevents eviction, until the function that it returns is called. */
  hold(notify?: () => void): () => void {
    const holder = { notify }
    ;(this.holders ??= new Set()).add(holder)
    this.store.noteUse(this)
    return () => void (this.holders!.delete(holder) && this.store.noteUse(this))
  }

  /** Acts once on all the changes that this tick makes to the watchers. */
  reviewSoon(): void {
    if (this.isReviewDue) return
    this.isReviewDue = true
    void Promise.resolve().then(() => {
      this.isReviewDue = false
      if (!this.watchers.size) this.handle?.detach()
      this.leavers &&= undefined
      if (this.watchers.size) return this.reconfigure()
      this.newest = undefined
      this.store.noteUse(this)
    })
  }

  notify(): void {
    const hasLayers = !!this.context?.layers.length
    if (hasLayers !== !!this.hasLayers) {
      this.hasLayers = hasLayers
      this.store.noteUse(this)
    }
    if (this.invalidatedAt !== undefined && this.isStreaming()) this.invalidatedAt = undefined
    for (const observer of this.store.observers) observer.onChange(this)
    for (const watcher of this.watchers) watcher.notify()
    if (this.holders) for (const holder of [...this.holders]) if (this.holders.has(holder)) holder.notify?.()
  }

  /** Forgets all data. Returns the handle, for the caller to dispose of. */
  empty(): Handle | undefined {
    const { handle } = this
    this.handle = this.seed = this.seedFloor = this.shipped = this.shown = undefined
    this.invalidatedAt = this.freshUntil = this.loadTick = this.hasLayers = undefined
    return handle
  }

  /** After `empty`, loads again for those who still watch. */
  restart(): void {
    for (const watcher of [...this.watchers]) this.load(watcher, this.needsLoad(watcher.key))
    this.notify()
  }

  /** An actor keeps its clock and chart for life, so one that was made with no provider gives way, if it is at rest. */
  private closeIfUnfit(handle: Handle, { read }: WatcherScope): void {
    const { environment, machine } = configureEntry(this, read).options
    const isFit = environment === handle.options.environment && machine === handle.options.machine
    if (isFit || this.hasLayers || this.context?.run) return
    this.seed = this.confirmed()
    this.handle = undefined
    handle.dispose()
  }

  private load({ key, scope }: Watcher, mustLoad: boolean): void {
    const handle = this.open(key)
    if (scope) this.announce(scope)
    const before = this.context
    if (mustLoad) this.loadTick = currentTick()
    // Attaching starts a read that is owed, and the first args start one if there is no data.
    handle.attach()
    if (!before?.args) handle.setArgs(this.key!.args)
    const after = this.context
    const hasLoaded = after?.run || after?.runCount !== (before?.runCount ?? 0) || !(before?.args ?? before?.hasData)
    if (mustLoad && !hasLoaded) handle.send({ type: 'reload' })
  }

  private reconfigure(): void {
    if (!this.handle) return
    this.handle.driver.config = configureEntry(this, this.scope?.read)
    this.handle.applyOptions()
  }
}
