import type { Environment } from './Environment'
import { hostEnvironment, seemsOffline } from './host'

/** Hosts fire a longer timer at once. */
export const LONGEST_TIMER: number = 2 ** 31 - 1

/** An environment with all its parts. */
export interface ResolvedEnvironment extends Environment {
  /** The host says that it is offline, but no event has. That may be wrong for good, so a wait on it needs an end. */
  seemsOffline(): boolean
}

const resolved = new WeakMap<Partial<Environment>, ResolvedEnvironment>()
const noParts = {}

/** Fills in what `given` leaves out, and makes its clock safe for any duration, `Infinity` included. */
export function resolveEnvironment(given: Partial<Environment> = noParts): ResolvedEnvironment {
  let environment = resolved.get(given)
  if (!environment) resolved.set(given, (environment = complete(given)))
  return environment
}

function complete(given: Partial<Environment>): ResolvedEnvironment {
  const base = { ...hostEnvironment }
  let name: keyof Environment
  for (name in base) Reflect.set(base, name, given[name]?.bind(given) ?? base[name])
  return {
    ...base,
    seemsOffline: () => !given.isOnline && seemsOffline(),
    // A timer is the function that clears it.
    setTimeout(callback, ms) {
      let timer: unknown
      const wait = (left: number): void => {
        const next = left > LONGEST_TIMER ? () => wait(left - LONGEST_TIMER) : callback
        timer = base.setTimeout(next, Math.min(left, LONGEST_TIMER))
      }
      if (ms < Infinity) wait(ms)
      return () => timer !== undefined && base.clearTimeout(timer)
    },
    clearTimeout: (clear) => (clear as () => void)(),
  }
}
