import type { Config, Kind } from '../machines/request/context'
import { needsNews } from '../machines/request/effects/Driver'
import type { AsyncState } from '../machines/request/state'
import type { Port } from '../machines/request/target'
import { actions, type ActionName } from '../runtime/actions'
import { Handle } from '../runtime/Handle'
import type { Scope } from '../runtime/Scope'
import { Binding } from './Binding'

/** What one render gives a request. A write has no args. */
export interface RequestProps extends Config {
  args: readonly unknown[] | null
}

type State = AsyncState<unknown>

let memberNames: string[] | undefined

/** Binds one handle to a call site. This is all that a write needs; `ReadBinding` adds args. */
export class RequestBinding extends Binding<RequestProps, State> {
  declare readonly handle: Handle
  /** What `matches` has answered, by state. */
  declare private answers?: Map<string, boolean>

  constructor(props: RequestProps, scope: Scope, kind: Kind = 'write') {
    super(props)
    this.handle = new Handle(kind, props, this, scope)
  }

  /** The args for this render: the committed array again, unless they have changed. */
  stabilize(args: RequestProps['args']): RequestProps['args'] {
    return args
  }

  read(_props: RequestProps): State {
    return this.handle.getState()
  }

  override syncsOn({ args, options }: RequestProps): readonly unknown[] {
    return [this, args, needsNews(options) && options]
  }

  protected memberNames(): readonly string[] {
    return (memberNames ??= [...Object.keys(actions), 'actor', '~port'])
  }

  protected createMember(name: string): unknown {
    const { handle } = this
    if (name === 'actor') return this.actor()
    if (name === 'matches') return (state: string) => this.matches(state)
    if (name === '~port') return () => this.port()
    return (...args: never[]) => {
      // A child's effect may call an action before this component's own effects have run.
      this.sync()
      return actions[name as ActionName](handle, args)
    }
  }

  protected commit(_previous: RequestProps, _wasOwnRender: boolean): void {
    this.handle.driver.config = this.props
  }

  protected sync(): void {
    this.handle.applyOptions()
  }

  protected connect(): void {
    this.sync()
    this.handle.attach()
  }

  protected disconnect(): void {
    this.handle.driver.isWatched = false
    // StrictMode and hot reloads connect again before this runs.
    void Promise.resolve().then(() => this.isConnected || this.leave())
  }

  /** The component has really unmounted, or been hidden. */
  protected leave(): void {
    this.handle.detach()
  }

  protected override hasOtherChange(): boolean {
    let hasChanged = false
    this.answers?.forEach((answer, state, answers) => {
      if (answer === this.handle.matches(state)) return
      answers.set(state, !answer)
      hasChanged = true
    })
    return hasChanged
  }

  private actor(): unknown {
    if (this.isConnected) this.handle.ensureStarted()
    return this.handle.actor
  }

  private matches(state: string): boolean {
    const answer = this.handle.matches(state)
    if (!this.answers?.has(state)) (this.answers ??= new Map()).set(state, answer)
    return answer
  }

  private port(): Port {
    // A layer belongs on the data for the args that are on screen.
    if (this.isConnected) this.sync()
    return this.handle.port
  }
}
