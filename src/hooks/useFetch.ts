import type { FetchInit } from '../http/fetchData'
import { applyOverrides, isReadMethod, isSameRequest, meansOf, toFetchRequest, toOverrides } from '../http/FetchRequest'
import type { FetchRequest, RunArgument } from '../http/FetchRequest'
import { asRequest, type FetchInput } from '../http/prepare'
import { sendRequest } from '../http/sendRequest'
import { createCall, type Config } from '../machines/request/context'
import { requestCharts } from '../machines/request/fastPath'
import type { Waiter } from '../machines/request/events'
import type { Chart, Options, ReadOptions, RequestMachine, WriteOptions } from '../machines/request/types'
import { snapshotArgs } from '../policies/snapshotArgs'
import { awaited } from '../runtime/actions'
import { callingBack, type CallCallbacks } from '../runtime/callingBack'
import { RequestObserver, withActions, type RequestProps, type Variant } from './binding/RequestObserver'
import { useReplaceableSite } from './binding/useObserver'
import { useRequestProps, useResult, type AsyncResult } from './useRequest'

/** The options of a read and of a write. Which of them apply depends on the method, or on `manual`. */
export interface FetchOptions<T = unknown, M extends Chart = RequestMachine>
  extends Omit<ReadOptions<T, [FetchRequest<T>], M>, 'concurrency'>, WriteOptions<T, [FetchRequest<T>], M> {
  /** `true` makes it a write, which waits for `run`, and `false` a read. By default, GET and HEAD are reads. */
  manual?: boolean
}

export interface FetchActions<T> {
  /** Sends the request, with these changes. It can also be an event handler, or the `action` of a form. */
  run(this: void, overrides?: RunArgument<T>): void
  /** As `run`, with a promise of that run's result. */
  runAsync(this: void, overrides?: RunArgument<T>): Promise<T>
  /** As `run`, with callbacks for this call. They follow the hook's own, and only if its component is still mounted. */
  runWith(this: void, callbacks: CallCallbacks<T, [FetchRequest<T>]>, overrides?: RunArgument<T>): void
}

type WithActions<Result, T> = Result extends unknown ? Omit<Result, keyof FetchActions<T>> & FetchActions<T> : never

/** The state and actions of {@link useFetch}. */
export type FetchResult<T = unknown, M extends Chart = RequestMachine> = WithActions<
  AsyncResult<T, [FetchRequest<T>], M>,
  T
>

/** What one render asks for. */
interface Rendered {
  readonly input: FetchInput | null
  readonly init: FetchInit
  readonly request: FetchRequest
  readonly manual: boolean | undefined
}

/** The hook's task only says what to fetch, and its decorator does the fetching. */
const renderedOf = ({ task }: RequestProps): Rendered => (task as () => Rendered)()

/** What a reload or poll needs to send a request again, but what makes it no other request. */
class Unkeyed {
  readonly input: FetchInput | null
  /** The overrides of its last call, such as `parse`. */
  means: FetchInit

  constructor(input: FetchInput | null, means: FetchInit = {}) {
    this.input = input
    this.means = means
  }

  /** Args compare by this, so any two are equal. */
  toJSON(): null {
    return null
  }
}

const unkeyed = /* @__PURE__ */ Symbol()

type Args = [request: FetchRequest & { [unkeyed]?: Unkeyed }]

/** The whole request, safe from changes in place. */
function toArgs(request: FetchRequest, input: FetchInput | null, means?: FetchInit): Args {
  const [copy] = snapshotArgs([request] as const)
  return [Object.defineProperty({ ...copy }, unkeyed, { value: new Unkeyed(input, means) })]
}

