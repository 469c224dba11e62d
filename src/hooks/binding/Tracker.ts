import { ignoreReactLogs } from './ignoreReactLogs'
import type { Observer, Subject } from './observer'

const bits = new Map<string, number>()

/** A field's bit, so that one number says which were read. Past 32, fields share bits, which costs only renders. */
function bitOf(field: string): number {
  return bits.get(field) ?? (bits.set(field, 1 << bits.size), bitOf(field))
}

/** Where a tracker gets state and actions. */
export interface Source<Props, State> {
  readonly observer: Observer<Props, State>
  action(name: string): unknown
}

/**
 * Makes a hook's results for one subject, as proxies that note which fields are read and which questions are asked.
 * Only a change in one of those calls for a render, or for a new result.
 */
export class Tracker<Props, State extends object> implements Subject<Props>, ProxyHandler<State> {
  props: Props
  /** The state in which the hook left this subject, once it has moved on to another. */
  #lastState: State | undefined
  /** From a render until its commit. */
  isRendering = false
  fieldsRead: number
  #fieldsRendered: number
  readonly #source: Source<Props, State>
  /** The state that was last compared. There is none before the first commit. */
  #seen: State | undefined
  /** The newest result, the state that it shows, and its own copy of that. */
  #result: State | undefined
  #shown: State | undefined
  #copy: State | undefined
  #isOutdated = false
  #values: Record<string, unknown> | undefined
  #questions: Map<unknown, { answer: unknown; question: () => unknown }> | undefined

  constructor(source: Source<Props, State>, props: Props, previous?: Tracker<Props, State>) {
    this.#source = source
    this.props = props
    this.fieldsRead = previous?.fieldsRead ?? 0
    this.#fieldsRendered = previous ? previous.#fieldsRendered : 0
  }

  /** The result for a render. */
  show(state: State): State {
    const result = this.#result
    const shown = this.#shown
    const copy = this.#copy
    this.isRendering = true
    this.#shown = state
    if (!result || !shown || !copy || this.#isOutdated || this.#differ(shown, state)) return this.#createResult(state)
    if (state !== shown && Object.isExtensible(copy)) Object.assign(copy, state)
    return result
  }

  /** The last result once more, or a new one that shows the same, whatever has changed since. */
  showAgain(isNew: boolean): State | undefined {
    return isNew && this.#shown ? this.#createResult(this.#shown) : this.#result
  }

  commit(props: Props, state: State): void {
    this.props = props
    this.#seen = state
    this.isRendering = false
  }

  /** The hook has moved on to another subject, which must not show through the results for this one. */
  close(): void {
    this.#lastState = this.#currentState()
  }

  /** Whether something that was read or asked has changed since the last look. */
  hasChanged(): boolean {
    const seen = this.#seen
    if (!seen) return false
    let hasChanged = this.#differ(seen, (this.#seen = this.#currentState()))
    this.#questions?.forEach((asked) => {
      if (asked.answer === (asked.answer = asked.question())) return
      // Whatever is memoised on `matches` has to ask again.
      this.#values = undefined
      hasChanged = true
    })
    this.#isOutdated ||= hasChanged
    return hasChanged
  }

  ask<Answer>(id: unknown, question: () => Answer): Answer {
    const asked = (this.#questions ??= new Map()).get(id)
    if (asked && this.#lastState) return asked.answer
    const answer = question()
    if (!asked) this.#questions.set(id, { answer, question })
    return answer
  }

  get(copy: State, key: string, result?: unknown): unknown {
    if (!Object.isExtensible(copy)) return Reflect.get(copy, key)
    if (!Object.hasOwn(copy, key)) return this.#isMember(key) ? this.#member(key) : Reflect.get(copy, key)
    const bit = bitOf(key)
    this.fieldsRead |= bit
    if (this.isRendering && result === this.#result) this.#fieldsRendered |= bit
    // A field that no render has read may have changed without one.
    return Reflect.get(this.#fieldsRendered & bit ? copy : this.#currentState(), key)
  }

  has(copy: State, key: string): boolean {
    return key in copy || this.#isMember(key)
  }

  ownKeys(copy: State): string[] {
    const { actions, getters } = this.#source.observer.members
    return Object.keys({ ...copy, ...actions, ...getters })
  }

  getOwnPropertyDescriptor(copy: State, key: string): PropertyDescriptor | undefined {
    if (!Object.isExtensible(copy) || !(Object.hasOwn(copy, key) || this.#isMember(key)))
      return Reflect.getOwnPropertyDescriptor(copy, key)
    return { configurable: true, enumerable: true, get: () => this.get(copy, key) }
  }

  /** Stores such as Immer freeze what they are given. A frozen result is a plain object whose fields are all read. */
  preventExtensions(copy: State): boolean {
    const result = copy === this.#copy && this.#result
    for (const key of this.ownKeys(copy)) Reflect.set(copy, key, this.get(copy, key, result))
    return Reflect.preventExtensions(copy)
  }

  #createResult(state: State): State {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- it is the handler, unless development wraps it
    let handler: ProxyHandler<State> = this
    try {
      if (process.env.NODE_ENV !== 'production') handler = ignoreReactLogs(this)
    } catch {
      // With no bundler, a browser has no `process`.
    }
    this.#isOutdated = false
    return (this.#result = new Proxy((this.#copy = { ...state }), handler))
  }

  #currentState(): State {
    return this.#lastState ?? this.#source.observer.getResult(this.props)
  }

  #isMember(name: string): boolean {
    const { actions, getters } = this.#source.observer.members
    return Object.hasOwn(actions, name) || Object.hasOwn(getters, name)
  }

  #member(name: string): unknown {
    const { observer } = this.#source
    const getter = observer.members.getters[name]
    return getter ? ((this.#values ??= {})[name] ??= getter(observer as never, this)) : this.#source.action(name)
  }

  #differ(before: State, after: State): boolean {
    if (before === after || !this.fieldsRead) return false
    for (const field in after) {
      if (!Object.is(before[field], after[field]) && this.fieldsRead & bitOf(field)) return true
    }
    return false
  }
}
