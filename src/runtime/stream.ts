import { guarded } from '../errors/guarded'
import type { Observer } from '../machines/request/task'
import { rejectOption } from '../policies/checkAmount'
import { isThenable } from '../policies/kinds'

/** Each value replaces the one before it as `data`, so a reader that falls further behind loses only stale ones. */
const MAX_BACKLOG = 1000

/** Where a source puts its values. The functions need no `this`, and do nothing once the stream has ended. */
export interface Sink<T> extends Observer<T> {
  next(this: void, value: T): void
  /** Fails the attempt, after the values so far. */
  error(this: void, error: unknown): void
  /** Ends the run, after the values so far. */
  complete(this: void): void
}

type Teardown = (() => unknown) | { unsubscribe(): unknown } | void

/**
 * Makes a stream from callbacks, for a task to return. `connect` is called for each attempt, and what it returns is
 * called (or unsubscribed) exactly once, however the stream ends. At most 1,000 values wait; older ones are skipped.
 *
 * @example
 * const price = useAsync(() => stream<string>((sink) => {
 *   const socket = new WebSocket(url)
 *   socket.onmessage = (event) => sink.next(event.data)
 *   socket.onclose = () => sink.error(new Error('The connection dropped.'))
 *   return () => socket.close()
 * }), [url], { retry: Infinity })
 */
export function stream<T>(connect: (sink: Sink<T>) => Teardown | PromiseLike<Teardown>): AsyncIterable<T> {
  if (typeof connect !== 'function')
    rejectOption('connect', 'a function, such as (sink) => source.subscribe(sink)', connect)
  // Where the symbol is missing, a `for await` that Babel compiled looks for this name.
  const key: typeof Symbol.asyncIterator = Symbol.asyncIterator ?? '@@asyncIterator'
  return { [key]: () => open(connect) }
}

function open<T>(connect: (sink: Sink<T>) => Teardown | PromiseLike<Teardown>): AsyncIterator<T> {
  const backlog: T[] = []
  const readers: { resolve(result: IteratorResult<T>): void; reject(error: unknown): void }[] = []
  /** Holds the error until a reader has had it; a list, because it may be `undefined`. */
  const failure: unknown[] = []
  const done = { done: true, value: undefined } as const
  let hasEnded = false
  let teardown: Teardown

  function serve(): void {
    while (readers.length && (backlog.length || hasEnded)) {
      const reader = readers.shift()!
      if (backlog.length) reader.resolve({ done: false, value: backlog.shift()! })
      else if (failure.length) reader.reject(failure.pop())
      else reader.resolve(done)
    }
  }

  function tearDown(): void {
    const due = teardown
    teardown = undefined
    guarded("A stream's teardown", () => (typeof due === 'function' ? due() : due?.unsubscribe?.()))
  }

  function end(): void {
    hasEnded = true
    tearDown()
    serve()
  }

  /** The source may have ended before `connect` returned. */
  function keep(result: Teardown): void {
    teardown = result
    if (hasEnded) tearDown()
  }

  const sink: Sink<T> = {
    next(value) {
      if (hasEnded) return
      if (backlog.push(value) > MAX_BACKLOG) backlog.shift()
      serve()
    },
    error(error) {
      if (!hasEnded) failure.push(error)
      end()
    },
    complete: end,
  }

  try {
    const result = connect(sink)
    if (isThenable(result)) result.then(keep, sink.error)
    else keep(result)
  } catch (error) {
    sink.error(error)
  }

  return {
    next: () =>
      new Promise((resolve, reject) => {
        readers.push({ resolve, reject })
        serve()
      }),
    return() {
      backlog.length = failure.length = 0
      end()
      return Promise.resolve(done)
    },
  }
}
