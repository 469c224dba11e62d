import { Presence } from '../../hooks/binding/Presence'
import type { CallSite } from './CallSite'
import type { LoopGuard } from './LoopGuard'
import type { AsyncProps } from './types'

/** What one render passes in. It is a new object for each, so that a replayed effect can be told from an update. */
export interface Render<T> {
  readonly props: AsyncProps<T>
  readonly state: object
}

/** Tells a call site when React's commits, hiding and unmounting call for a load or a cancellation. */
export class Lifecycle<T> {
  /** Unmounted or hidden: its actions do nothing. */
  hasLeft = false
  #committed?: Render<T>
  #synced?: Render<T>
  readonly #presence = new Presence({ leave: () => this.#leave() })
  #isUnmounting = false
  #needsReload = false
  readonly #site: CallSite<T>
  readonly #loops: LoopGuard

  constructor(site: CallSite<T>, loops: LoopGuard) {
    this.#site = site
    this.#loops = loops
  }

  commit(render: Render<T>): void {
    this.#committed = render
    this.#site.props = render.props
  }

  /** Acts on the last commit. A child's effect may need this before the component's own effects have run. */
  sync(): void {
    const render = this.#committed
    const previous = this.#synced
    const site = this.#site
    if (!render || render === previous || this.hasLeft) return
    this.#synced = render
    site.requests.configure()
    if (previous) this.#update(render, previous)
    else this.#mount(render.props)
    if (render.state !== previous?.state) this.#loadIfNeeded()
  }

  /** Loads once a new state has been committed, or the component is shown again. */
  loadAfterCommit(): void {
    this.#needsReload = true
  }

  /** For a passive effect, whose cleanup is an unmount, a hiding, or only StrictMode's replay. */
  connect(): () => void {
    this.#presence.connect()
    if (this.hasLeft) {
      this.hasLeft = false
      this.#site.requests.attach()
      this.sync()
      this.#loadIfNeeded()
    }
    return () => {
      this.#presence.disconnect()
      // React Async has aborted by the time that an unmount returns, and apps' tests check it then.
      if (this.#isUnmounting) this.#presence.settle()
    }
  }

  /** For an insertion effect, whose cleanup neither StrictMode nor hiding runs. */
  insert(): () => void {
    this.#isUnmounting = false
    return () => {
      this.#isUnmounting = true
      // A component that was never shown has no passive effect to clean up.
      if (!this.#presence.isConnected) this.#presence.disconnect()
    }
  }

  #loadIfNeeded(): void {
    const needsReload = this.#needsReload
    const site = this.#site
    this.#needsReload = false
    if (needsReload && !site.pending) site.load()
  }

  #mount({ promise, promiseFn, deferFn, initialValue }: AsyncProps<T>): void {
    const site = this.#site
    if (promise || (promiseFn && initialValue === undefined)) site.load()
    // The chart starts from this data, so that it can poll.
    else if (promiseFn && !(initialValue instanceof Error)) site.requests.open('read').setArgs([])
    else if (promiseFn || deferFn) site.requests.open(promiseFn ? 'read' : 'write')
  }

  #update({ props, state }: Render<T>, { props: before, state: stateBefore }: Render<T>): void {
    const site = this.#site
    const changed = (['promise', 'promiseFn', 'watch'] as const).find((name) => !Object.is(props[name], before[name]))
    const hasSource = !!(props.promise || props.promiseFn)
    const cause = changed ?? (props.watchFn?.(props, before) && hasSource ? 'watchFn' : undefined)
    if (!this.#loops.shouldReload(cause, state !== stateBefore)) return
    if (hasSource) {
      site.giveWay()
      site.load()
    } else {
      site.cancel()
      site.requests.disableRead()
    }
  }

  #leave(): void {
    if (this.hasLeft) return
    const site = this.#site
    this.hasLeft = true
    this.#needsReload ||= site.pending?.kind === 'read'
    if (site.pending) site.cancel('unmounted')
    site.requests.detach()
    site.abandon()
  }
}
