import { CancelledError, isCancelled } from '../../errors/classes'
import { guarded } from '../../errors/guarded'
import type { ProviderScope } from '../../hooks/ScopeContext'
import type { Config, Kind } from '../../machines/request/context'
import { AttemptContext } from '../../machines/request/effects/Attempt'
import type { TaskContext } from '../../machines/request/task'
import { chartOptionsFor } from './chartOptions'
import type { GlobalScope } from './globalScope'
import { dispatchMiddleware, neverSettle } from './reducer'
import { Requests } from './Requests'
import type { AsyncAction, AsyncProps } from './types'

/** What a call site needs from React. */
export interface View<T> {
  /** `<Async>` calls the newest callbacks once it has rendered; the hook, at once, those that a run began with. */
  readonly isComponent: boolean
  dispatch(action: AsyncAction<T>): void
  afterRender(callback: () => void): void
  /** Goes back to the state before any action, with no data. */
  forget(): void
}

type Outcome<T> = { type: 'fulfill'; payload: T } | { type: 'reject'; payload: Error; error: true }
type Start = { type: 'start'; payload(): Promise<void> }

const fulfill = <T>(data: unknown): Outcome<T> => ({ type: 'fulfill', payload: data as T })
const reject = <T>(error: unknown): Outcome<T> => ({ type: 'reject', payload: error as Error, error: true })

/** One `start` action, and the `promise` that the state shows for it. */
class Run<T> {
  readonly promise: Promise<T>
  resolve: (data: T | Promise<T>) => void = () => {}
  reject: (error: unknown) => void = () => {}
  /** What the user's function last returned. */
  attempt?: Promise<T>

  constructor(
    readonly kind: Kind,
    /** Of the moment at which it was started. */
    readonly props: AsyncProps<T>,
  ) {
    this.promise = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }))
    this.promise.catch(() => {})
  }

  /** Its result no longer counts, but whoever chained on `promise` still learns what became of the call. */
  abandon(): void {
    if (this.attempt) this.resolve(this.attempt)
    else this.reject(new CancelledError('cancelled'))
  }
}

/**
 * Translates between React Async and the request chart. A `start` action that gets through the dispatcher becomes
 * a `run` event; the chart calls, retries, times out and polls; and its outcomes come back as actions.
 */
export class CallSite<T> {
  readonly requests: Requests
  /** Started, and neither settled nor abandoned. */
  pending?: Run<T>
  /** `onReject` is being called. */
  isRejecting = false
  /** Whether `reload` repeats the last `run`. On a GET `useFetch`, a `run` is only a detour. */
  repeatsRun = true
  #counter = 0
  #promise: Promise<T> = neverSettle
  /** Aborts the last call of the user's function, once. */
  #abortCall?: () => void
  #lastArgs?: unknown[]
  readonly #view: View<T>

  constructor(
    /** Of the last committed render. */
    public props: AsyncProps<T>,
    public scope: ProviderScope,
    view: View<T>,
  ) {
    this.#view = view
    this.requests = new Requests(
      (kind) => this.#configOf(kind),
      () => this.scope,
      () => this.#forget(),
    )
  }

  load(): void {
    if (this.props.promise || this.props.promiseFn) this.#start('read', [])
  }

  run(args: unknown[]): Promise<T> | undefined {
    if (!this.props.deferFn) return
    this.#lastArgs = this.repeatsRun ? args : undefined
    return this.#start('write', args)
  }

  reload(): void {
    if (this.#lastArgs && this.repeatsRun && this.props.deferFn) void this.run(this.#lastArgs)
    else if (!this.props.promise) this.load()
  }

  cancel(reason?: 'unmounted'): void {
    const run = this.abandon()
    this.requests.cancel(reason)
    if (run) this.#announceCancel()
  }

  /** Cancels the pending run for a `load` that follows, which the chart may yet debounce. */
  giveWay(): void {
    if (this.abandon()) this.#announceCancel()
  }

  setData(data: T): void {
    if (this.pending) this.abandon()
    this.requests.settle({ type: 'setData', data: () => data })
    this.#dispatch(fulfill(data))
  }

  setError(error: Error): void {
    if (this.pending) this.abandon()
    this.requests.settle({ type: 'setError', error })
    this.#dispatch(reject(error))
  }

  /** Takes the pending run off, and aborts the last call, whose result may still be in use: a response's body. */
  abandon(): Run<T> | undefined {
    const run = this.pending
    this.pending = undefined
    run?.abandon()
    this.#abortCall?.()
    return run
  }

  /** The cache has been reset. The next load waits for the commit, which may bring other props. */
  #forget(): void {
    this.abandon()
    this.requests.disableRead()
    this.#lastArgs = undefined
    this.#promise = neverSettle
    this.#view.forget()
  }

