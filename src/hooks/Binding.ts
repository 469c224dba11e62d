import { useInsertionEffect, useSyncExternalStore } from 'react'

type Subscribe = (rerender: () => void) => () => void

const fields: string[] = []
const bits = new Map<string, number>()

/** Each state field has one bit, so that a call site remembers what it has read in one number. */
function bitOf(field: string): number {
  if (!bits.has(field)) bits.set(field, 1 << (fields.push(field) - 1))
  return bits.get(field)!
}

/**
 * Ties something that lives outside React to one call site, and renders it again only when a field that it has
 * read changes. `Props` is what a render passes in; nothing outside sees it before that render is committed.
 */
export abstract class Binding<Props, State extends object> {
  /** Of the last committed render, or before that, of the first. */
  declare props: Props
  /** Of the last committed render. */
  declare subscribe: Subscribe
  /** React is about to swap subscriptions, which is no reason to disconnect. */
  declare private isRenewing: boolean
  /** Counts the changes that call for a render. */
  declare private renderVersion: number
  declare private committedVersion: number
  declare private fieldsRead: number
  declare private fieldsRendered: number
  declare protected isRendering: boolean
  /** The state that `renderVersion` stands for; there is none before the first commit. */
  declare private seen: State | undefined
  declare private shown: State | undefined
  declare private result: State | undefined
  declare private members: Record<string, unknown> | undefined
  declare private rerender: (() => void) | undefined

  constructor(props: Props) {
    this.props = props
    this.renderVersion = this.committedVersion = this.fieldsRead = this.fieldsRendered = 0
    this.subscribe = this.startListening.bind(this)
    this.isRendering = this.isRenewing = false
    this.seen = this.shown = this.result = this.members = this.rerender = undefined
  }

  /** The state as a render with these props shows it. Must change nothing. */
  abstract read(props: Props): State
  /** The names of what the result holds beside the state. */
  protected abstract memberNames(): readonly string[]
  /** Makes one of those, when it is first asked for. */
  protected abstract createMember(name: string): unknown
  /** A render is committed. This runs before any effect of any component, and must not change state. */
  protected abstract commit(previous: Props, wasOwnRender: boolean): void
  /** Acts on the committed props. It runs after a commit, and may run more often. */
  protected abstract sync(): void
  protected abstract connect(): void
  /** The effects were cleaned up: for an unmount, for hiding, or only to be replayed at once. */
  protected abstract disconnect(): void

  /** Whether `sync` has to follow a render with these props. */
  protected needsSync(_props: Props): boolean {
    return true
  }

  /** React subscribes again when this changes, and that runs `sync`. An effect of its own would cost more heap. */
  subscribeFor(props: Props): Subscribe {
    return this.needsSync(props) && this.seen ? this.startListening.bind(this) : this.subscribe
  }

  /** Whether something other than a state field calls for a render. */
  protected hasOtherChange(): boolean {
    return false
  }

  protected get isConnected(): boolean {
    return !!this.rerender
  }

  /** Whether the render under way was asked for by this binding. */
  protected get isOwnRender(): boolean {
    return this.renderVersion !== this.committedVersion
  }

  /** Something may have changed. */
  notify(): void {
    // A render that React gave up on is never committed, so this is where it ends.
    this.isRendering = false
    if (this.rerender && this.getVersion() !== this.committedVersion) this.rerender()
  }

  protected forceRender(): void {
    this.renderVersion++
    this.rerender?.()
  }

  private startListening(rerender: () => void): () => void {
    this.rerender = rerender
    if (this.isRenewing) this.isRenewing = false
    else this.connect()
    this.afterCommit()
    return this.stopListening.bind(this)
  }

  private stopListening(): void {
    // No new subscription comes if the same commit has hidden the component.
    if (this.isRenewing) return void Promise.resolve().then(() => this.isRenewing && this.endSubscription())
    this.endSubscription()
  }

  private endSubscription(): void {
    this.isRenewing = false
    this.rerender = undefined
    this.disconnect()
  }

  readonly getVersion = (): number => {
    const { seen } = this
    if (!seen) return this.renderVersion
    const state = (this.seen = this.read(this.props))
    if (this.hasOtherChange() || (state !== seen && this.differs(seen, state))) this.renderVersion++
    return this.renderVersion
  }

  afterCommit(): void {
    this.sync()
    this.notify()
  }

  onCommit(props: Props, state: State, version: number, subscribe: Subscribe = this.subscribe): void {
    const previous = this.props
    const wasOwnRender = version !== this.committedVersion
    if (subscribe !== this.subscribe) this.isRenewing = this.isConnected
    this.subscribe = subscribe
    this.props = props
    this.seen = state
    this.committedVersion = version
    this.isRendering = false
    this.commit(previous, wasOwnRender)
  }

  /** The hook's result: `state` and the members, behind a proxy that notes each field as it is read. */
  show(state: State): State {
    this.isRendering = true
    // The target is a copy, because freezing the result writes to it.
    if (state !== this.shown) this.result = new Proxy({ ...(this.shown = state) }, this as ProxyHandler<State>)
    return this.result!
  }

  get(state: State, key: string, result?: unknown): unknown {
    if (!Object.hasOwn(state, key)) return this.memberNames().includes(key) ? this.member(key) : state[key as never]
    if (!Object.isExtensible(state)) return state[key as never]
    const bit = bitOf(key)
    this.fieldsRead |= bit
    if (this.isRendering && result === this.result) this.fieldsRendered |= bit
    // A field that no render has read may have changed without one.
    return (this.fieldsRendered & bit ? state : this.read(this.props))[key as never]
  }

  has(state: State, key: string): boolean {
    return key in state || this.memberNames().includes(key)
  }

  ownKeys(state: State): string[] {
    return [...new Set([...Object.keys(state), ...this.memberNames()])]
  }

  getOwnPropertyDescriptor(state: State, key: string): PropertyDescriptor | undefined {
    if (!Object.isExtensible(state) || !this.ownKeys(state).includes(key))
      return Reflect.getOwnPropertyDescriptor(state, key)
    return { configurable: true, enumerable: true, get: () => this.get(state, key) }
  }

  /** Stores such as Immer freeze what they are given. A frozen result is a plain object whose fields are all read. */
  preventExtensions(state: State): boolean {
    if (!Object.isExtensible(state)) return true
    for (const field in state) this.fieldsRead |= bitOf(field)
    for (const name of this.memberNames()) Object.assign(state, { [name]: this.member(name) })
    return Reflect.preventExtensions(state)
  }

  protected member(name: string): unknown {
    return ((this.members ??= {})[name] ??= this.createMember(name))
  }

  private differs(before: State, after: State): boolean {
    for (let index = 0, read = this.fieldsRead; read; index++, read >>>= 1) {
      const field = fields[index] as keyof State
      if (read & 1 && !Object.is(before[field], after[field])) return true
    }
    return false
  }
}

/** Runs a binding for one render, and returns its result. */
export function useBinding<Props, State extends object>(
  binding: Binding<Props, State>,
  props: Props,
  getServerVersion: () => number = binding.getVersion,
): State {
  const subscribe = binding.subscribeFor(props)
  const version = useSyncExternalStore(subscribe, binding.getVersion, getServerVersion)
  const state = binding.read(props)
  // An insertion effect, so that an action called from a child's effect already sees this render's task.
  useInsertionEffect(() => binding.onCommit(props, state, version, subscribe))
  return binding.show(state)
}
