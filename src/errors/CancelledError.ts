import { hasName } from './hasName'

/** Why a run ended without a result. */
export type CancelReason = 'cancelled' | 'superseded' | 'dropped' | 'unmounted'

const explanations: Record<CancelReason, string> = {
  cancelled: 'was cancelled',
  superseded: 'was superseded by a newer call',
  dropped: 'was dropped before it started',
  unmounted: 'ended because its owner unmounted',
}

/** Rejects `runAsync` when its run is cancelled. It never becomes status `error`. */
export class CancelledError extends Error {
  override readonly name = 'CancelledError'
  declare readonly reason: CancelReason

  constructor(reason: CancelReason) {
    super(`The run ${explanations[reason]}. Test for this with isCancelled(error).`)
    this.reason = reason
  }
}

/**
 * Tells a cancellation from a failure.
 *
 * @example
 * save.runAsync(draft).catch((error) => isCancelled(error) || showToast(error))
 */
export function isCancelled(error: unknown): error is CancelledError {
  return hasName(error, 'CancelledError')
}
