import { CancelledError, type CancelReason } from '../errors/classes'
import { guarded, report } from '../errors/guarded'
import type { TaskContext } from '../machines/request/task'
import { isThenable } from '../policies/kinds'
import type { Scope } from '../runtime/Scope'
import { ReadBinding } from './ReadBinding'
import type { RequestProps } from './RequestBinding'

/** The first argument of an async effect. Its signal also aborts after success, when the effect is cleaned up. */
export interface EffectContext extends TaskContext {
  /** No newer run has begun, and this one has not been cancelled or cleaned up. */
  isCurrent(this: void): boolean
  isMounted(this: void): boolean
}

/** Stands for deps that were left out. */
export const everyRender: readonly unknown[] = []

/** Effects that wait for the microtask that tells an unmount from a replay. */
const leaving = new Set<EffectBinding>()

/** Binds an effect: a read whose deps compare by identity, and whose work outlives its result until cleaned up. */
export class EffectBinding extends ReadBinding {
  /** Aborts the latest attempt's signal, and runs its cleanup. */
  declare private end?: (reason: unknown) => void

  constructor(props: RequestProps, scope: Scope) {
    super(props, scope)
    this.configure()
  }

  override stabilize(deps: RequestProps['args']): RequestProps['args'] {
    if (deps !== everyRender) return super.stabilize(deps)
    return (this.isOwnRender && this.props.args) || []
  }

  protected override isSame(before: unknown, after: unknown): boolean {
    return Object.is(before, after)
  }

  protected override commit(previous: RequestProps, wasOwnRender: boolean): void {
    super.commit(previous, wasOwnRender)
    this.configure()
  }

  protected override sendArgs(deps: RequestProps['args']): void {
    const isSpared = this.props.options.concurrency === 'queueLatest'
    // Under a debounce or throttle the chart would let the run go on, with a signal that is already aborted.
    if (deps && this.end && !isSpared) this.handle.send({ type: 'abandon', reason: 'superseded' })
    if (deps) this.cleanUp('superseded')
    super.sendArgs(deps)
    if (!deps) this.cleanUp('cancelled')
  }

  protected override disconnect(): void {
    super.disconnect()
    leaving.add(this)
    void Promise.resolve().then(() => leaving.delete(this))
  }

  protected override leave(): void {
    super.leave()
    // If the component is only hidden, the effect has to run again when it is shown.
    if (this.end) this.handle.send({ type: 'invalidate' })
    this.cleanUp('unmounted')
  }

  private configure(): void {
    const { task: effect, options } = this.props
    this.handle.driver.config = {
      task: (context) => this.start(effect, context),
      options: { ...options, onError: options.onError ?? ((error) => report('An async effect failed', error)) },
    }
  }

  private cleanUp(reason: CancelReason): void {
    this.end?.(new CancelledError(reason))
  }

  private start(effect: (context: EffectContext) => unknown, context: TaskContext): unknown {
    // As with `useEffect`, a component's cleanup comes before the effect of the one that takes its place.
    for (const other of leaving) if (leaving.delete(other) && !other.isConnected) other.leave()
    this.cleanUp('superseded')
    const controller = new AbortController()
    const { signal } = controller
    let cleanup: (() => unknown) | undefined
    const runCleanup = (): void => {
      const due = cleanup
      cleanup = undefined
      guarded("An effect's cleanup", due)
    }
    const end = (reason: unknown): void => {
      controller.abort(reason)
      runCleanup()
    }
    this.end = end
    context.signal.addEventListener('abort', () => end(context.signal.reason))

    const takeCleanup = (result: unknown): unknown => {
      if (typeof result !== 'function') return result
      cleanup = result as () => unknown
      if (signal.aborted) runCleanup()
    }
    const isMounted = (): boolean => this.handle.driver.isWatched
    const result = effect({ ...context, signal, isMounted, isCurrent: () => !signal.aborted && isMounted() })
    if (!isThenable(result)) return takeCleanup(result)
    return Promise.resolve(result).then(takeCleanup, (error: unknown) => {
      // `queueLatest` has spared the run, and this is only the effect's answer to its signal.
      if (signal.aborted && !context.signal.aborted) this.handle.send({ type: 'abandon', reason: 'superseded' })
      throw error
    })
  }
}
