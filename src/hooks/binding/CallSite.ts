import { currentTick } from '../../environment/tick'
import type { Host, LoopGuard, Observer } from './observer'
import { Presence } from './Presence'
import { Tracker } from './Tracker'

/** What one render made. It counts only if React commits it. */
export interface Render<Props, State extends object> {
  readonly props: Props
  readonly state: State
  readonly result: State
  readonly tracker: Tracker<Props, State>
  readonly version: number
  readonly subscribe: Subscribe
}

type Subscribe = (rerender: () => void) => () => void

/** One observer in one component: an external store for React, whose snapshot counts the changes that were read. */
export class CallSite<
  Props,
  State extends object,
  O extends Observer<Props, State> = Observer<Props, State>,
> implements Host {
  readonly observer: O
  /** Of the last committed render. */
  subscribe: Subscribe = this.#listen.bind(this)
  isHydrating = false
  /** Schedules a render that changes nothing. */
  dispatch: ((site: this) => void) | undefined
  actions: Record<string, unknown> | undefined
  /** Takes the calls of a site that it has replaced. */
  successor: CallSite<Props, State, O> | undefined
  #tracker: Tracker<Props, State>
  #version = 0
  #committedVersion = 0
  /** React is about to swap subscriptions, unless the same commit has hidden the component. */
  #renewal: Presence | undefined
  #rerender: (() => void) | undefined
  #loop: LoopGuard | undefined

  constructor(props: Props, createObserver: (host: Host) => O) {
    this.#tracker = new Tracker(this, props)
    this.observer = createObserver(this)
  }

  get isOwnRender(): boolean {
    return this.#version !== this.#committedVersion
  }

  /** React subscribes again when this changes, which runs `afterCommit`. An effect for that would cost more heap. */
  subscribeFor(props: Props): Subscribe {
    const needsSync = this.#loop?.needsSync || this.observer.needsSync(props)
    return needsSync && this.#rerender ? this.#listen.bind(this) : this.subscribe
  }

  readonly getVersion = (): number => (this.#tracker.hasChanged() ? ++this.#version : this.#version)

  getServerVersion(): number {
    this.isHydrating = true
    return this.getVersion()
  }

  render(props: Props, version: number, subscribe: Subscribe = this.subscribe): Render<Props, State> {
    const { observer } = this
    let tracker = this.#tracker
    if (!observer.isSameSubject(tracker.props, props)) tracker = new Tracker(this, props, tracker)
    const state = observer.getResult(props)
    const result = this.#loop?.show(tracker) ?? tracker.show(state)
    return { props, state, result, tracker, version, subscribe }
  }

  /** For an insertion effect, so that an action which a child's effect calls already has this render's props. */
  commit({ props, state, tracker, version, subscribe }: Render<Props, State>): void {
    const isOwnRender = version !== this.#committedVersion
    this.isHydrating = false
    if (tracker !== this.#tracker) this.#tracker.close()
    this.#tracker = tracker
    this.#committedVersion = version
    if (subscribe !== this.subscribe && this.#rerender) this.#renewal ??= new Presence(this)
    this.subscribe = subscribe
    tracker.commit(props, state)
    if (isOwnRender) this.#loop?.onOwnRender()
    this.observer.setOptions(props, isOwnRender)
  }

  /** For a passive effect. Each subscription begins with it. */
  afterCommit(): void {
    const rerender = this.#rerender
    // The states that the chart passes on its way to what was rendered are no reason to render.
    this.#rerender = undefined
    this.observer.sync()
    this.#rerender = rerender
    if (this.#loop?.afterCommit()) this.forceRender()
    else this.notify()
  }

  notify(): void {
    // A render that React gave up on is never committed, so this is where it ends.
    this.#tracker.isRendering = false
    if (!this.#rerender || this.getVersion() === this.#committedVersion) return
    // React commits each change of an external store by itself, but gathers updates of state from many tasks.
    if (currentTick().isBurst) this.repeatRender()
    else this.#rerender()
  }

  forceRender(): void {
    this.#version++
    this.#rerender?.()
  }

  repeatRender(): void {
    this.dispatch?.(this)
  }

  flushEffects(): void {
    if (!this.#tracker.isRendering) this.repeatRender()
  }

  action(name: string): unknown {
    return ((this.actions ??= {})[name] ??= (...args: never[]): unknown => this.#act(name, args))
  }

  #act(name: string, args: never[]): unknown {
    if (this.successor) return this.successor.#act(name, args)
    const { actions, createLoop } = this.observer.members
    const act = (): unknown => actions[name]?.(this.observer as never, args)
    this.#loop ??= createLoop?.(this)
    return this.#loop ? this.#loop.guard(name, args, act) : act()
  }

  leave(): void {
    this.#rerender = this.#renewal = undefined
    this.observer.unsubscribe()
  }

  #listen(rerender: () => void): () => void {
    if (this.#renewal) this.#renewal.connect()
    else this.observer.subscribe()
    this.#renewal = undefined
    this.#rerender = rerender
    this.afterCommit()
    return this.#stopListening.bind(this)
  }

  #stopListening(): void {
    if (this.#renewal) this.#renewal.disconnect()
    else this.leave()
  }
}