  #start(kind: Kind, args: unknown[]): Promise<T> {
    this.abandon()
    const run = (this.pending = new Run<T>(kind, this.props))
    const config = this.#configOf(kind)
    let isReleased = false
    const payload = async (): Promise<void> => {
      if (!isReleased && this.pending === run) {
        isReleased = true
        this.requests.start(kind, args, config, {
          resolve: (data) => this.#finish(run, fulfill(data)),
          reject: (error) => this.#finish(run, reject(error)),
        })
      }
      await run.promise.catch(() => {})
    }
    this.#counter++
    this.#promise = run.promise
    this.#dispatch({ type: 'start', payload }, run)
    // While a dispatcher holds this run back, the one before it must not go on to retry.
    if (!isReleased && this.pending === run) this.requests.cancel('superseded')
    return run.promise
  }

  #finish(run: Run<T>, outcome: Outcome<T>): void {
    if (this.pending !== run) return
    // The devtools can cancel too. A function that rejects with a `CancelledError` of its own has failed.
    const { lastError } = this.requests.open(run.kind).getState()
    const wasCancelled = outcome.type === 'reject' && isCancelled(outcome.payload) && outcome.payload !== lastError
    if (wasCancelled) {
      this.giveWay()
    } else {
      this.pending = undefined
      if (outcome.type === 'fulfill') run.resolve(outcome.payload)
      else run.reject(outcome.payload)
      this.#dispatch(outcome)
      this.#callBack(outcome, run.props)
    }
    if (!this.pending) this.requests.resumeRead()
  }

  /** A poll, focus or reconnect has no `start` action, and its failure does not replace data. */
  #finishInBackground(kind: Kind, outcome: Outcome<T>): void {
    if (this.pending) return
    if (outcome.type === 'fulfill' || this.requests.open(kind).getState().status === 'error') this.#dispatch(outcome)
    this.#callBack(outcome, this.props)
  }

  #callBack(outcome: Outcome<T>, propsAtStart: AsyncProps<T>): void {
    const { onResolve, onReject } = this.#view.isComponent ? this.props : propsAtStart
    const call = (): void => {
      if (outcome.type === 'fulfill') return onResolve?.(outcome.payload)
      this.isRejecting = true
      try {
        return onReject?.(outcome.payload)
      } finally {
        this.isRejecting = false
      }
    }
    if (this.#view.isComponent) return this.#view.afterRender(call)
    if (outcome.type === 'reject') return void guarded('onReject', call)
    try {
      call()
    } catch (error) {
      // As in React Async, where `onResolve` is a link of the promise's chain.
      if (this.pending) return void guarded('onReject', onReject, error as Error)
      this.setError(error as Error)
      this.#callBack(reject(error), propsAtStart)
    }
  }

  #announceCancel(): void {
    this.#dispatch({ type: 'cancel' })
    guarded('onCancel', this.props.onCancel as (() => void) | undefined)
  }

  #dispatch(partial: Outcome<T> | { type: 'cancel' } | Start, run?: Run<T>): void {
    const { props } = this
    const counter = this.#counter
    const promise = this.#promise
    const action = { ...partial, meta: { counter, promise, debugLabel: props.debugLabel } }
    const dispatch = dispatchMiddleware<T>((released) => {
      // A start that is released when its run is over calls nothing, so it would stay `pending` for ever.
      if (released.type !== 'start' || !run || run === this.pending) this.#view.dispatch(released)
    })
    const dispatcher = (props.dispatcher ??
      (globalThis as Partial<GlobalScope>).__REACT_ASYNC__?.devToolsDispatcher) as AsyncProps<T>['dispatcher']
    if (dispatcher) guarded('dispatcher', dispatcher, action, dispatch, props)
    else dispatch(action)
  }

  #configOf(kind: Kind): Config {
    const { props } = this
    const { promise, promiseFn, deferFn } = props
    const hasInitialData = kind === 'read' && !(props.initialValue instanceof Error)
    return {
      task: (context, ...args) =>
        this.#attempt(context, (controller) =>
          kind === 'write' ? deferFn?.(args, props, controller) : promise || promiseFn?.(props, controller),
        ),
      options: {
        ...chartOptionsFor(kind, props, this.scope),
        initialData: hasInitialData ? props.initialValue : undefined,
        reloadOnMount: false,
        onSuccess: (data) => this.#finishInBackground(kind, fulfill(data)),
        onError: (error) => this.#finishInBackground(kind, reject(error)),
      },
    }
  }

  #attempt(context: TaskContext, call: (controller: AbortController) => Promise<T> | undefined): Promise<T> {
    const { pending: run } = this
    const controller = new AbortController()
    let isAborted = false
    // Apps' tests stub the controller and count its calls, so neither its signal nor the context's may be read.
    this.#abortCall = AttemptContext.attemptOf(context as AttemptContext).onAbort = () => {
      if (isAborted) return
      isAborted = true
      // With no reason, so that `fetch` rejects with the AbortError that code written for React Async tests for.
      controller.abort()
    }
    const attempt = new Promise<T>((resolve) => resolve(call(controller) as Promise<T>))
    if (run) run.attempt = attempt
    return attempt
  }
}
