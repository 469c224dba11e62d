import type { Dated, Entry } from '../cache/Entry'
import { idOf, isSameAddress, type Key } from '../cache/Key'
import { firstLoadState, idleState, withData, withLoad } from '../cache/states'
import type { Store } from '../cache/Store'
import type { Watcher, WatcherScope } from '../cache/Watcher'
import type { ChartEvent } from '../machines/request/context'
import type { Options } from '../machines/request/types'
import type { AsyncState } from '../machines/request/state'
import { isEqual } from '../policies/isEqual'
import { actions, type ActionName } from '../runtime/actions'
import { Handle } from '../runtime/Handle'
import { Spinner } from '../runtime/Spinner'
import { Binding } from './Binding'
import type { Hydrated } from './HydratedContext'
import { createTarget, type ResourceTarget } from './ResourceTarget'
import { ResourceView, type ViewOptions } from './ResourceView'

type State = AsyncState<unknown>

/** What one render gives a watcher. A server may have no store. */
export interface ResourceProps {
  key: Key | null
  options: Options & ViewOptions
  store: Store | undefined
  scope: WatcherScope
  hydrated: Hydrated
}

const MEMBERS = ['reload', 'reloadAsync', 'cancel', 'reset', 'setData', 'setError', 'send', 'matches', 'actor', '~port']

const targets = /* @__PURE__ */ new WeakMap<object, ResourceTarget>()

/** Binds a call site to the entry of its key. */
export class ResourceBinding extends Binding<ResourceProps, State> implements Watcher {
  /** The first render is on a server, or has to match the HTML of one. */
  isHydrating = false
  /** The entry of the committed key. It stays while the component is hidden. */
  private entry: Entry | undefined
  private life: 'new' | 'committed' | 'left' = 'new'
  private readonly view = new ResourceView()
  /** The props of the newest render, which may not be committed yet. */
  private rendered: ResourceProps = this.props
  /** Of the newest result. */
  private target: ResourceTarget = createTarget(this.props, this)
  declare private previous?: Dated & { store: Store; epoch: number }
  declare private spinner?: Spinner
  /** Stands in for an entry's handle while there is no key. */
  declare private idle?: Handle
  /** What `actor` and `matches` have answered, and how to ask again. */
  declare private answers?: Map<string, { answer: unknown; ask: (handle: Handle) => unknown }>

  get key(): Key {
    return this.props.key!
  }

  get options(): ResourceProps['options'] {
    return this.props.options
  }

  get scope(): WatcherScope {
    return this.props.scope
  }

  readonly getServerVersion = (): number => {
    this.isHydrating = true
    return this.getVersion()
  }

  /** Notes a render's props. An equal key gives way to the committed one, so that `args` keeps its identity. */
  prepare(props: ResourceProps): ResourceProps {
    const { key } = props
    const committed = this.props.key
    if (key && committed && key.definition === committed.definition && isSameAddress(key, committed)) {
      if (!key.definition.options.key || isEqual(key.args, committed.args)) props.key = committed
    }
    return (this.rendered = props)
  }

  read(props: ResourceProps): State {
    const { key, store, options } = props
    if (!key) return this.view.of(idleState, false, undefined, options, this.spinner)
    if (this.isHydrating || !store) {
      // Nothing but the data travels, so nothing else may show.
      const shipped = this.shipped(props)
      const state = shipped ? withData(idleState, shipped.data) : firstLoadState
      return this.view.of({ ...state, args: key.args }, !!shipped, undefined, options)
    }
    const isWatching = key === this.props.key && store === this.props.store && this.entry?.watchers.has(this)
    const entry = isWatching ? this.entry : store.find(key)
    // The entry hears of this call site after the commit. Until then, a render shows what that will lead to.
    const isJoining = !isWatching && !entry?.watchers.has(this) && (this.life !== 'left' || entry !== this.entry)
    let state = entry?.getState(key) ?? { ...(isJoining ? firstLoadState : idleState), args: key.args }
    if (isJoining && !state.isFetching && entry?.needsLoad(key, options.reloadOnMount)) state = withLoad(state)
    const hasData = state.status === 'success' || !!entry?.confirmed()
    const previous = !hasData && options.keepPreviousData ? this.previousFor(store, entry) : undefined
    return this.view.of(state, hasData, previous, options, this.spinner)
  }

  override show(state: State): State {
    const { rendered, target } = this
    if (rendered.key !== target.key || rendered.store !== target.store) this.target = createTarget(rendered, this)
    const result = super.show(state)
    targets.set(result, this.target)
    return result
  }

