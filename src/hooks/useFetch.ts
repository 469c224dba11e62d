import { useInsertionEffect, useMemo, useRef, useState } from 'react'
import { applyOverrides, type RunArgument } from '../http/applyOverrides'
import type { FetchInit } from '../http/fetchData'
import { sendFetchRequest } from '../http/sendFetchRequest'
import { isReadMethod, toFetchRequest, type FetchRequest } from '../http/toFetchRequest'
import { setUnkeyedAside, unkeyedOf } from '../http/unkeyed'
import { hasWaitingCall, type Config, type RequestContext } from '../machines/request/context'
import { createCall } from '../machines/request/context'
import { AttemptContext } from '../machines/request/effects/Attempt'
import type { ChartEvent } from '../machines/request/context'
import type { Waiter } from '../machines/request/events'
import type { AnyRequestMachine, Options, ReadOptions, RequestMachine, WriteOptions } from '../machines/request/types'
import type { TaskContext } from '../machines/request/task'
import { awaited } from '../runtime/actions'
import { useRequest, type AsyncResult } from './useRequest'

/** The options of a read and of a write. Which of them apply depends on the method, or on `manual`. */
export interface FetchOptions<T = unknown, M extends AnyRequestMachine = RequestMachine>
  extends Omit<ReadOptions<T, [FetchRequest<T>], M>, 'concurrency'>, WriteOptions<T, [FetchRequest<T>], M> {
  /** `true` makes it a write, which waits for `run`, and `false` a read. By default, GET and HEAD are reads. */
  manual?: boolean
}

export interface FetchActions<T> {
  /** Sends the request, with these changes. An event is ignored, so this can be an event handler. */
  run(this: void, overrides?: RunArgument<T>): void
  /** As `run`, with a promise of that run's result. */
  runAsync(this: void, overrides?: RunArgument<T>): Promise<T>
}

type WithActions<Result, T> = Result extends unknown ? Omit<Result, keyof FetchActions<T>> & FetchActions<T> : never

/** The state and actions of {@link useFetch}. */
export type FetchResult<T = unknown, M extends AnyRequestMachine = RequestMachine> = WithActions<
  AsyncResult<T, [FetchRequest<T>], M>,
  T
>

/**
 * Fetches a URL. GET and HEAD run on mount and when the request changes; other methods wait for `run`.
 *
 * @example
 * const todos = useFetch<Todo[]>('/api/todos', {}, { retry: 3 })
 * const add = useFetch<Todo>('/api/todos', { method: 'POST' })
 * add.run({ json: { title: 'Buy milk' } })
 */
export function useFetch<T = unknown, M extends AnyRequestMachine = RequestMachine>(
  input: string | URL | Request | null,
  init: FetchInit<T> = {},
  { manual, ...options }: FetchOptions<NoInfer<T>, M> = {},
): FetchResult<T, M> {
  const request = toFetchRequest(input, init)
  const isWrite = manual ?? !isReadMethod(request.method)

  function task(context: TaskContext, sent: FetchRequest<T>): Promise<T> {
    const attempt = AttemptContext.attemptOf(context as AttemptContext)
    return sendFetchRequest(input, { ...init, ...sent, ...unkeyedOf<T>(attempt.call) }, attempt.signal, () => {
      const { actor } = result
      // `cancel` would also drop waiting calls, which may have signals of their own.
      if (hasWaitingCall(actor.getSnapshot().context as RequestContext))
        actor.send({ type: 'abandon', reason: 'cancelled' })
      else result.cancel()
    })
  }

  const result = useRequest(
    isWrite ? 'write' : 'read',
    task as Config['task'],
    isWrite || input == null ? null : [request],
    options as Options,
  ) as AsyncResult<T, [FetchRequest<T>]>

  function call(overrides: RunArgument<T> | undefined, waiter?: Waiter): void {
    const send = result.send as (event: ChartEvent) => void
    let sent = request
    try {
      sent = applyOverrides(request, init, overrides)
      // A read is repeated by retries, polls and focus.
      if (!isWrite && manual !== false && !isReadMethod(sent.method)) {
        throw new TypeError(
          `This useFetch is a read. To send a ${sent.method}, put the method in init or pass manual: true.`,
        )
      }
    } catch (error) {
      // As any call would, it ends a read's run, which would otherwise hide the failure.
      if (!isWrite) send({ type: 'setError', error })
      // It never becomes `args`, so nothing can send it later.
      return send({ type: 'call.fail', call: createCall([sent], waiter), error })
    }
    const carrier = waiter ?? { resolve() {}, reject() {} }
    sent = setUnkeyedAside(sent, carrier)
    if (!isWrite) send({ type: 'run', args: [sent], waiter: carrier })
    else if (waiter) waiter.resolve(result.runAsync(sent))
    else result.run(sent)
  }

  const latest = useRef(call)
  useInsertionEffect(() => {
    latest.current = call
  })

  const [actions] = useState((): FetchActions<T> => ({
    run: (overrides) => latest.current(overrides),
    runAsync: (overrides) => awaited((waiter) => latest.current(overrides, waiter)),
  }))

  // A copy would read every field, and so render again when any of them changes.
  return useMemo(() => {
    const get = (target: object, name: PropertyKey): unknown =>
      name === 'run' || name === 'runAsync' ? actions[name] : Reflect.get(target, name)
    return new Proxy(result, { get }) as unknown as FetchResult<T, M>
  }, [result, actions])
}
