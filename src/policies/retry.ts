import { fieldOf, hasName } from '../errors/classes'
import { guarded } from '../errors/guarded'
import type { AsyncError } from '../errors/Register'
import { checkAmount } from './checkAmount'

/** The long form of the `retry` option. */
export interface RetryOptions {
  /** How many times a failed attempt is repeated. Default 3. */
  limit?: number
  /** The first wait in ms (default 1000), or a function whose result is used as it is. */
  delay?: number | ((attempt: number, error: AsyncError) => number)
  /** Each wait is this many times the one before. Default 2. */
  factor?: number
  /** The longest wait in ms. An error whose `retryAfter` is above it ends the run. Default 30000. */
  maxDelay?: number
  /** Shortens each wait by up to half, at random. Default true. */
  jitter?: boolean
  /**
   * Whether to repeat after this error. By default, an `HttpError` is repeated if it is a 5xx, 408, 425 or 429, a
   * `ParseError` never, and any other error always. For another HTTP client, pass `isTransient`.
   */
  when?: (error: AsyncError, attempt: number) => boolean
}

type Retry = number | RetryOptions | undefined

const MAX_DELAY = 30_000

const longForm = (retry: Retry = 0): RetryOptions => (typeof retry === 'object' ? retry : { limit: retry })

/** A timeout, a server that was not ready, or one that was busy. */
const PASSING_STATUSES = [408, 425, 429]

const mayPass = (status: number): boolean => status >= 500 || PASSING_STATUSES.includes(status)

/** The default of `retry.when`. It knows only our own errors, and takes any other for one that may pass. */
export function isRetriedByDefault(error: unknown): boolean {
  return hasName(error, 'HttpError') ? mayPass(fieldOf(error, 'status') as number) : !hasName(error, 'ParseError')
}

/** The status of the answer that an HTTP client's error is about, if there was one. */
export function statusOf(error: unknown): number | undefined {
  return [fieldOf(error, 'status'), fieldOf(error, 'statusCode'), fieldOf(fieldOf(error, 'response'), 'status')].find(
    // Clients give 0 for a network failure, and other libraries keep codes of their own in these fields.
    (status): status is number => typeof status === 'number' && status >= 100 && status < 600,
  )
}

/**
 * Whether the same attempt could go better another time. It is the default rule of `retry`, but also reads the status
 * of an error from axios, ky, ofetch and their like.
 *
 * @example
 * useAsync(({ signal }) => axios.get('/api/me', { signal }), [], { retry: { when: isTransient } })
 */
export function isTransient(error: unknown): boolean {
  const status = statusOf(error)
  // A client that fails with a 2xx lost the connection while it read the body.
  return isRetriedByDefault(error) && (status === undefined || status < 300 || mayPass(status))
}

/** The least wait that an error asks for, in ms. */
export function retryAfterOf(error: unknown): number {
  const retryAfter = fieldOf(error, 'retryAfter')
  return typeof retryAfter === 'number' && retryAfter > 0 ? retryAfter : 0
}

/** Whether to repeat after the `failures`th failure in a row. */
export function shouldRetry(retry: Retry, failures: number, error: unknown): boolean {
  const { limit = 3, maxDelay = MAX_DELAY, when = isRetriedByDefault } = longForm(retry)
  if (failures > limit || retryAfterOf(error) > maxDelay) return false
  return !!guarded('retry.when', when, error as AsyncError, failures)
}

/** How long to wait after the `failures`th failure in a row, in ms. */
export function backoffDelay(retry: Retry, failures: number, error: unknown, random: () => number): number {
  const { delay, factor = 2, maxDelay = MAX_DELAY, jitter = true } = longForm(retry)
  const isCustom = typeof delay === 'function'
  const custom = isCustom
    ? guarded('retry.delay', () => checkAmount('retry.delay', delay(failures, error as AsyncError)))
    : undefined
  const first = isCustom ? 1000 : (delay ?? 1000)
  // 0 × Infinity is NaN, which a first wait of 0 reaches after enough failures.
  const grown = Math.min(first * factor ** (failures - 1) || 0, maxDelay)
  return Math.max(custom ?? (jitter ? grown * (0.5 + random() / 2) : grown), retryAfterOf(error))
}
