import { isOutdated } from '../machines/request/context'
import type { Driver } from '../machines/request/effects/Driver'
import type { Handle } from '../runtime/Handle'
import type { Registry } from '../runtime/Registry'
import { rootScope, type Scope } from '../runtime/Scope'
import { Entry } from './Entry'
import { untilCommitted } from './Watchers'

/**
 * Holds back attempts: all of them during a reset, and after it, those of hooks until React has committed what is
 * pending. The handler that resets may also have given them other arguments, or have unmounted them.
 */
export class Hold {
  /** A callback may reset again during a reset. */
  #depth = 0
  /** The hooks that wait, each with all those of the last reset that it waits for. */
  readonly #awaited = new Map<Driver, Handle[]>()
  /** A driver's earlier attempts have been aborted, so only its last one counts. */
  readonly #held = new Map<Driver, () => void>()

  constructor(registry: Registry) {
    registry.hold = (driver, start) => this.#holds(driver) && !!this.#held.set(driver, start)
  }

  begin(): void {
    this.#depth++
  }

  /** Lets go of all but the attempts of the hooks among `handles`, which follow after the commit. */
  end(handles: Handle[]): void {
    const hooks = handles.filter(awaitsCommit)
    for (const { driver } of hooks) this.#awaited.set(driver, hooks)
    this.#depth--
    for (const driver of [...this.#held.keys()]) this.#release(driver)
    const committed = untilCommitted()
    for (const hook of hooks) {
      const { afterUpdates, afterCommit } = isShown(hook) ? scopeOf(hook) : rootScope
      const onCommit = (): void => this.#onCommit(hook, hooks)
      if (afterUpdates) afterUpdates(onCommit)
      else {
        if (afterCommit) afterCommit(onCommit)
        else hook.owner.forceRender?.()
        void committed.then(onCommit)
      }
    }
  }

  #holds(driver: Driver): boolean {
    return this.#depth > 0 || this.#awaited.has(driver)
  }

  #onCommit(hook: Handle, hooks: Handle[]): void {
    const { driver, context } = hook
    if (this.#awaited.get(driver) !== hooks) return
    this.#awaited.delete(driver)
    // Under a debounce or `queueLatest`, the chart lets a run for the old args go on.
    if (context.run && isOutdated(context)) driver.send({ type: 'abandon', reason: 'superseded' })
    // The chart is told of an unmount a microtask after the commit, and then aborts the attempt.
    if (isShown(hook)) this.#release(driver)
    else void Promise.resolve().then(() => this.#release(driver))
  }

  #release(driver: Driver): void {
    const start = this.#held.get(driver)
    if (!start || this.#holds(driver)) return
    this.#held.delete(driver)
    start()
  }
}

function scopeOf({ owner, scope }: Handle): Scope {
  return (owner instanceof Entry && owner.watchers.scope) || scope
}

function isShown({ owner, driver }: Handle): boolean {
  return owner instanceof Entry ? [...owner.watchers.all].some((watcher) => watcher.afterCommit) : driver.isWatched
}

/** Whether a hook reads through this handle. An entry's watchers wait for a commit themselves, but not for updates. */
function awaitsCommit(handle: Handle): boolean {
  const { owner, driver, context } = handle
  if (owner instanceof Entry) return !!scopeOf(handle).afterUpdates && isShown(handle)
  return driver.kind === 'read' && !!owner.forceRender && !context.isDetached
}
