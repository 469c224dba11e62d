import { idOf } from '../../cache/key'
import type { AsyncState } from '../../machines/request/state'
import { CallSite, type Render } from './CallSite'
import { ResourceObserver } from './ResourceObserver'
import type { ResourceProps } from './ResourceProps'
import type { ResourceSite } from './useResourceProps'

type State = AsyncState<unknown>

/** One key's part in one render. */
export interface Item extends Render<ResourceProps, State> {
  readonly site: ResourceSite
}

const beforeMount: readonly Item[] = []

/** Runs one call site per key from a single hook. Each follows its key, wherever that moves in the list. */
export class ResourceList {
  #version = 0
  #isHydrating = false
  #items: readonly Item[] = beforeMount
  #results: State[] = []
  #rerender: (() => void) | undefined
  readonly #subscriptions = new Map<ResourceSite, () => void>()

  readonly getVersion = (): number => this.#version

  readonly getServerVersion = (): number => {
    this.#isHydrating = true
    return this.#version
  }

  readonly subscribe = (rerender: () => void): (() => void) => {
    this.#rerender = rerender
    this.afterCommit()
    return () => {
      this.#rerender = undefined
      this.#subscriptions.forEach((unsubscribe) => unsubscribe())
      this.#subscriptions.clear()
    }
  }

  render(list: readonly ResourceProps[]): Item[] {
    const spare = new Map<string, ResourceSite[]>()
    const idFor = ({ key }: ResourceProps): string => (key ? idOf(key) : '')
    for (const { site, props } of [...this.#items].reverse()) {
      if (!spare.get(idFor(props))?.push(site)) spare.set(idFor(props), [site])
    }
    return list.map((props) => {
      const site: ResourceSite =
        spare.get(idFor(props))?.pop() ?? new CallSite(props, (host) => new ResourceObserver(props, host))
      props.key &&= site.observer.stabilize(props.key)
      if (this.#items === beforeMount) props.debounce = undefined
      return { ...site.render(props, this.#isHydrating ? site.getServerVersion() : site.getVersion()), site }
    })
  }

  /** The array keeps its identity while all its items do. */
  resultsOf(items: readonly Item[]): State[] {
    const results = this.#results
    const isSame = items.length === results.length && items.every(({ result }, index) => result === results[index])
    return isSame ? results : (this.#results = items.map(({ result }) => result))
  }

  /** Returns the cleanup of its effect. */
  commit(items: readonly Item[]): () => void {
    this.#items = items
    this.#isHydrating = false
    for (const item of items) item.site.commit(item)
    return () => items.forEach(({ site }) => site.observer.releaseOptions())
  }

  afterCommit(): void {
    if (!this.#rerender) return
    const subscriptions = this.#subscriptions
    const sites = new Set(this.#items.map(({ site }) => site))
    for (const [site, unsubscribe] of subscriptions) if (!sites.has(site) && subscriptions.delete(site)) unsubscribe()
    for (const site of sites) {
      if (!subscriptions.has(site)) subscriptions.set(site, site.subscribe(this.#onChange))
      site.afterCommit()
    }
  }

  readonly #onChange = (): void => {
    this.#version++
    this.#rerender?.()
  }
}
