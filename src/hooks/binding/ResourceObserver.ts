import type { Entry } from '../../cache/Entry'
import { idOf, isSameAddress, keyless, type Key } from '../../cache/key'
import { previewJoin } from '../../cache/previewJoin'
import { ResourceView } from '../../cache/ResourceView'
import { freshFor, StaleTimer } from '../../cache/staleness'
import type { Store } from '../../cache/Store'
import { follow, loadsOf, updateSpinner } from '../../cache/watchEntry'
import type { Watcher } from '../../cache/Watchers'
import type { ChartEvent, RequestContext, TargetRef } from '../../machines/request/context'
import { requestCharts } from '../../machines/request/fastPath'
import { previewFirstLoad, type Preview } from '../../machines/request/preview'
import type { AsyncState } from '../../machines/request/state'
import { idleState, isIn, loadedState, withExtension } from '../../machines/request/toState'
import { isEqual } from '../../policies/isEqual'
import { releaseDelay } from '../../policies/releaseDelay'
import { actions } from '../../runtime/actions'
import { Handle } from '../../runtime/Handle'
import type { Loaded } from '../../runtime/pages'
import type { PagesView } from '../../runtime/PagesView'
import type { Spinner } from '../../runtime/Spinner'
import type { ProviderScope } from '../ScopeContext'
import { isOpen, takeOffer } from './hydrated'
import type { Host, Members, Observer } from './observer'
import { loadsFor, machineFor, serverData, type ResourceProps } from './ResourceProps'
import { createLoop } from './CallLoop'

type State = AsyncState<unknown>

/** In a function, so that a bundler can drop it. */
function createMembers(): Members<ResourceObserver, ResourceProps> {
  const { reload, reloadAsync, cancel, reset, setData, setError, send } = actions
  return {
    actions: { reload, reloadAsync, cancel, reset, setData, setError, send } as never,
    createLoop,
    getters: {
      matches: (observer, subject) => (state: string) =>
        subject.ask(state, () => observer.matches(state, subject.props)),
      isStale: (observer, subject) => subject.ask(freshFor, () => observer.isStale(subject.props)),
      actor(observer, subject) {
        const { key, store } = subject.props
        const { actor } = observer.handleFor(subject.props)
        subject.ask('', () => key && store?.find(key)?.handle)
        return actor
      },
      '~port': (observer, subject) => () => observer.targetFor(subject.props),
    },
  }
}

let members: Members<ResourceObserver, ResourceProps> | undefined

/** Watches the entry of a call site's key. */
export class ResourceObserver implements Observer<ResourceProps, State>, Watcher {
  readonly view: ResourceView = new ResourceView()
  /** A read's events need no config: it takes the entry's at each attempt. */
  readonly driver: object = noDriver
  startedCallId?: number
  rank?: number
  isUnmounted?: boolean
  life: 'new' | 'committed' | 'left' = 'new'
  /** The entry of the committed key. It stays while the component is hidden. */
  #entry: Entry | undefined
  /** Set while it follows that entry with `load: false`. It is then among the watchers only for its own `reload`. */
  #unfollow?: () => void
  /** Set while somebody has read `isStale`, and time alone will change it. */
  #staleTimer?: StaleTimer
  /** When the keys began to change faster than `debounce`, and when the last wait ends. */
  #burst?: { since: number; until: number }
  #previous?: { data: unknown; store: Store; epoch: number }
  #spinner?: Spinner
  #pages?: PagesView
  /** Stands in for an entry's handle while there is no key. */
  #idle?: Handle
  #onCommitted?: (() => void)[]
  readonly #host: Host

  constructor(
    /** Of the last committed render, or before that, of the first. */
    public props: ResourceProps,
    host: Host,
  ) {
    this.#host = host
  }

  get members(): Members<never, ResourceProps> {
    return (members ??= createMembers())
  }

  /** It is among an entry's watchers only while it has a key. */
  get key(): Key {
    return this.props.key as Key
  }

  get options(): ResourceProps['options'] {
    return this.props.options
  }

  get scope(): ProviderScope {
    return this.props.scope
  }

  /** The key for a render: the committed one again, or at least its args, unless they have changed. */
  stabilize(key: Key): Key {
    const committed = this.props.key
    if (!committed || key === committed || !isSameAddress(key, committed)) return key
    if (key.definition.options.key && !isEqual(key.args, committed.args)) return key
    return key.definition === committed.definition ? committed : { ...key, args: committed.args }
  }

