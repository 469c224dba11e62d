import type { Config, Kind } from '../machines/request/context'
import type { Driver } from '../machines/request/effects/Driver'
import type { ChartEvent } from '../machines/request/events'
import type { AsyncState } from '../machines/request/state'
import type { Port } from '../machines/request/target'
import { actions, type ActionName } from '../runtime/actions'
import { Handle, mustApply } from '../runtime/Handle'
import type { Scope } from '../runtime/Scope'
import { Binding } from './Binding'

/** What one render gives a request. A write has no args. */
export interface RequestProps extends Config {
  args: readonly unknown[] | null
  scope?: Scope
}

type State = AsyncState<unknown>

let memberNames: string[] | undefined

/** Binds one handle to a call site. This is all that a write needs; `ReadBinding` adds args. */
export class RequestBinding extends Binding<RequestProps, State> {
  declare readonly handle: Handle
  /** What `matches` has answered, by state. */
  declare private answers?: Map<string, boolean>
  declare private early?: ChartEvent[]
  /** Schedules a render that changes nothing. React runs all pending effects before it. */
  declare flushEffects: ((self: RequestBinding) => void) | undefined

  constructor(props: RequestProps, scope: Scope, kind: Kind = 'write') {
    super(props)
    this.handle = new Handle(kind, props, this, scope)
    this.flushEffects = undefined
  }

  /** The args for this render: the committed array again, unless they have changed. */
  stabilize(args: RequestProps['args']): RequestProps['args'] {
    return args
  }

  read(_props: RequestProps): State {
    return this.handle.getState()
  }

  protected override needsSync({ args, options, scope }: RequestProps): boolean {
    const { props } = this
    return args !== props.args || scope !== props.scope || mustApply(props.options, options)
  }

  get driver(): Driver {
    return this.handle.driver
  }

  /** Sends the event of an action. */
  send(event: ChartEvent): void {
    if (!this.isConnected) {
      this.findOutIfGone()
      // What would be refused if it has gone waits for the answer.
      const mustWait = this.driver.kind === 'read' || this.props.options.cancelOnUnmount
      if (mustWait) return void (this.early ??= []).push(event)
    }
    this.sync()
    this.handle.send(event)
  }

  matches(state: string): boolean {
    const answer = this.answer(state)
    if (this.isRendering || !this.answers?.has(state)) (this.answers ??= new Map()).set(state, answer)
    return answer
  }

  protected answer(state: string): boolean {
    return this.handle.matches(state)
  }

  protected memberNames(): readonly string[] {
    return (memberNames ??= [...Object.keys(actions), 'actor', '~port'])
  }

  protected createMember(name: string): unknown {
    if (name === 'actor') return this.actor()
    if (name === '~port') return () => this.port()
    return (...args: never[]) => actions[name as ActionName](this, args)
  }

  protected commit(_previous: RequestProps, _wasOwnRender: boolean): void {
    this.handle.driver.config = this.props
  }

  protected sync(): void {
    this.handle.applyOptions(this.props.scope)
  }

  protected connect(): void {
    this.sync()
    this.handle.attach()
    this.sendEarlyEvents()
  }

  protected disconnect(): void {
    this.handle.driver.isWatched = false
    // StrictMode and hot reloads connect again before this runs.
    void Promise.resolve().then(() => {
      if (!this.isConnected) this.leave()
      this.sendEarlyEvents()
    })
  }

  /** The component has really unmounted, or been hidden. */
  protected leave(): void {
    this.handle.detach()
  }

  protected override hasOtherChange(): boolean {
    let hasChanged = false
    this.answers?.forEach((answer, state, answers) => {
      if (answer === this.answer(state)) return
      answers.set(state, !answer)
      hasChanged = true
    })
    return hasChanged
  }

  /** Either a child's effect has come before this component's own, or it is hidden or gone. A microtask tells which. */
  private findOutIfGone(): void {
    // After a layout effect, ours might otherwise run only once the page has been painted.
    if (this.driver.isWatched && !this.isRendering) this.flushEffects?.(this)
    this.disconnect()
  }

  private actor(): unknown {
    if (this.isConnected) this.handle.ensureStarted()
    return this.handle.actor
  }

  private sendEarlyEvents(): void {
    const { early } = this
    if (!early) return
    this.early = undefined
    this.sync()
    for (const event of early) this.handle.send(event)
  }

  private port(): Port {
    // A layer belongs on the data for the args that are on screen.
    if (this.isConnected) this.sync()
    else this.findOutIfGone()
    return this.handle.port
  }
}
