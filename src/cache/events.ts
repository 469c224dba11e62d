import { guarded } from '../errors/guarded'
import type { Call, RunNotice } from '../machines/request/context'
import type { Driver } from '../machines/request/effects/Driver'
import type { Phase } from '../machines/request/state'
import { checkChoice, rejectOption } from '../policies/checkAmount'
import type { Registry } from '../runtime/Registry'
import { trackerOf } from '../runtime/RunTracker'
import { contextOf, recordOf } from './runs'
import type { RunEvent, RunEventType } from './types'

const PHASES: Record<RunEventType, Phase> = {
  start: 'running',
  retry: 'backoff',
  success: 'none',
  error: 'none',
  cancel: 'none',
}

type Listener = (event: RunEvent) => unknown

/** The listeners of one cache. */
export class RunListeners {
  readonly #all = new Set<{ type: RunEventType; listener: Listener }>()
  readonly #registry: Registry

  constructor(registry: Registry) {
    this.#registry = registry
  }

  add(type: RunEventType, listener: Listener): () => void {
    checkChoice('type', type ?? null, Object.keys(PHASES))
    if (typeof listener !== 'function') rejectOption('listener', 'a function', listener)
    const subscription = { type, listener }
    this.#all.add(subscription)
    this.#registry.emit ??= (driver, call, notice) => this.#emit(driver, call, notice)
    return () => void this.#all.delete(subscription)
  }

  #emit(driver: Driver, call: Call, notice: RunNotice): boolean {
    // The listeners may be what keeps a loop going.
    if ('isLoop' in notice && notice.isLoop) return false
    const [type, detail] = describe(notice)
    const subscriptions = [...this.#all].filter((each) => each.type === type)
    if (!subscriptions.length) return false
    // The step that has ended a run may have begun the next.
    const context = [contextOf(driver), trackerOf(this.#registry).before.get(driver)].find(
      (each) => each?.run?.call.id === call.id,
    )
    const record = recordOf(driver, call, PHASES[type], context)
    const now = driver.environment.now()
    const event = { ...record, duration: Math.max(0, now - (call.beganAt ?? now)), ...detail } as RunEvent
    for (const each of subscriptions) if (this.#all.has(each)) guarded(`A listener for "${type}"`, each.listener, event)
    return true
  }
}

function describe(notice: RunNotice): [type: RunEventType, detail?: object] {
  if (notice.status === 'success') return ['success', { data: notice.result }]
  if (notice.status === 'cancelled') return ['cancel', { reason: notice.reason }]
  return notice.status === 'start' ? ['start'] : [notice.status, { error: notice.error }]
}
