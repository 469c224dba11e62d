import { requireStore } from '../../cache/createCache'
import { idOf, type Key } from '../../cache/key'
import { requireData } from '../../cache/suspend'
import { isOpen } from './hydrated'
import type { ResourceProps } from './ResourceProps'

/** Returns if every key has data. If not, it starts all their loads, and throws a failure, or a promise for React. */
export function suspendOn(keys: readonly Key[], props: ResourceProps): void {
  const waits: Promise<void>[] = []
  for (const key of keys) {
    if (hasData(key, props)) continue
    const wait = requireData(requireStore(props.scope.cache).ensure(key), key, props.scope)
    if (wait) waits.push(wait)
  }
  // React comes back as each load ends, so that a failure need not wait for the slowest.
  if (waits.length) throw waits.length > 1 ? Promise.race(waits) : waits[0]
}

function hasData(key: Key, { store, hydrated }: ResourceProps): boolean {
  const offer = hydrated?.get(idOf(key))
  return !!store?.find(key)?.freshness.hasData || (!!offer && !offer.store) || isOpen(offer, store)
}