/** The task of one call, which has its own signal, or with no `call`, of the loads, reloads and polls. */
function createTask(observer: RequestObserver, rendered: Rendered, call?: FetchInit): Config['task'] {
  return ({ signal }, argument) => {
    const request = argument as Args[0]
    const newest = renderedOf(observer.props)
    const { init } = observer.driver.kind === 'read' ? newest : rendered
    const rest = request[unkeyed] ?? new Unkeyed(request.url)
    // A read keeps the args that it has if a call's are equal, so they take on that call's overrides here.
    if (call) rest.means = call
    // A body that cannot be compared is taken from the newest render, for as long as that asks for this request.
    const isNewest = request === observer.props.args?.[0]
    const { url, ...content } = isNewest ? newest.request : request
    const input = isNewest ? newest.input : rest.input
    if (!url && input == null) throw new TypeError('useFetch has no URL. Give it an input, or call run({ url }).')

    const owner = call && observer.driver.kind === 'write' ? rendered : newest
    const signals = [{ ...owner.init, ...call }.signal, asRequest(owner.input)?.signal]
    const sending = { url, init: { ...meansOf(init), ...rest.means, ...content }, source: asRequest(input), signals }
    return sendRequest(sending, signal, () => observer.handle.send({ type: 'abandon', reason: 'cancelled' }))
  }
}

function makeCall(
  observer: RequestObserver,
  argument: RunArgument<unknown> | undefined,
  waiterFor?: (args: Args) => Waiter,
): void {
  const rendered = renderedOf(observer.props)
  const { input, init, manual } = rendered
  const isRead = observer.driver.kind === 'read'
  let { request } = rendered
  let means: FetchInit
  try {
    const overrides = toOverrides(argument, { ...init, ...request })
    request = applyOverrides(request, overrides)
    means = meansOf(overrides, init)
    // A read is repeated by retries, polls and focus.
    if (isRead && manual !== false && !isReadMethod(request.method)) {
      throw new TypeError(
        `This useFetch is a read. To send a ${request.method}, put the method in init or pass manual: true.`,
      )
    }
  } catch (error) {
    // As any call would, it ends a read's run, which would otherwise hide the failure.
    if (isRead) observer.send({ type: 'setError', error })
    // It never becomes `args`, so nothing can send it later.
    return observer.send({ type: 'call.fail', call: createCall([request], waiterFor?.([request])), error })
  }
  const own = observer.props.args as Args | null
  const isOwn = own && request.body === rendered.request.body && isSameRequest(own[0], request)
  const args = isOwn ? own : toArgs(request, input, means)
  const task = createTask(observer, rendered, means)
  observer.send({ type: 'run', args, task, waiter: waiterFor?.(args), config: observer.driver.config })
}

const fetching: Variant = {
  charts: requestCharts,
  isSame: (before, after) => isSameRequest(before as FetchRequest, after as FetchRequest),
  decorate: (observer) => ({ configure: (props) => ({ ...props, task: createTask(observer, renderedOf(props)) }) }),
  members: /* @__PURE__ */ withActions({
    run: (observer, [argument]) => makeCall(observer, argument),
    runAsync: (observer, [argument]) => awaited((waiter) => makeCall(observer, argument, () => waiter)),
    runWith: (observer, [callbacks, argument]) =>
      makeCall(observer, argument, (args) => callingBack(callbacks, args, observer.driver)),
  }),
}

/**
 * Fetches a URL. GET and HEAD run on mount and when the request changes; other methods wait for `run`.
 *
 * @example
 * const todos = useFetch<Todo[]>('/api/todos', {}, { retry: 3 })
 * const add = useFetch<Todo>('/api/todos', { method: 'POST' })
 * add.run({ json: { title: 'Buy milk' } })
 */
export function useFetch<T = unknown, M extends Chart = RequestMachine>(
  input: string | URL | Request | null,
  init: FetchInit<T> = {},
  { manual, ...options }: FetchOptions<NoInfer<T>, M> = {},
): FetchResult<T, M> {
  const request = toFetchRequest(input, init)
  const kind = (manual ?? !isReadMethod(request.method)) ? 'write' : 'read'
  const rendered: Rendered = { input, init, request, manual }
  const args = kind === 'write' || input == null ? null : toArgs(request, input)
  const props = useRequestProps(fetching, kind, () => rendered, args, options as Options)
  const site = useReplaceableSite(
    props,
    (host) => new RequestObserver(kind, props, fetching, host),
    (request) => request.driver.kind === kind,
  )
  return useResult(site, props) as FetchResult<T, M>
}
