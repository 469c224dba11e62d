import { CancelledError } from '../../../errors/classes'
import { guarded, report } from '../../../errors/guarded'
import { refOf, type Call, type Effects, type Outcome } from '../context'
import { rollBackPatches } from '../run'
import type { Invalidatable } from '../target'

/**
 * Notifies everyone of how a call ended: its targets first, so that callbacks and promises find them up to date.
 * Returns what the callbacks returned.
 */
export function deliver(
  driver: Effects & { readonly isWatched: boolean },
  call: Call,
  outcome: Outcome,
  hasCalledTask?: boolean,
): unknown[] {
  const { args, waiters, config = driver.config } = call
  const { options } = config

  if (outcome.status !== 'success') rollBackPatches(call)
  else
    call.patches?.forEach(({ target }) =>
      target.send({ type: 'layer.confirm', callId: call.id, result: outcome.result }),
    )
  // A write that failed or timed out may still have landed.
  if (hasCalledTask && call.config)
    invalidateTargets(guarded('invalidates', options.invalidates, ...args), driver.cache)
  config.onOutcome?.(outcome, call)
  const isHeard = !(outcome.status === 'error' && outcome.isLoop) && driver.emit(call, outcome)

  if (outcome.status === 'cancelled') {
    const results = driver.callBack(config, 'onCancel', outcome.reason, args)
    waiters?.forEach((waiter) => waiter.reject(new CancelledError(outcome.reason)))
    return results
  }
  if (outcome.status === 'success') {
    driver.callBack(config, 'onSuccess', outcome.result, args)
    const results = driver.callBack(config, 'onSettled', args)
    waiters?.forEach((waiter) => waiter.resolve(outcome.result))
    return results
  }
  const isSeen =
    isHeard || (outcome.isShown && driver.isWatched) || options.onError || waiters?.some((waiter) => !waiter.isDeaf?.())
  if (!isSeen && driver.kind === 'write') report(`${options.label ?? 'A write'} failed unseen`, outcome.error)
  const results = outcome.isLoop
    ? []
    : [...driver.callBack(config, 'onError', outcome.error, args), ...driver.callBack(config, 'onSettled', args)]
  waiters?.forEach((waiter) => waiter.reject(outcome.error))
  return results
}

function invalidateTargets(targets: Invalidatable | readonly Invalidatable[] | undefined, cache: unknown): void {
  for (const target of targets ? [targets].flat() : []) {
    guarded('invalidates', () => refOf('invalidates', target, cache).send({ type: 'invalidate' }))
  }
}
