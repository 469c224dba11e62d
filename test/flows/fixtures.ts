import { onTestFinished, vi } from 'vitest'
import { createRead, createRequest, stream, type Sink, type Target } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'

export const failure = new Error('failed')

/** Lets promises that are ready settle. */
export const settle = () => createTestEnvironment().advance()

/** Silences `console.error`, and returns its spy. */
export const spyOnReports = () => vi.spyOn(console, 'error').mockImplementation(() => {})

export function disposed<R extends { dispose(): void }>(request: R): R {
  onTestFinished(request.dispose)
  return request
}

/** A read of a list, with its first load under way. */
export function loadingList(options: object = {}) {
  const environment = createTestEnvironment()
  const load = createTestTask<string[], [number]>()
  const list = disposed(createRead(load, [1], { environment, ...options }))
  return { environment, load, list, shown: () => list.getState().data }
}

/** A read that has loaded `['x']`. */
export async function loadedList(options: object = {}) {
  const fixture = loadingList(options)
  await fixture.load.calls[0]!.resolve(['x'])
  return fixture
}

/** A write that appends its argument to `list`. */
export function adder(list: Target<string[]>, options: object = {}) {
  const save = createTestTask<string, [string]>()
  const add = createRequest(save, {
    patches: (patch, item) => patch(list, (items) => [...items, item]),
    onError: () => {},
    ...options,
  })
  return Object.assign(disposed(add), { calls: save.calls })
}

/** Starts a write of its own that appends `item`, and returns the call for the test to settle. */
export function adding(list: Target<string[]>, item: string, options: object = {}) {
  const add = adder(list, options)
  add.run(item)
  return { ...add.calls[0]!, cancel: add.cancel }
}

/** A task that returns a stream, which the test feeds through the sink of each attempt. */
export function createFeed<T = unknown>() {
  const sinks: (Sink<T> & { teardown: () => void })[] = []
  const task = () =>
    stream<T>((sink) => {
      const teardown = vi.fn()
      sinks.push({ ...sink, teardown })
      return teardown
    })
  async function send(value: T) {
    sinks.at(-1)!.next(value)
    await settle()
  }
  return { task, sinks, send }
}

/** Resolves once a request's state passes `check`, however long that takes. */
export function until<S>(
  request: { getState(): S; subscribe(listener: (state: S) => void): () => void },
  check: (state: S) => unknown,
): Promise<S> {
  return new Promise((resolve) => {
    const look = (state: S) => {
      if (!check(state)) return
      unsubscribe()
      resolve(state)
    }
    const unsubscribe = request.subscribe(look)
    look(request.getState())
  })
}
