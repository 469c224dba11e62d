import type { FunctionComponent } from 'react'

/**
 * Decides when `getHookState` settles. It is called with each state of the hook, and once more, with
 * `isBeforeUnmount`, if the wrapper unmounts first. `resolve` delivers the state that it came with.
 */
export type Suspender<State> = (
  state: State,
  utils: { resolve: () => void; reject: (reason?: unknown) => void; isBeforeUnmount: boolean },
) => void

/** Receives each state of a hook. Test `error` first: when it is set, `data` is `null` and the subscription is over. */
export type HookStateSubscriber<State> = (error: Error | null, data: { state: State; isBeforeUnmount: boolean }) => void

/** A place to mount hooks, and the two ways to read them there. */
export interface ActionsPackage {
  /** Where the hooks mount: render it below the providers that they need. It shows nothing and takes no children. */
  HooksWrapper: FunctionComponent
  /**
   * Mounts `hook`, resolves with its first state (or the one that `suspender` picks) and unmounts it. Rejects if the
   * hook or the suspender throws, if no wrapper is mounted, or if the wrapper unmounts first.
   */
  getHookState: <State>(hook: () => State, suspender?: Suspender<State>) => Promise<State>
  /** Keeps `hook` mounted and passes on each of its states, until `unsubscribe`, an error or the wrapper's unmount. */
  subscribeToHookState: <State>(
    hook: () => State,
    subscriber: HookStateSubscriber<State>,
  ) => { unsubscribe: () => void }
}
