/**
 * Decides when `getHookState` settles. It is called with each state of the hook, and once more, with
 * `isBeforeUnmount`, if the wrapper unmounts first. `resolve` delivers the state that it came with.
 */
export type Suspender<State> = (
  state: State,
  utils: { resolve: () => void; reject: (reason?: unknown) => void; isBeforeUnmount: boolean },
) => void

/** One hook, mounted for one caller until its promise settles. */
export interface Reader {
  readonly id: number
  readonly useHook: () => unknown
  /** The hook committed this state. */
  setState: (state: unknown) => void
  fail: (reason: unknown) => void
  /** The wrapper unmounted. */
  abandon: () => void
}

let lastId = 0

/** Ties a hook to a promise, which `suspender` settles. `onSettled` is called once, when the hook should unmount. */
export function createReader<State>(
  useHook: () => State,
  suspender: Suspender<State>,
  onSettled: () => void,
): { reader: Reader; promise: Promise<State> } {
  let resolvePromise: (state: State) => void
  let rejectPromise: (reason: unknown) => void
  const promise = new Promise<State>((resolve, reject) => {
    resolvePromise = resolve
    rejectPromise = reject
  })
  let isSettled = false
  let latest: { state: State } | undefined

  function settle(deliver: () => void): void {
    if (isSettled) return
    isSettled = true
    // If one of the hook's effects threw in this commit, React says so only after the state was reported.
    // Waiting a microtask lets that failure win.
    void Promise.resolve().then(deliver)
    onSettled()
  }

  const reject = (reason: unknown) => settle(() => rejectPromise(reason))

  function askSuspender(state: State, isBeforeUnmount: boolean): void {
    if (isSettled) return
    try {
      const result: unknown = suspender(state, {
        resolve: () => settle(() => resolvePromise(state)),
        reject,
        isBeforeUnmount,
      })
      if (result instanceof Promise) result.catch(reject)
    } catch (error) {
      reject(error)
    }
  }

  const reader: Reader = {
    id: ++lastId,
    useHook,
    setState(state) {
      // An effect that React replays brings no new state.
      if (latest && Object.is(latest.state, state)) return
      latest = { state: state as State }
      askSuspender(latest.state, false)
    },
    fail(reason) {
      rejectPromise(reason)
      reject(reason)
    },
    abandon() {
      if (latest) askSuspender(latest.state, true)
      reject(new Error('<HooksWrapper /> unmounted before the state of the hook was resolved.'))
    },
  }
  return { reader, promise }
}
