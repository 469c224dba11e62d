import { setTimeout as sleep } from 'node:timers/promises'
import { ApiError } from './ApiError.ts'
import { integer, optional, readJson, share } from './input.ts'
import type { Routes } from './router.ts'
import type { Conditions } from './types.ts'

const RATE_WINDOW = 5000

export interface Network {
  /** Read and change the conditions. */
  routes: Routes
  /** Takes as long as one way of a round trip. */
  travel(): Promise<void>
  /** Throws if this request is to be refused. */
  admit(): void
  /** Throws if the answer to this write is to be lost. */
  deliver(): void
  /** Every request fails, so open streams break too. */
  isDown(): boolean
}

/** Makes the API slow, flaky or rate-limited. */
export function createNetwork(initial: Partial<Conditions>, random: () => number): Network {
  let conditions: Conditions = { latency: 0, failureRate: 0, lossRate: 0, rateLimit: 0, failNext: 0, ...initial }
  let window = { endsAt: 0, count: 0 }

  function limitRate() {
    const now = Date.now()
    if (now >= window.endsAt) window = { endsAt: now + RATE_WINDOW, count: 0 }
    if (++window.count <= conditions.rateLimit) return
    const seconds = Math.ceil((window.endsAt - now) / 1000)
    throw new ApiError(429, 'Too many requests.', { 'retry-after': String(seconds) })
  }

  return {
    routes: {
      'GET /conditions': () => conditions,
      'PATCH /conditions': (request) =>
        (conditions = readJson(request, {
          latency: optional(integer(0, 60_000), conditions.latency),
          failureRate: optional(share, conditions.failureRate),
          lossRate: optional(share, conditions.lossRate),
          rateLimit: optional(integer(0, 100_000), conditions.rateLimit),
          failNext: optional(integer(0, 1000), conditions.failNext),
        })),
    },
    async travel() {
      // Each way varies, so that answers can overtake each other.
      if (conditions.latency > 0) await sleep((conditions.latency / 2) * (0.5 + random()), undefined, { ref: false })
    },
    admit() {
      if (conditions.rateLimit > 0) limitRate()
      if (conditions.failNext > 0) conditions = { ...conditions, failNext: conditions.failNext - 1 }
      else if (random() >= conditions.failureRate) return
      throw new ApiError(503, 'The server is unavailable.')
    },
    isDown: () => conditions.failureRate === 1,
    deliver() {
      if (random() < conditions.lossRate) throw new ApiError(504, 'The answer was lost on the way.')
    },
  }
}
