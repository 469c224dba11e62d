import { CallLoop } from './CallLoop'
import type { Host, Observer } from './observer'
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

const CALLS = /^(run|reload)(Async|With)?$/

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
  #tracker: Tracker<Props, State>
  #version = 0
  #committedVersion = 0
  /** React is about to swap subscriptions, unless the same commit has hidden the component. */
  #renewal: Presence | undefined
  #rerender: (() => void) | undefined
  #actions: Record<string, unknown> | undefined
  #loop: CallLoop | undefined
  /** A site that is replaced hands on its actions, which go to the new one once that is committed. */
  #predecessor: CallSite<Props, State, O> | undefined
  #successor: CallSite<Props, State, O> | undefined

  constructor(props: Props, createObserver: (host: Host) => O, predecessor?: CallSite<Props, State, O>) {
    this.#predecessor = predecessor
    this.#actions = predecessor && { ...predecessor.#actions }
    this.#tracker = new Tracker(this, props)
    this.observer = createObserver(this)
  }

  get isOwnRender(): boolean {
    return this.#version !== this.#committedVersion
  }

  /** React subscribes again when this changes, which runs `afterCommit`. An effect for that would cost more heap. */
  subscribeFor(props: Props): Subscribe {
    const loop = this.#loop
    const needsSync = loop?.error || (loop && loop.step !== 'counting') || this.observer.needsSync(props)
    return needsSync && this.#rerender ? this.#listen.bind(this) : this.subscribe
  }

  readonly getVersion = (): number => (this.#tracker.hasChanged() ? ++this.#version : this.#version)

  getServerVersion(): number {
    this.isHydrating = true
    return this.getVersion()
  }

  render(props: Props, version: number, subscribe: Subscribe = this.subscribe): Render<Props, State> {
    const { observer } = this
    const loop = this.#loop
    let tracker = this.#tracker
    if (!observer.isSameSubject(tracker.props, props)) tracker = new Tracker(this, props, tracker)
    const state = observer.getResult(props)
    const isTesting = loop?.step === 'suspect' || loop?.step === 'shownSame'
    const result = (isTesting && tracker.showAgain(loop.step === 'shownSame')) || tracker.show(state)
    return { props, state, result, tracker, version, subscribe }
  }

  /** For an insertion effect, so that an action which a child's effect calls already has this render's props. */
  commit({ props, state, tracker, version, subscribe }: Render<Props, State>): void {
    const isOwnRender = version !== this.#committedVersion
    this.isHydrating = false
    if (this.#predecessor) this.#predecessor.#successor = this
    this.#predecessor = undefined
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
    const loop = this.#loop
    const rerender = this.#rerender
    // The states that the chart passes on its way to what was rendered are no reason to render.
    this.#rerender = undefined
    this.observer.sync()
    this.#rerender = rerender
    if (loop?.error) void Promise.resolve().then(() => (loop.isRefusing = false))
    if (loop && loop.step !== 'counting') this.forceRender()
    else this.notify()
  }

  notify(): void {
    // A render that React gave up on is never committed, so this is where it ends.
    this.#tracker.isRendering = false
    if (this.#rerender && this.getVersion() !== this.#committedVersion) this.#rerender()
  }

  forceRender(): void {
    this.#version++
    this.#rerender?.()
  }

  repeatRender(): void {
    this.dispatch?.(this)
  }

  flushEffects(): void {
    if (!this.#tracker.isRendering) this.dispatch?.(this)
  }

  action(name: string): unknown {
    return ((this.#actions ??= {})[name] ??= (...args: never[]): unknown => this.#act(name, args))
  }

  #act(name: string, args: never[]): unknown {
    if (this.#successor) return this.#successor.#act(name, args)
    const error = CALLS.test(name) && this.#checkCall(name.startsWith('run') ? args.slice(+(name === 'runWith')) : [])
    if (error) return name.endsWith('Async') ? Promise.reject(error) : undefined
    return this.observer.members.actions[name]?.(this.observer as never, args)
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

  /** The error that refuses this call, if it is part of a loop. */
  #checkCall(args: unknown[]): Error | undefined {
    const loop = (this.#loop ??= new CallLoop())
    if (loop.isRefusing) return loop.error
    loop.onCall(args)
    if (loop.error) this.observer.stopLoop(loop.error, args)
    if (loop.error || loop.step === 'suspect') this.forceRender()
    return loop.error
  }
}
