import type { Suspender } from './types'

/** One hook, mounted for one caller until its promise settles. */
export interface Probe {
  readonly id: number
  readonly useHook: () => unknown
  /** The hook committed this state. */
  report: (state: unknown) => void
  fail: (reason: unknown) => void
  /** The wrapper unmounted. */
  abandon: () => void
}

let lastId = 0

/** Ties a hook to a promise, which `suspender` settles. `onSettled` is called once, when the hook should unmount. */
export function createProbe<State>(
  useHook: () => State,
  suspender: Suspender<State>,
  onSettled: () => void,
): { probe: Probe; promise: Promise<State> } {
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

  function consult(state: State, isBeforeUnmount: boolean): void {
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

  const probe: Probe = {
    id: ++lastId,
    useHook,
    report(state) {
      // An effect that React replays brings no new state.
      if (latest && Object.is(latest.state, state)) return
      latest = { state: state as State }
      consult(latest.state, false)
    },
    fail(reason) {
      rejectPromise(reason)
      reject(reason)
    },
    abandon() {
      if (latest) consult(latest.state, true)
      reject(new Error('<HooksWrapper /> unmounted before the state of the hook was resolved.'))
    },
  }
  return { probe, promise }
}
