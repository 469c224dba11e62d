import { CancelledError } from '../../../errors/classes'
import type { Call, CallbackName, Effects, Outcome } from '../context'

/**
 * Notifies everyone of how a call ended: the cache, its callbacks and then its promises.
 * Returns what the callbacks returned.
 */
export function deliver(driver: Effects, call: Call, outcome: Outcome, hasCalledTask?: boolean): unknown[] {
  const { args, waiters } = call
  const callBack = (name: CallbackName, ...given: unknown[]): unknown[] => driver.callBack(call, name, ...given, args)
  const reject = (error: unknown): void => waiters?.forEach((waiter) => waiter.reject(error))
  let results: unknown[] = []

  driver.emit(call, outcome, hasCalledTask)
  if (outcome.status === 'cancelled') {
    results = callBack('onCancel', outcome.reason)
    if (waiters) reject(new CancelledError(outcome.reason))
  } else if (outcome.status === 'success') {
    callBack('onSuccess', outcome.result)
    results = callBack('onSettled')
    waiters?.forEach((waiter) => waiter.resolve(outcome.result))
  } else {
    if (!outcome.isLoop) results = [...callBack('onError', outcome.error), ...callBack('onSettled')]
    reject(outcome.error)
  }
  return results
}
