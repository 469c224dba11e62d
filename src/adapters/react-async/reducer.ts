import type { AsyncAction, PromiseFn, ReducerAsyncState, StatusFields } from './types'

function createNeverSettle(): Promise<never> {
  // A real promise would keep every callback that it is given, for as long as the module lives.
  const promise = Object.create(Promise.prototype) as Promise<never>
  const value = (): Promise<never> => promise
  return Object.defineProperties(promise, { then: { value }, catch: { value }, finally: { value } })
}

/** The state's `promise` before any run. */
export const neverSettle: Promise<never> = /* @__PURE__ */ createNeverSettle()

/** The values of `status`. */
export enum StatusTypes {
  initial = 'initial',
  pending = 'pending',
  fulfilled = 'fulfilled',
  rejected = 'rejected',
}

/** The values of an action's `type`. */
export enum ActionTypes {
  start = 'start',
  cancel = 'cancel',
  fulfill = 'fulfill',
  reject = 'reject',
}

type Status = `${StatusTypes}`

function withStatus<T>(status: Status, fields: object): ReducerAsyncState<T> {
  const isPending = status === 'pending'
  const isFulfilled = status === 'fulfilled'
  const isRejected = status === 'rejected'
  const flags: StatusFields<Status> = {
    status,
    isInitial: status === 'initial',
    isPending,
    isLoading: isPending,
    isFulfilled,
    isResolved: isFulfilled,
    isRejected,
    isSettled: isFulfilled || isRejected,
  }
  return { ...fields, ...flags } as ReducerAsyncState<T>
}

function restingStatus({ data, error }: { data: unknown; error: unknown }): Status {
  if (error !== undefined) return 'rejected'
  return data === undefined ? 'initial' : 'fulfilled'
}

/**
 * The state before any action.
 *
 * @example
 * const [state, dispatch] = useReducer(reducer, { initialValue: [] }, init)
 */
export function init<T>(options: {
  initialValue?: T | Error
  promise?: Promise<T>
  promiseFn?: PromiseFn<T>
}): ReducerAsyncState<T> {
  const { initialValue: value } = options
  const hasSource = !!(options.promise || options.promiseFn)
  const outcome = value instanceof Error ? { data: undefined, error: value } : { data: value, error: undefined }
  return withStatus(value === undefined && hasSource ? 'pending' : restingStatus(outcome), {
    ...outcome,
    value,
    initialValue: value,
    startedAt: hasSource ? new Date() : undefined,
    finishedAt: value === undefined ? undefined : new Date(),
    counter: 0,
    promise: neverSettle,
  })
}

/**
 * The state after an action. The `reducer` option gets this as its third argument.
 *
 * @example
 * reducer(init({}), { type: 'fulfill', payload: 'done', meta: { counter: 1 } }).data // 'done'
 */
export function reducer<T>(state: ReducerAsyncState<T>, action: AsyncAction<T>): ReducerAsyncState<T> {
  const move = (status: Status, changes: object): ReducerAsyncState<T> =>
    withStatus(status, { ...state, promise: action.meta.promise, ...changes })
  const restart = (status: Status, startedAt?: Date): ReducerAsyncState<T> =>
    move(status, { counter: action.meta.counter, startedAt, finishedAt: undefined })
  const finish = (status: Status, value: unknown, outcome: object): ReducerAsyncState<T> =>
    move(status, { ...outcome, value, finishedAt: new Date() })

  if (action.type === 'start') return restart('pending', new Date())
  if (action.type === 'cancel') return restart(restingStatus(state))
  if (action.type === 'fulfill') return finish('fulfilled', action.payload, { data: action.payload, error: undefined })
  if (action.type === 'reject') return finish('rejected', action.payload, { error: action.payload })
  return state
}

/**
 * Wraps `dispatch`, so that a `start` action also starts its run.
 *
 * @example
 * const dispatch = dispatchMiddleware(store.dispatch)
 */
export function dispatchMiddleware<T>(
  dispatch: (action: AsyncAction<T>, ...rest: never[]) => void,
): (action: AsyncAction<T>, ...rest: unknown[]) => void {
  return (action, ...rest) => {
    dispatch(action, ...(rest as never[]))
    const start = action.type === 'start' && action.payload
    if (typeof start === 'function') void start()
  }
}
