import { CancelledError, type CancelReason } from '../errors/classes'
import { guarded, report } from '../errors/guarded'
import type { Config } from '../machines/request/context'
import { readCharts } from '../machines/request/fastPath'
import type { Chart, ReadOptions, RequestMachine } from '../machines/request/types'
import type { TaskContext, TaskResult, Uninferred } from '../machines/request/task'
import { rejectOption } from '../policies/checkAmount'
import { isThenable } from '../policies/kinds'
import {
  withActions,
  type Decorator,
  type RequestObserver,
  type RequestProps,
  type Variant,
} from './binding/RequestObserver'
import { useRequest, type AsyncResult } from './useRequest'

/** The first argument of an async effect. Its signal also aborts after success, when the effect is cleaned up. */
export interface EffectContext extends TaskContext {
  /** No newer run has begun, and this one has not been cancelled or cleaned up. */
  isCurrent(this: void): boolean
  isMounted(this: void): boolean
}

/** The `data` of an effect whose result is `R`: a function is its cleanup, and leaves none. */
export type EffectData<R> = R extends (...args: never[]) => unknown ? undefined : R

/**
 * `useEffect` for async work. A function that the effect returns or resolves to is its cleanup, which runs exactly
 * once, even if it arrives late; any other result is `data`. Without `deps`, it runs after every render but those
 * that its own state caused.
 *
 * @example
 * useAsyncEffect(async ({ signal }) => {
 *   const room = await connect(roomId, signal)
 *   return () => room.leave()
 * }, [roomId])
 */
export function useAsyncEffect<R = Uninferred, M extends Chart = RequestMachine>(
  effect: (context: EffectContext) => TaskResult<R>,
  deps?: readonly unknown[],
  options?: ReadOptions<NoInfer<EffectData<R>>, unknown[], M>,
): AsyncResult<EffectData<R>, unknown[], M>
export function useAsyncEffect(
  effect: (context: EffectContext) => unknown,
  deps?: readonly unknown[],
  options?: object,
): unknown {
  if (deps != null && !Array.isArray(deps)) rejectOption('deps', 'an array, or left out', deps)
  return useRequest(asEffect, 'read', effect as Config['task'], deps ?? everyRender, options)
}

/** Stands for deps that were left out. */
const everyRender: readonly unknown[] = []

const asEffect: Variant = {
  charts: readCharts,
  members: /* @__PURE__ */ withActions(),
  isSame: (before, after) => Object.is(before, after),
  chooseArgs: (deps, committed, isOwnRender) => (deps === everyRender ? (isOwnRender && committed) || [] : undefined),
  decorate: (request) => new Effect(request),
}

/** Requests whose effect has something to clean up, unless the component turns out to be only replayed. */
const leaving = /* @__PURE__ */ new Set<RequestObserver>()

/** Makes a read's work outlive its result, until it is cleaned up. */
class Effect implements Decorator {
  readonly #request: RequestObserver
  /** Aborts the latest attempt's signal, and runs its cleanup. */
  #end: ((reason: unknown) => void) | undefined

  constructor(request: RequestObserver) {
    this.#request = request
  }

  configure({ task: effect, options }: RequestProps): Config {
    return {
      name: 'effect',
      task: (context) => this.#start(effect, context),
      options: { ...options, onError: options.onError ?? ((error) => report('An async effect failed', error)) },
    }
  }

  setArgs(deps: RequestProps['args']): void {
    const { handle, props } = this.#request
    const isSpared = props.options.concurrency === 'queueLatest'
    // Under a debounce or throttle the chart would let the run go on, with a signal that is already aborted.
    if (deps && this.#end && !isSpared) handle.send({ type: 'abandon', reason: 'superseded' })
    if (deps) this.#cleanUp('superseded')
    handle.setArgs(deps)
    if (!deps) this.#cleanUp('cancelled')
  }

  unsubscribe(): void {
    const request = this.#request
    if (!this.#end) return
    leaving.add(request)
    request.presence.disconnect(() => leaving.delete(request))
  }

  leave(): void {
    // If the component is only hidden, the effect has to run again when it is shown.
    if (this.#end) this.#request.handle.send({ type: 'invalidate' })
    this.#cleanUp('unmounted')
  }

  #cleanUp(reason: CancelReason): void {
    this.#end?.(new CancelledError(reason))
  }

  #start(effect: (context: EffectContext) => unknown, context: TaskContext): unknown {
    const { handle } = this.#request
    // As with `useEffect`, a component's cleanup comes before the effect of the one that takes its place.
    for (const { presence } of leaving) if (!presence.isConnected) presence.settle()
    this.#cleanUp('superseded')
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
    this.#end = end
    context.signal.addEventListener('abort', () => end(context.signal.reason))

    const takeCleanup = (result: unknown): unknown => {
      if (typeof result !== 'function') return result
      cleanup = result as () => unknown
      if (signal.aborted) runCleanup()
    }
    const isMounted = (): boolean => handle.driver.isWatched
    const result = effect({ ...context, signal, isMounted, isCurrent: () => !signal.aborted && isMounted() })
    if (!isThenable(result)) return takeCleanup(result)
    return Promise.resolve(result).then(takeCleanup, (error: unknown) => {
      // `queueLatest` has spared the run, and this is only the effect's answer to its signal.
      if (signal.aborted && !context.signal.aborted) handle.send({ type: 'abandon', reason: 'superseded' })
      throw error
    })
  }
}
