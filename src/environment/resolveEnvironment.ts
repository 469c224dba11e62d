import type { Environment } from './Environment'
import { hostEnvironment } from './host'

/** Hosts fire a longer timer at once. */
export const LONGEST_TIMER: number = 2 ** 31 - 1

const resolved = new WeakMap<Partial<Environment>, Environment>()

/** Fills in what `given` leaves out, and makes its clock safe for any duration, `Infinity` included. */
export function resolveEnvironment(given: Partial<Environment> = hostEnvironment): Environment {
  let environment = resolved.get(given)
  if (!environment) resolved.set(given, (environment = withLongTimers(withDefaults(given))))
  return environment
}

function withDefaults(given: Partial<Environment>): Environment {
  const parts = Object.entries(hostEnvironment).map(([name, part]) => [
    name,
    given[name as keyof Environment]?.bind(given) ?? part,
  ])
  return Object.fromEntries(parts) as Environment
}

function withLongTimers(base: Environment): Environment {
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
