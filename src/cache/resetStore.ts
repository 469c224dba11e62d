// A change of user: nothing of the last one's may be sent, land or show afterwards.
import { firstExtensionOf } from '../machines/request/context'
import type { Handle } from '../runtime/Handle'
import type { Registry } from '../runtime/Registry'
import { trackerOf } from '../runtime/RunTracker'
import { Entry } from './Entry'
import type { Hold } from './Hold'
import type { Store } from './Store'

/** Cancels all that belongs to a store's cache, and has it forget its data. */
export function resetStore(store: Store, hold: Hold): void {
  const { registry } = store
  // A listener that resets for each failure would load for ever, if the charts did not count the rounds.
  const before = [...handlesOf(registry), ...entriesOf(store)]
  const restarts = before.reduce((most, { driver }) => Math.max(most, driver.restarts ?? 0), 0)

  // A cancelled write reloads its targets and frees its slot, so no task is called until all is over.
  hold.begin()
  for (const observer of [...store.observers]) observer.onReset?.()
  // Their callbacks come first, because one that undoes a change by hand puts the last user's data back.
  for (const driver of [...trackerOf(registry).busy.keys()])
    if (driver.kind === 'write') driver.send({ type: 'cancel' })
  store.clear(restarts)
  const handles = handlesOf(registry).sort((a, b) => a.driver.kind.localeCompare(b.driver.kind))
  for (const handle of handles) forget(handle, restarts)
  for (const { owner } of handles) owner.onReset?.()
  hold.end([...handles, ...entriesOf(store)])
}

/** In development, tells whoever calls `clear` at logout of what that leaves behind. */
export function warnOfPendingWrites(registry: Registry): void {
  if (![...trackerOf(registry).busy.keys()].some((driver) => driver.kind === 'write')) return
  console.warn(
    '[xstate-async-hooks] cache.clear() was called while writes are pending, and they go on. ' +
      'For a change of user, call cache.reset(), which cancels them.',
  )
}

/** The requests that use no resource. */
function handlesOf(registry: Registry): Handle[] {
  const handles = [...registry.members].map((member) => member.deref() as Handle | undefined)
  return handles.filter((each): each is Handle => each?.driver.registry === registry && !(each.owner instanceof Entry))
}

function forget(handle: Handle, restarts: number): void {
  if (!handle.snapshot && !handle.context.hasData) return
  const { machine } = handle.options
  handle.send({ type: '~forget', restarts, added: machine && { extension: firstExtensionOf(handle.actor.logic) } })
}

function entriesOf(store: Store): Handle[] {
  return store.select().flatMap((entry) => entry.handle ?? [])
}
