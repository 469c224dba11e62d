import { hasName, isCancelled } from '../errors/classes'
import { guarded } from '../errors/guarded'
import type { Waiter } from '../machines/request/events'
import type { Callbacks } from '../machines/request/types'

/** The callbacks of one call, for `runWith`. */
export type CallCallbacks<T = unknown, A extends unknown[] = unknown[]> = Pick<
  Callbacks<T, A>,
  'onSuccess' | 'onError' | 'onSettled' | 'onCancel'
>

/** The waiter that calls a call's own callbacks in place of settling a promise, if its owner is still there. */
export function callingBack(
  callbacks: CallCallbacks | undefined,
  args: unknown[],
  owner: { isWatched: boolean },
): Waiter {
  const callBack = (name: keyof CallCallbacks, ...given: unknown[]): unknown =>
    owner.isWatched && guarded(name, callbacks?.[name] as (...args: unknown[]) => unknown, ...given, args)
  return {
    isDeaf: () => !(owner.isWatched && callbacks?.onError),
    resolve(data) {
      callBack('onSuccess', data)
      callBack('onSettled')
    },
    reject(error) {
      if (isCancelled(error)) return callBack('onCancel', error.reason)
      // The callbacks may be what keeps the loop going.
      if (hasName(error, 'LoopError')) return
      callBack('onError', error)
      callBack('onSettled')
    },
  }
}
