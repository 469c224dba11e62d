import { idOf } from '../cache/Key'
import type { AsyncState } from '../machines/request/state'
import { ResourceBinding, type ResourceProps } from './ResourceBinding'

type State = AsyncState<unknown>

/** One key's part in one render. */
export interface Item {
  readonly binding: ResourceBinding
  readonly props: ResourceProps
  readonly state: State
  readonly version: number
  readonly result: State
}

/** Runs one binding per key from a single hook. A binding follows its key, wherever that moves in the list. */
export class ResourceList {
  private version = 0
  private isHydrating = false
  private items: readonly Item[] = []
  private results: State[] = []
  private rerender: (() => void) | undefined
  private readonly subscriptions = new Map<ResourceBinding, () => void>()

  readonly getVersion = (): number => this.version

  readonly getServerVersion = (): number => {
    this.isHydrating = true
    return this.version
  }

  readonly subscribe = (rerender: () => void): (() => void) => {
    this.rerender = rerender
    this.afterCommit()
    return () => {
      this.rerender = undefined
      this.subscriptions.forEach((unsubscribe) => unsubscribe())
      this.subscriptions.clear()
    }
  }

  render(list: readonly ResourceProps[]): Item[] {
    const spare = new Map<string, ResourceBinding[]>()
    for (const { binding, props } of [...this.items].reverse()) {
      const id = slotOf(props)
      if (!spare.get(id)?.push(binding)) spare.set(id, [binding])
    }
    return list.map((props) => {
      const binding = spare.get(slotOf(props))?.pop() ?? new ResourceBinding(props)
      const version = this.isHydrating ? binding.getServerVersion() : binding.getVersion()
      const state = binding.read(binding.prepare(props))
      return { binding, props, state, version, result: binding.show(state) }
    })
  }

  /** The array keeps its identity while all its items do. */
  resultsOf(items: readonly Item[]): State[] {
    const { results } = this
    const isSame = items.length === results.length && items.every(({ result }, index) => result === results[index])
    return isSame ? results : (this.results = items.map(({ result }) => result))
  }

  onCommit(items: readonly Item[]): void {
    this.items = items
    this.isHydrating = false
    for (const { binding, props, state, version } of items) binding.onCommit(props, state, version)
  }

  afterCommit(): void {
    if (!this.rerender) return
    const { subscriptions } = this
    const bindings = new Set(this.items.map(({ binding }) => binding))
    for (const [binding, unsubscribe] of subscriptions) {
      if (!bindings.has(binding) && subscriptions.delete(binding)) unsubscribe()
    }
    for (const binding of bindings) {
      if (!subscriptions.has(binding)) subscriptions.set(binding, binding.subscribe(this.onChange))
      binding.afterCommit()
    }
  }

  private readonly onChange = (): void => {
    this.version++
    this.rerender?.()
  }
}

function slotOf({ key }: ResourceProps): string {
  return key ? idOf(key) : ''
}
