import { CancelledError, type CancelReason } from '../../../errors/classes'
import { guarded, report } from '../../../errors/guarded'
import type { AsyncError } from '../../../errors/Register'
import type { Call } from '../context'
import { portOf } from '../target'
import type { Driver } from './Driver'

/** How a call ended. `isShown` says that the failure became status `error`. */
export type Outcome =
  | { status: 'success'; result: unknown }
  | { status: 'error'; error: unknown; isShown: boolean }
  | { status: 'cancelled'; reason: CancelReason }

/** Tells everyone how a call ended: its targets first, so that callbacks and promises find them up to date. */
export function deliver(driver: Driver, call: Call, outcome: Outcome, hasCalledTask?: boolean): void {
  const { args, waiters } = call
  const { options } = driver.configOf(call)

  if (outcome.status === 'success') {
    call.patches?.forEach(({ port }) => port.send({ type: 'layer.confirm', callId: call.id, result: outcome.result }))
  } else {
    rollBackPatches(call)
  }
  // A write that failed or timed out may still have landed.
  if (hasCalledTask && call.config) invalidateTargets(driver, call)

  if (outcome.status === 'cancelled') {
    guarded('onCancel', options.onCancel, outcome.reason, args)
    waiters?.forEach((waiter) => waiter.reject(new CancelledError(outcome.reason)))
    return
  }
  if (outcome.status === 'success') {
    guarded('onSuccess', options.onSuccess, outcome.result, args)
    waiters?.forEach((waiter) => waiter.resolve(outcome.result))
  } else {
    const isHeard = (outcome.isShown && driver.isWatched) || options.onError || waiters?.length
    if (!isHeard && driver.kind === 'write') report(`${options.label ?? 'A write'} failed unseen`, outcome.error)
    guarded('onError', options.onError, outcome.error as AsyncError, args)
    waiters?.forEach((waiter) => waiter.reject(outcome.error))
  }
  guarded('onSettled', options.onSettled, args)
}

export function rollBackPatches(call: Call): void {
  call.patches?.forEach(({ port }) => port.send({ type: 'layer.rollback', callIds: [call.id] }))
}

function invalidateTargets({ cache }: Driver, { config, args }: Call): void {
  const targets = guarded('invalidates', config!.options.invalidates, ...args)
  if (!targets) return
  for (const target of [targets].flat()) {
    guarded('invalidates', () => portOf('invalidates', target, cache).send({ type: 'invalidate' }))
  }
}
