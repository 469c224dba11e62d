import type { HookStateSubscriber, Suspender } from './types'

/** Starts reading a hook. `stop` unmounts it at once, and rejects a promise that is still pending. */
export type Read = <State>(
  hook: () => State,
  suspender: Suspender<State>,
) => { promise: Promise<State>; stop?: () => void }

function toError(reason: unknown): Error {
  if (reason instanceof Error) return reason
  return new Error(typeof reason === 'string' ? reason : 'The hook threw a value that is not an Error.', {
    cause: reason,
  })
}

/** A subscription is a read whose suspender passes each state on, and resolves only when the wrapper unmounts. */
export function subscribe<State>(
  read: Read,
  hook: () => State,
  subscriber: HookStateSubscriber<State>,
): { unsubscribe: () => void } {
  if (typeof subscriber !== 'function') throw new TypeError('subscribeToHookState takes a hook, then a function.')
  let isSubscribed = true

  const { promise, stop } = read(hook, (state, { resolve, isBeforeUnmount }) => {
    subscriber(null, { state, isBeforeUnmount })
    if (isBeforeUnmount) resolve()
  })
  promise.catch((reason: unknown) => {
    // `data` is typed as always present, so that subscribers written for react-hooks-in-callback compile.
    if (isSubscribed) subscriber(toError(reason), null as never)
  })

  return {
    unsubscribe() {
      isSubscribed = false
      stop?.()
    },
  }
}
