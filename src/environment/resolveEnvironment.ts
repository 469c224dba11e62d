import type { Environment } from './Environment'
import { hostEnvironment, seemsOffline } from './host'

/** Hosts fire a longer timer at once. */
export const LONGEST_TIMER: number = 2 ** 31 - 1

/** An environment with all its parts. */
export interface ResolvedEnvironment extends Environment {
  /** The host says that it is offline, but no event has. That may be wrong for good, so a wait on it needs an end. */
  seemsOffline(): boolean
  /** In ms, on a clock that cannot be set. With a `now` of the app's own, it is that. */
  uptime(): number
}

const resolved = new WeakMap<Partial<Environment>, ResolvedEnvironment>()

/** Fills in what `given` leaves out, and makes its clock safe for any duration, `Infinity` included. */
export function resolveEnvironment(given: Partial<Environment> = hostEnvironment): ResolvedEnvironment {
  let environment = resolved.get(given)
  if (!environment) resolved.set(given, (environment = withLongTimers(withDefaults(given))))
  return environment
}

function withDefaults(given: Partial<Environment>): ResolvedEnvironment {
  const parts = Object.entries(hostEnvironment).map(([name, part]) => [
    name,
    given[name as keyof Environment]?.bind(given) ?? part,
  ])
  const hasOwnNetwork = !!given.isOnline && given !== hostEnvironment
  const hasOwnClock = !!given.now && given !== hostEnvironment
  const environment = Object.fromEntries(parts) as Environment
  return {
    ...environment,
    seemsOffline: () => !hasOwnNetwork && seemsOffline(),
    uptime: hasOwnClock ? environment.now : () => globalThis.performance?.now() ?? 0,
  }
}

function withLongTimers(base: ResolvedEnvironment): ResolvedEnvironment {
  return {
    ...base,
    setTimeout(callback, ms) {
      const timer: { current?: unknown } = {}
      const wait = (left: number): void => {
        const next = left > LONGEST_TIMER ? () => wait(left - LONGEST_TIMER) : callback
        timer.current = base.setTimeout(next, Math.min(left, LONGEST_TIMER))
      }
      if (ms < Infinity) wait(ms)
      return timer
    },
    clearTimeout(timer) {
      const { current } = timer as { current?: unknown }
      if (current !== undefined) base.clearTimeout(current)
    },
  }
}