  override get(state: State, name: string, result?: unknown): unknown {
    // A frozen result holds its own members.
    const target = name === '~port' && !(name in state) && targets.get(result as object)
    return target ? target.port : super.get(state, name, result)
  }

  /** The data that the server's HTML has for this key. */
  protected shipped({ key, store, hydrated }: ResourceProps): Dated | undefined {
    const entry = store?.find(key!)
    return hydrated?.get(idOf(key!)) ?? (store?.isServer ? entry?.confirmed() : entry?.shipped)
  }

  protected override needsSync({ key, store }: ResourceProps): boolean {
    return key !== this.props.key || store !== this.props.store
  }

  override notify(): void {
    if (this.previous && this.entry?.confirmed()) this.previous = undefined
    this.updateSpinner()
    super.notify()
  }

  onReset(): void {
    this.previous = undefined
  }

  protected commit(previous: ResourceProps): void {
    const { entry, props } = this
    this.isHydrating = false
    if (this.life === 'new') this.life = 'committed'
    if (!entry?.watchers.has(this)) return
    if (!props.key || props.store!.find(props.key) !== entry) {
      entry.leave(this)
      entry.reviewSoon()
    } else {
      if (props.key !== previous.key || props.scope !== previous.scope) entry.adopt(this)
      if (props.options.poll !== previous.options.poll) entry.reviewSoon()
    }
  }

  protected sync(): void {
    const { key, store, options } = this.props
    if (this.life !== 'committed' || this.entry?.watchers.has(this)) return
    const entry = key ? store?.ensure(key) : undefined
    const previous = entry && options.keepPreviousData ? this.previousFor(entry.store, entry) : undefined
    if (previous || this.previous) this.previous = previous && { ...previous, store: store!, epoch: store!.epoch }
    this.entry = entry
    if (entry) entry.join(this)
    else this.spinner?.update(false, options)
  }

  protected connect(): void {
    this.life = 'committed'
  }

  protected disconnect(): void {
    this.life = 'left'
    this.entry?.leave(this)
    this.spinner?.hide()
  }

  protected memberNames(): readonly string[] {
    return MEMBERS
  }

  protected override member(name: string): unknown {
    if (name === '~port') return this.target.port
    return name === 'actor' ? this.ask('', (handle) => handle.actor) : super.member(name)
  }

  protected createMember(name: string): unknown {
    if (name === 'matches') return (state: string) => this.ask(state, (handle) => handle.matches(state))
    // A read's events need no config: it takes the entry's at each attempt.
    const sender = { driver: {}, send: (event: ChartEvent) => this.send(event) } as Handle
    return (...args: never[]) => actions[name as ActionName](sender, args)
  }

  protected override hasOtherChange(): boolean {
    let hasChanged = false
    this.answers?.forEach((asked) => {
      const { key, store } = this.props
      const handle = key ? store?.find(key)?.handle : this.idle
      const answer = handle ? asked.ask(handle) : asked.answer
      hasChanged ||= answer !== asked.answer
      asked.answer = answer
    })
    return hasChanged
  }

  private previousFor(store: Store, next: Entry | undefined): Dated | undefined {
    const { entry, previous } = this
    const last = entry !== next && entry?.store === store ? entry.confirmed() : undefined
    return last ?? (previous?.store === store && previous.epoch === store.epoch ? previous : undefined)
  }

  private updateSpinner(): void {
    const { entry, options } = this
    if (!(this.spinner || options.loadingDelay || options.minLoading) || !entry?.watchers.has(this)) return
    this.spinner ??= new Spinner(entry.environment, () => super.notify())
    this.spinner.update(entry.getState(this.key).status === 'pending', options)
  }

  private send(event: ChartEvent): void {
    // A child's effect may call an action before this component's own effects have run.
    this.sync()
    const { key, store } = this.props
    if (key && store) {
      if (this.entry?.watchers.has(this)) this.entry.adopt(this)
      store.send(key, event)
    } else if (event.type === 'reload') {
      this.idleHandle().send(event)
    }
  }

  private ask(question: string, ask: (handle: Handle) => unknown): unknown {
    const { key, store, scope } = this.rendered
    const entry = key && store?.ensure(key)
    const answer = ask(entry ? (entry.handle ?? entry.open(key, scope)) : this.idleHandle())
    if (entry && !entry.isInUse()) entry.store.noteUse(entry)
    ;(this.answers ??= new Map()).set(question, { answer, ask })
    return answer
  }

  private idleHandle(): Handle {
    return (this.idle ??= new Handle('read', { task() {}, options: {} }, this))
  }
}
