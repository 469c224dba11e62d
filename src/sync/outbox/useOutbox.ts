import { useSyncExternalStore } from 'react'
import type { Outbox, OutboxCall } from './types'

const noCalls: readonly OutboxCall[] = []

/**
 * The calls in an outbox: every tab's, oldest first. A server renders with none.
 *
 * @example
 * const unsent = useOutbox(outbox).length
 * return unsent > 0 && <p>{unsent} changes are not saved yet</p>
 */
export function useOutbox(outbox: Outbox): readonly OutboxCall[] {
  return useSyncExternalStore(outbox.subscribe, outbox.calls, () => noCalls)
}