  getResult(props: ResourceProps): State {
    const { key, store, options } = props
    const { view } = this
    const spinner = this.#spinner
    if (!key) return this.#withPages(view.of(idleState, undefined, false, options, undefined, spinner), key)
    if (this.#host.isHydrating || !store) return this.#serverResult(key, props)
    const isWatching = this.#isWatching(props)
    const entry = isWatching ? this.#entry : store.find(key)
    const preview = isWatching ? undefined : this.#preview(props)
    const state = withExtension(preview?.state ?? entry?.getState(entry.context?.args) ?? idleState, machineFor(props))
    const known = (preview?.snapshot.context as (Loaded & { hasData: boolean }) | undefined) ?? entry?.freshness
    const hasData = !!known?.hasData
    const previous = !hasData && options.keepPreviousData ? this.#previousFor(store, entry) : undefined
    const loaded = hasData ? known : undefined
    return this.#withPages(view.of(state, key.args, hasData, options, previous, spinner), key, loaded)
  }

  isSameSubject({ key, store }: ResourceProps, after: ResourceProps): boolean {
    return store === after.store && (key === after.key || (!!key && !!after.key && isSameAddress(key, after.key)))
  }

  needsSync(props: ResourceProps): boolean {
    return !!this.#onCommitted || !this.#isSameWatch(this.props, props)
  }

  setOptions(props: ResourceProps): void {
    const { props: before } = this
    const entry = this.#entry
    this.props = props
    this.isUnmounted = false
    if (this.life === 'new') this.life = 'committed'
    if (!entry || !this.#hasJoined()) return
    if (!this.#isSameWatch(before, props)) {
      before.lastSnapshot = entry.handle?.snapshot
      this.#leave()
      entry.watchers.reviewSoon()
    } else if (entry.watchers.all.has(this)) {
      if (props.key !== before.key || props.scope !== before.scope) entry.watchers.adopt(this)
      if (props.options.poll !== before.options.poll) entry.watchers.reviewSoon()
    }
  }

  /** Unless the component is unmounting, `setOptions` follows at once. */
  releaseOptions(): void {
    this.isUnmounted = true
  }

  sync(): void {
    if (this.life === 'committed' && !this.isUnmounted && !this.#hasJoined()) this.#join()
    this.#onCommitted?.forEach((callback) => callback())
    this.#onCommitted = undefined
  }

  subscribe(): void {
    this.life = 'committed'
    this.sync()
  }

  unsubscribe(): void {
    this.life = 'left'
    if (this.isUnmounted) this.props.lastSnapshot = this.#entry?.handle?.snapshot
    this.#leave()
    this.#spinner?.hide()
  }

  stopLoop(error: Error): void {
    this.send({ type: 'cancel' })
    this.send({ type: 'setError', error })
  }

  notify(): void {
    const { options } = this
    const entry = this.#entry
    if (this.#previous && entry?.freshness.hasData) this.#previous = undefined
    if (entry && this.#hasJoined())
      this.#spinner = updateSpinner(this.#spinner, entry, options, () => this.#host.notify())
    // A callback may have asked for another load, which begins only after this.
    if (this.#unfollow && entry?.watchers.all.has(this)) {
      void Promise.resolve().then(
        () => this.#unfollow && entry === this.#entry && !entry.context?.run && entry.watchers.delete(this),
      )
    }
    this.#host.notify()
  }

  onReset(): void {
    this.#previous = undefined
  }

  onClear(): void {
    this.onReset()
  }

  /** A provider can tell with no render of this component. */
  afterCommit(callback: () => void): void {
    if (this.scope.afterCommit) return this.scope.afterCommit(callback)
    ;(this.#onCommitted ??= []).push(callback)
    this.#host.forceRender()
  }

  send(event: ChartEvent): void {
    // A child's effect may call an action before this component's own effects have run.
    this.sync()
    const { key, store } = this.props
    if (key && store) {
      if (this.#entry?.watchers.all.has(this)) this.#entry.watchers.adopt(this)
      else if (this.#unfollow && event.type === 'reload') this.#joinForReload(store.ensure(key))
      // The handler that reloads may also have changed an argument that `key` leaves out, such as a token.
      const isHeld = event.type === 'reload' && key.definition.options.key
      const release = isHeld ? this.#entry?.watchers.holdLoads('invalidate') : undefined
      store.send(key, event)
      release?.()
    } else if (event.type === 'reload') {
      this.handleFor(this.props).send(event)
    }
  }

  matches(state: string, props: ResourceProps): boolean {
    const { key, store } = props
    const snapshot = props.lastSnapshot ?? this.#preview(props)?.snapshot ?? (key && store?.find(key)?.handle?.snapshot)
    return snapshot ? isIn(snapshot, state) : state === 'idle'
  }

  /** Asking keeps a timer for the moment at which the answer changes, so only a call site that reads it has one. */
  isStale(props: ResourceProps): boolean {
    const { key, store } = props
    if (!key) return true
    // The clocks of a server and a browser would give two answers.
    if (this.#host.isHydrating || !store) return !(key.definition.options.staleTime && serverData(key, props))
    const entry = store.find(key)
    const previewed = this.#preview(props)?.snapshot.context as RequestContext | undefined
    const known = previewed ?? entry?.freshness
    const environment = previewed?.driver.environment ?? entry?.environment
    const left = known && environment ? freshFor(known, key, environment) : 0
    if (environment && this.#isWatching(props)) {
      if (!left || left === Infinity) this.#staleTimer = void this.#staleTimer?.stop()
      else (this.#staleTimer ??= new StaleTimer(environment, () => this.#host.notify())).wakeAfter(left)
    }
    return !left
  }

  joinForPage(): void {
    if (!this.#unfollow || this.#entry?.watchers.all.has(this)) return
    this.#entry?.join(this, 'ifInvalid')
    this.notify()
  }

  handleFor({ key, store, scope }: ResourceProps): Handle {
    if (!key || !store)
      return (this.#idle ??= new Handle(requestCharts, 'read', { task() {}, options: {} }, this.#host))
    const entry = store.ensure(key)
    const handle = entry.open(key, scope)
    if (!entry.isInUse()) store.touch(entry)
    return handle
  }

  /** A result stands for the key that it showed, because its hook may have moved on by the time a write ends. */
  targetFor(shown: ResourceProps): TargetRef {
    const target = shown.key && shown.store?.cache && shown.key['~port'](shown.store.cache)
    return {
      peek: () => target?.peek?.(),
      send: (event) => {
        target?.send(event)
        const { key, store } = this.props
        // The write may have changed what is on screen now too, as when a list has got another filter.
        if (event.type === 'invalidate' && key && !this.isSameSubject(shown, this.props)) store?.invalidate(key)
      },
    }
  }

  #hasJoined(): boolean {
    return !!(this.#unfollow ?? this.#entry?.watchers.all.has(this))
  }

  #isSameWatch(before: ResourceProps, after: ResourceProps): boolean {
    return this.isSameSubject(before, after) && !loadsOf(before.options) === !loadsOf(after.options)
  }

  #isWatching(props: ResourceProps): boolean {
    return this.#hasJoined() && (props === this.props || this.#isSameWatch(this.props, props))
  }

  /** The entry learns of this call site after the commit. Until then, a render shows what that will lead to. */
  #preview(props: ResourceProps): Preview | undefined {
    const { key, store, scope, hydrated } = props
    if (!key || !store) return undefined
    const offer = hydrated?.get(idOf(key))
    const offered = isOpen(offer, store) ? store.withChanges(offer.saved) : undefined
    if (this.#isWatching(props)) return undefined
    const entry = store.find(key)
    if (this.life === 'left' && entry === this.#entry) return undefined
    return previewJoin(store, key, scope, loadsFor(props, entry), offered, !!releaseDelay(props, 0))
  }

  /** Nothing but the data and its time travels, so nothing else may show. */
  #serverResult(key: Key, props: ResourceProps): State {
    const { options, suspends } = props
    const shown = serverData(key, props)
    const first = options.load === false ? idleState : previewFirstLoad({})?.state
    // A hook that suspends may load on both sides, at two different times, and a server cannot know if it will.
    const state = shown ? loadedState(shown.data, suspends ? undefined : shown.updatedAt) : first
    const loaded = shown && { confirmed: shown.data, cursors: shown.cursors }
    const extended = withExtension(state ?? idleState, machineFor(props))
    return this.#withPages(this.view.of(extended, key.args, !!shown, options), key, loaded)
  }

  #withPages(state: State, key: Key | null, loaded?: Loaded): State {
    const { paging } = key?.definition ?? keyless
    return paging ? (this.#pages ??= paging.createView(this)).of(state, paging.rules, loaded) : state
  }

  #join(): void {
    const { props } = this
    const { key, store, options, hydrated } = props
    const offer = key && hydrated?.get(idOf(key))
    if (offer) takeOffer(offer)
    const entry = key ? store?.ensure(key) : undefined
    const previous = store && entry && options.keepPreviousData ? this.#previousFor(store, entry) : undefined
    this.#previous = store && previous && { data: previous.data, store, epoch: store.epoch }
    // An `onError` that changes the key restarts a load too.
    const restarts = entry === this.#entry ? undefined : this.#entry?.handle?.driver.restartsByArgs
    this.#entry = entry
    if (!entry) return this.#spinner?.update(false, options)
    const loads = loadsFor(props, entry)
    if (loads) entry.join(this, loads, props.debounce ? this.#nextWait(entry.environment.now()) : 0, restarts)
    else this.#unfollow = follow(entry, this)
    this.notify()
  }

  #nextWait(now: number): number {
    const since = this.#burst && now < this.#burst.until ? this.#burst.since : now
    const wait = releaseDelay(this.props, now, since) ?? 0
    this.#burst = { since, until: now + wait }
    return wait
  }

  /** An entry loads only while it has a watcher. The `reload` that follows shares the load that this starts. */
  #joinForReload(entry: Entry): void {
    entry.open(this.key, this.scope)
    if (entry.watcherCount) entry.watchers.add(this)
    else entry.join(this, 'always')
  }

  #leave(): void {
    this.#entry?.watchers.delete(this)
    this.#unfollow?.()
    this.#staleTimer?.stop()
    this.#unfollow = this.#staleTimer = undefined
  }

  #previousFor(store: Store, next: Entry | undefined): { data: unknown } | undefined {
    const entry = this.#entry
    const previous = this.#previous
    const last = entry !== next && entry?.store === store ? entry.freshness : undefined
    if (last?.hasData) return { data: last.confirmed }
    return previous?.store === store && previous.epoch === store.epoch ? previous : undefined
  }
}

const noDriver = {}
