import type { Environment, EnvironmentEvent } from '../environment/Environment'
import { checkAmount, rejectOption } from '../policies/checkAmount'
import { settlePromises } from './settlePromises'

/** A value for the `environment` option, whose time, network and visibility a test controls. */
export interface TestEnvironment extends Environment {
  /** Moves time on, firing each timer at its own moment and letting promises settle before and after it. */
  advance(this: void, ms?: number): Promise<void>
  setOnline(this: void, isOnline: boolean): void
  setVisible(this: void, isVisible: boolean): void
  focus(this: void): void
  /** How many timers are set. */
  pendingTimers(this: void): number
  /** How many requests listen for focus, visibility and the network. */
  listenerCount(this: void): number
}

/** The options of `createTestEnvironment`. */
export interface TestEnvironmentOptions {
  /** The time at the start, in epoch ms. Default 0. */
  now?: number
  /** The source of jitter. By default it gives 1, so each backoff lasts its full length. */
  random?: () => number
}

/** Timers that keep setting each other with no delay would never let `advance` return. */
const MAX_TIMERS_AT_ONE_MOMENT = 100_000

/**
 * Virtual time for a request, a cache or a provider. It needs no test runner.
 *
 * @example
 * const environment = createTestEnvironment()
 * const read = createRead(task, [], { retry: 1, environment })
 * await environment.advance(1000)
 */
export function createTestEnvironment({ now = 0, random = () => 1 }: TestEnvironmentOptions = {}): TestEnvironment {
  const timers = new Set<{ at: number; callback: () => void }>()
  const listeners = new Set<(event: EnvironmentEvent) => void>()
  let isOnline = true
  let isVisible = true

  const tell = (event: EnvironmentEvent): void => [...listeners].forEach((listener) => listener(event))

  function takeTimer(until: number): { at: number; callback: () => void } | undefined {
    let first
    for (const timer of timers) if (timer.at <= until && (!first || timer.at < first.at)) first = timer
    if (first) timers.delete(first)
    return first
  }

  return {
    now: () => now,
    random,
    isOnline: () => isOnline,
    isVisible: () => isVisible,
    setTimeout(callback, ms) {
      const timer = { at: now + ms, callback }
      timers.add(timer)
      return timer
    },
    clearTimeout: (timer) => void timers.delete(timer as never),
    subscribe(listener) {
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },

    async advance(ms = 0) {
      if (checkAmount('ms', ms) === Infinity) rejectOption('ms', 'finite', ms)
      const until = now + ms
      await settlePromises()
      for (let timer, atThisMoment = 0; (timer = takeTimer(until)); await settlePromises()) {
        atThisMoment = timer.at > now ? 0 : atThisMoment + 1
        if (atThisMoment > MAX_TIMERS_AT_ONE_MOMENT) throw new Error('Timers keep firing, and no time passes.')
        now = Math.max(now, timer.at)
        timer.callback()
      }
      now = Math.max(now, until)
    },
    setOnline(next) {
      if (next === isOnline) return
      isOnline = next
      tell(next ? 'online' : 'offline')
    },
    setVisible(next) {
      if (next === isVisible) return
      isVisible = next
      tell(next ? 'visible' : 'hidden')
    },
    focus: () => tell('focus'),
    pendingTimers: () => timers.size,
    listenerCount: () => listeners.size,
  }
}
