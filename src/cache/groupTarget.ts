import type { Change } from '../machines/layer/layers'
import type { EventOf, TargetRef } from '../machines/request/context'
import { requireStore } from './createCache'
import type { Group } from './group'
import { GroupPatch } from './PendingPatches'
import type { Store } from './Store'

/** A selection or a whole resource, as the target of one `patch` or of `invalidates`. */
export function targetOfGroup(this: Group, cache: unknown): TargetRef {
  const store = requireStore(cache)
  let patch: GroupPatch | undefined
  return {
    send: (event) => {
      if (event.type === 'invalidate') store.invalidate(store.rangeOf(this))
      else if (event.type === 'layer.apply') patch = apply(store, this, event.layer)
      // If the cache has been cleared since, the layers have gone too.
      else if (patch && store.patches.all.has(patch)) settle(store, this, patch, event)
    },
  }
}

function apply(store: Store, group: Group, change: Change): GroupPatch {
  const patch = new GroupPatch(group, change)
  const covered = openCovered(store, group, patch)
  store.patches.all.add(patch)
  for (const { handle, key } of covered) handle.send({ type: 'layer.apply', layer: patch.changeFor(key) })
  return patch
}

function settle(
  store: Store,
  group: Group,
  patch: GroupPatch,
  event: EventOf<'layer.confirm' | 'layer.rollback'>,
): void {
  const covered = openCovered(store, group, patch)
  store.patches.all.delete(patch)
  const missed = event.type === 'layer.confirm' ? markMissed(store, group, patch) : []
  for (const { entry } of covered) entry.handle?.send(event)
  for (const entry of missed) entry.onInvalidate()
}

/** Gives each entry its actor now, since one that is made later starts with the patches that are pending then. */
function openCovered(store: Store, group: Group, patch: GroupPatch) {
  return store.select(group).flatMap((entry) => {
    const { key } = entry.watchers
    return key && patch.covers(key) ? { entry, key, handle: entry.open(key) } : []
  })
}

/** The write has also changed data that its layer never reached. Returns the entries that could not be tested. */
function markMissed(store: Store, group: Group, patch: GroupPatch) {
  const except = new Set<string>()
  const untested = store.select(group).filter(({ watchers: { key }, hash, freshness }) => {
    const isCovered = key && patch.covers(key)
    if (isCovered ? freshness.hasData : isCovered === false) except.add(hash)
    return isCovered === undefined
  })
  store.markChanged({ name: group.name, except })
  return untested
}
