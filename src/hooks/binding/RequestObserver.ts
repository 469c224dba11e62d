import type { AnyMachineSnapshot } from 'xstate'
import type { Caller } from '../../machines/request/checkInDevelopment'
import type { ChartEvent, Config, Kind, TargetRef } from '../../machines/request/context'
import type { Charts } from '../../machines/request/fastPath'
import type { AsyncState } from '../../machines/request/state'
import { isIn } from '../../machines/request/toState'
import { isEqual } from '../../policies/isEqual'
import { mutableContentOf } from '../../policies/kinds'
import { actions } from '../../runtime/actions'
import { Handle, mustApply } from '../../runtime/Handle'
import { withPlaceholder, type PlaceholderOwner } from '../../runtime/placeholder'
import type { Scope } from '../../runtime/Scope'
import { ArgumentLoop } from './ArgumentLoop'
import { createLoop } from './CallLoop'
import type { Host, Members, Observer } from './observer'
import { Presence } from './Presence'

type State = AsyncState<unknown>
type Args = readonly unknown[]

/** What one render gives a request. A write has no args. */
export interface RequestProps extends Config {
  args: Args | null
  readonly scope: Scope
  /** Where the chart was when the hook moved on to other args. */
  lastSnapshot?: AnyMachineSnapshot
}

/** What a hook adds to a plain request at one call site. */
export interface Decorator {
  /** The task and options that the chart gets in place of the user's. */
  configure?(props: RequestProps): Config
  getResult?(state: State, props: RequestProps): State
  /** Stands in for the handle's. */
  setArgs?(args: Args | null): void
  unsubscribe?(): void
  /** The component has really unmounted, or been hidden. */
  leave?(): void
}

/** How a hook differs from `useAsync` or `useAsyncCallback`. */
export interface Variant {
  readonly charts: Charts
  /** Says which options it takes, if those are not just a read's or a write's. */
  readonly caller?: Caller
  readonly members: Members<RequestObserver, RequestProps>
  /** Compares one argument. The default is by value. */
  readonly isSame?: (before: unknown, after: unknown) => boolean
  /** The args for a render, if they do not follow from comparing them with the committed ones. */
  readonly chooseArgs?: (args: Args, committed: Args | null, isOwnRender: boolean) => Args | undefined
  readonly decorate?: (request: RequestObserver) => Decorator
}

const getters: Members<RequestObserver, RequestProps>['getters'] = {
  matches: (request, subject) => (state: string) =>
    subject.ask(state, () => {
      const { props } = subject
      return props.lastSnapshot
        ? isIn(props.lastSnapshot, state)
        : request.handle.matches(state, request.preview(props))
    }),
  actor({ handle, presence }) {
    if (presence.isConnected) handle.ensureStarted()
    return handle.actor
  },
  '~port': (request) => () => request.port(),
}

/** The members of a request's result, with these actions added, or in place of its own. */
export function withActions(
  own?: Members<RequestObserver, RequestProps>['actions'],
): Members<RequestObserver, RequestProps> {
  return { actions: { ...actions, ...own }, getters, createLoop }
}

/** The same for `useAsync`. An effect that keeps reloading changes nothing, so only development looks for one. */
export const readMembers: Members<RequestObserver, RequestProps> = {
  actions,
  getters,
  createLoop(site) {
    try {
      if (process.env.NODE_ENV !== 'production') return createLoop(site)
    } catch {
      // With no bundler, a browser has no `process`.
    }
  },
}

/** Runs one request for a call site: a write when it is called, and a read whenever its args change. */
export class RequestObserver implements Observer<RequestProps, State> {
  readonly handle: Handle
  readonly presence: Presence = new Presence(this)
  readonly #decorator: Decorator | undefined
  /** Of the last committed render, or before that, of the first. */
  props: RequestProps
  placeholder?: PlaceholderOwner['placeholder']
  /** The args that the chart has been given. */
  #sentArgs: Args | null = null
  /** What each of the committed args held then, if it may be changed in place. */
  #contents: unknown[] | undefined
  #loop: ArgumentLoop | undefined
  #shownLoop: Error | undefined
  readonly #variant: Variant
  readonly #host: Host

  constructor(kind: Kind, props: RequestProps, variant: Variant, host: Host) {
    this.props = props
    this.#variant = variant
    this.#host = host
    this.handle = new Handle(variant.charts, kind, props, host, props.scope)
    this.#decorator = variant.decorate?.(this)
    this.#configure()
  }

  get members(): Members<never, RequestProps> {
    return this.#variant.members
  }

  get driver(): Handle['driver'] {
    return this.handle.driver
  }

