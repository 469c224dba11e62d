import { guarded } from '../errors/guarded'
import type { Callbacks } from '../machines/request/types'
import type { Entry } from './Entry'
import type { Watcher } from './Watcher'

/** Calls a callback of every watcher. The last ones to leave still hear that their load was aborted. */
export function tell(entry: Entry, name: keyof Callbacks<unknown, unknown[]>, ...args: unknown[]): void {
  const { watchers, leavers } = entry
  for (const { options } of [...(name === 'onCancel' && !watchers.size && leavers ? leavers : watchers)]) {
    if (options[name]) guarded(name, options[name] as (...args: unknown[]) => unknown, ...args)
  }
}

/** Once per run, also for a watcher that joins it late: whoever hears a run end has heard it start. */
export function tellStart(entry: Entry, watcher: Watcher): void {
  const { onStart } = watcher.options
  const run = onStart && entry.context?.run
  if (!run?.hasCalledTask || watcher.heardCallId === run.call.id) return
  watcher.heardCallId = run.call.id
  guarded('onStart', onStart, entry.newestKey().args)
}
