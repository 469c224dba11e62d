import { holdsReads } from '../machines/layer/layers'
import type { Entry } from './Entry'
import { fetchEntry } from './fetchEntry'
import type { Key } from './key'

/** Whether the entry has data that a route can open with: data that is not known to be wrong, or the best for now. */
function canAnswer({ freshness, context, handle }: Entry): boolean {
  // A reload under a pending layer would have to wait for that write.
  const isHeldUp = holdsReads(context?.layers ?? []) || handle?.getState().phase === 'paused'
  return freshness.hasData && (!freshness.isInvalidated || isHeldUp)
}

/** Fetches an entry, but answers as soon as it can. The load goes on behind that answer. */
export function ensureEntry(entry: Entry, key: Key): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const answer = (): void => resolve(entry.freshness.confirmed)
    const check = (): unknown => canAnswer(entry) && answer()
    const unsubscribe = entry.subscribe(check)
    void fetchEntry(entry, key)
      .then(resolve, (error: unknown) => (entry.freshness.hasData ? answer() : reject(error)))
      .then(unsubscribe)
    check()
  })
}
