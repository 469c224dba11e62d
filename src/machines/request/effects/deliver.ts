import { CancelledError } from '../../../errors/classes'
import { guarded, report } from '../../../errors/guarded'
import type { Call, CallbackName, Effects, Outcome } from '../context'
import { refOf } from '../features/optimistic'

/**
 * Notifies everyone of how a call ended: its targets first, so that callbacks and promises find them up to date.
 * Returns what the callbacks returned.
 */
export function deliver(driver: Effects, call: Call, outcome: Outcome, hasCalledTask?: boolean): unknown[] {
  const { args, waiters, config = driver.config } = call
  const callBack = (name: CallbackName, ...given: unknown[]): unknown[] => driver.callBack(config, name, ...given, args)
  const reject = (error: unknown): void => waiters?.forEach((waiter) => waiter.reject(error))
  let results: unknown[] = []

  driver.writes?.notifyTargets(call, outcome, hasCalledTask, driver.cache)
  config.onOutcome?.(outcome, call)
  const isLoop = outcome.status === 'error' && outcome.isLoop
  if (!isLoop && !driver.emit(call, outcome)) driver.writes?.reportUnseen(driver, call, outcome)

  if (outcome.status === 'cancelled') {
    results = callBack('onCancel', outcome.reason)
    if (waiters) reject(new CancelledError(outcome.reason))
  } else if (outcome.status === 'success') {
    callBack('onSuccess', outcome.result)
    results = callBack('onSettled')
    waiters?.forEach((waiter) => waiter.resolve(outcome.result))
  } else {
    if (!isLoop) results = [...callBack('onError', outcome.error), ...callBack('onSettled')]
    reject(outcome.error)
  }
  return results
}

/** Logs a write's failure that neither its state, its callbacks nor a promise will show. */
export function reportUnseen(driver: Effects, { waiters, config = driver.config }: Call, outcome: Outcome): void {
  const { onError, label = 'A write' } = config.options
  if (outcome.status !== 'error' || (outcome.isShown && driver.isWatched) || onError) return
  if (!waiters?.some((waiter) => !waiter.isDeaf?.())) report(`${label} failed unseen`, outcome.error)
}

export function invalidateTargets({ config, args }: Call, cache: unknown): void {
  const targets = guarded('invalidates', config?.options.invalidates, ...args)
  for (const target of targets ? [targets].flat() : []) {
    guarded('invalidates', () => refOf('invalidates', target, cache).send({ type: 'invalidate' }))
  }
}