  /** The args for a render: the committed array again, unless they have changed. */
  stabilize(args: Args): Args {
    const { args: committed } = this.props
    // The usual way to change a URL is to edit the old one and then copy it, which leaves the two equal.
    const isSame =
      committed &&
      this.#indexOfChange(committed, args) < 0 &&
      args.every((arg, at) => arg === committed[at] || isEqual(this.#contents?.[at], mutableContentOf(arg)))
    const stable = this.#variant.chooseArgs?.(args, committed, this.#host.isOwnRender) ?? (isSame ? committed : args)
    this.#loop?.onRender(stable, stable !== committed)
    return stable
  }

  getResult(props: RequestProps): State {
    const state = this.preview(props) ?? this.handle.getState()
    return withPlaceholder(this.#decorator?.getResult?.(state, props) ?? state, props.options, this)
  }

  /** The chart gets new args after the commit. Until then, a render must not pair them with the old data. */
  preview({ args, options }: RequestProps): State | undefined {
    return this.#areUnsent(args) ? this.handle.preview(args, options) : undefined
  }

  isSameSubject(before: RequestProps, after: RequestProps): boolean {
    return before.args === after.args
  }

  needsSync({ args, options, scope }: RequestProps): boolean {
    const { props } = this
    return args !== this.#sentArgs || scope !== props.scope || mustApply(props.options, options)
  }

  setOptions(props: RequestProps, isOwnRender: boolean): void {
    const { args: before } = this.props
    if (props.args !== before && before === this.#sentArgs) this.props.lastSnapshot = this.driver.actor?.getSnapshot()
    if (!this.#contents || props.args !== before) this.#contents = props.args?.map(mutableContentOf)
    this.props = props
    if (this.#loop || props.args !== before) this.#watchForLoop(before, isOwnRender)
    this.#configure()
    if (this.#areUnsent(props.args)) this.releaseOptions()
  }

  /** A poll, retry or focus may come between a commit and its effects, and must not load args that it has ended. */
  releaseOptions(): void {
    if (this.#sentArgs) this.driver.config = { options: this.driver.config.options, task: () => this.#giveWay() }
  }

  sync(): void {
    const { args, scope } = this.props
    const error = this.#loop?.error
    if (this.#areUnsent(args)) {
      this.#sentArgs = args
      this.#configure()
      if (this.#decorator?.setArgs) this.#decorator.setArgs(args)
      else this.handle.setArgs(args)
    }
    this.handle.applyOptions(scope)
    if (error && error !== this.#shownLoop) this.stopLoop((this.#shownLoop = error))
  }

  subscribe(): void {
    this.presence.connect()
    this.sync()
    this.handle.attach()
    this.presence.settle()
  }

  unsubscribe(): void {
    this.driver.isWatched = false
    this.presence.disconnect()
    this.#decorator?.unsubscribe?.()
  }

  leave(): void {
    this.#configure()
    this.handle.detach()
    this.#decorator?.leave?.()
  }

  stopLoop(error: Error): void {
    this.handle.send({ type: 'cancel' })
    this.handle.send({ type: 'setError', error })
  }

  /** Sends the event of an action. */
  send(event: ChartEvent): void {
    const send = (): void => {
      this.sync()
      this.handle.send(event)
    }
    if (this.presence.isConnected) return send()
    this.#findOutIfGone()
    // What would be refused if it has gone waits for the answer.
    if (this.driver.kind === 'read' || this.props.options.cancelOnUnmount) this.presence.disconnect(send)
    else send()
  }

  port(): TargetRef {
    // A layer belongs on the data for the args that are on screen.
    if (this.presence.isConnected) this.sync()
    else this.#findOutIfGone()
    return this.handle
  }

  /** Either a child's effect has come before this component's own, or it is hidden or gone. */
  #findOutIfGone(): void {
    // After a layout effect, ours might otherwise run only once the page has been painted.
    if (this.driver.isWatched) this.#host.flushEffects()
    this.unsubscribe()
  }

  #configure(): void {
    this.driver.config = this.#decorator?.configure?.(this.props) ?? this.props
  }

  /** An attempt that does nothing, until the new args or the unmount end it. */
  #giveWay(): Promise<never> {
    if (this.#areUnsent(this.props.args)) this.handle.send({ type: 'abandon', reason: 'superseded' })
    this.sync()
    return new Promise(() => {})
  }

  #areUnsent(args: Args | null): boolean {
    return args !== this.#sentArgs && !this.#loop?.error
  }

  /** The first position at which the args differ, or -1. */
  #indexOfChange(before: Args, after: Args): number {
    const { isSame = isEqual } = this.#variant
    for (let index = 0; index < after.length; index++) {
      if (index === before.length) return index
      if (!Object.is(before[index], after[index]) && !isSame(before[index], after[index])) return index
    }
    return before.length > after.length ? after.length : -1
  }

  #watchForLoop(before: Args | null, isOwnRender: boolean): void {
    const { args, options } = this.props
    const { isFetching } = this.handle.getState()
    const loop = this.#loop ?? new ArgumentLoop(this.#host, (first, second) => this.#indexOfChange(first, second))
    // A callback that sets state makes a loop too, even if the component reads nothing of the result.
    const mayBeCallback = !isFetching && !loop.error && !!(options.onSuccess ?? options.onError ?? options.onSettled)
    this.#loop =
      before && args && loop.onCommit(before, args, isOwnRender || mayBeCallback, isFetching) ? loop : undefined
  }
}
