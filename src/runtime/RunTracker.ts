import type { RequestContext } from '../machines/request/context'
import type { Driver } from '../machines/request/effects/Driver'
import type { Handle } from './Handle'
import type { Registry } from './Registry'

/** Knows which requests of a cache are busy. It is made when something first asks, and finds those that already are. */
export class RunTracker {
  /** Those with a run or a waiting call, and their contexts. */
  readonly busy: Map<Driver, RequestContext> = new Map()
  /** While the effects of a step run, the context before that step. Only listeners need it. */
  readonly before: Map<Driver, RequestContext> = new Map()
  onChange?: () => void

  track(driver: Driver, context?: RequestContext): void {
    const { busy, before } = this
    const last = context && driver.registry?.emit && busy.get(driver)
    if (last) {
      before.set(driver, last)
      driver.defer(() => before.delete(driver))
    }
    if (context?.run) context.run.call.beganAt ??= driver.environment.now()
    if (context?.run || context?.delayed ? busy.set(driver, context) : busy.delete(driver)) this.onChange?.()
  }
}

export function trackerOf(registry: Registry): RunTracker {
  if (registry.tracker) return registry.tracker as RunTracker
  const tracker = (registry.tracker = new RunTracker())
  for (const member of registry.members) {
    const handle = member.deref() as Handle | undefined
    if (!handle?.snapshot || handle.driver.registry !== registry || handle.snapshot.status !== 'active') continue
    const { run, startedAt } = handle.context
    if (run?.hasCalledTask) run.call.beganAt = startedAt
    tracker.track(handle.driver, handle.context)
  }
  return tracker
}
