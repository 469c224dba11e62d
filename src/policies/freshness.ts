import { uptimeOf } from '../environment/host'
import { isEqual } from './isEqual'

/** The `page` that loaded one result of a list, if any did. It is boxed, because it may be `undefined`. */
export type Cursor = readonly [page: unknown] | undefined

/** What is known about the age of some data. All times are in epoch ms, on this device's clock unless they say not. */
export interface Freshness {
  hasData: boolean
  confirmed: unknown
  /** For a list of pages, one for each. */
  cursors?: readonly Cursor[]
  updatedAt: number | undefined
  /** The same moment on a clock that cannot be set. */
  uptime?: number
  /** It must not pass for fresh, until a load that begins from now on has succeeded. */
  isInvalidated?: boolean
  /** When it was last set, and when a write last confirmed a change to it. */
  changedAt?: number
  confirmedAt?: number
  /** The time of the last restored data that was taken, and of the last that raised a doubt, on their own clock. */
  restoredAt?: number
  doubtedAt?: number
}

/** Data from a server or from storage. */
export interface Restored {
  readonly data: unknown
  readonly cursors?: Freshness['cursors']
  /** On the clock of the process that loaded it. */
  readonly updatedAt: number
  readonly isStale?: boolean
  /** It was stored by this device. */
  readonly isStored?: boolean
  /** When the cache last knew of a change to this key, which may be before its entry was made. */
  readonly changedAt?: number
  /** It is from another tab, and is known to be newer. These take the place of what its date would lead to. */
  readonly known?: Partial<Freshness> & { readonly finishedAt?: number }
}

interface Clock {
  now(): number
}

/** Data that is dated within this many ms of now has just been loaded, by a clock that agrees with ours. */
const AGREEMENT = 5000

/** A fake clock may stand still while uptime does not, so only a larger gap shows that the clock was set back. */
const SET_BACK = 30_000

/**
 * How old the data is at least, in ms. The clock may have been set back, and uptime may stop while a device sleeps, so
 * the longer of the two counts. Data from the future is of no known age.
 */
export function ageOf({ updatedAt = -Infinity, uptime }: Freshness, clock: Clock): number {
  const age = clock.now() - updatedAt
  const sinceUptime = uptime === undefined ? 0 : uptimeOf(clock) - uptime
  return age < 0 ? Number.MAX_VALUE : sinceUptime > age + SET_BACK ? sinceUptime : age
}

export function isFresh(known: Freshness, staleTime: number | undefined, clock: Clock): boolean {
  return known.hasData && !known.isInvalidated && !!staleTime && ageOf(known, clock) < staleTime
}

function lastChange({ changedAt = -Infinity, confirmedAt = -Infinity }: Freshness, restored: Restored): number {
  return Math.max(changedAt, confirmedAt, restored.changedAt ?? -Infinity)
}

/** Whether restored data is dated after all that is known, and so should show. */
export function isNewer(known: Freshness, restored: Restored, now: number): boolean {
  const { hasData, updatedAt = -Infinity, restoredAt = -Infinity, confirmedAt = -Infinity } = known
  if (restored.known) return true
  if (!hasData) return restored.updatedAt > restoredAt
  if (restored.isStored && restored.updatedAt > now) return false
  return restored.updatedAt > Math.max(updatedAt, restoredAt, confirmedAt)
}

/** Whether restored data differs from what is there, and its date cannot be trusted to say which is newer. */
function isContested(known: Freshness, { data, updatedAt }: Restored, now: number): boolean {
  return known.hasData && Math.abs(now - updatedAt) > AGREEMENT && !isEqual(known.confirmed, data)
}

/** Whether restored data that is not taken gives a reason to load. Each gives it once. */
export function isInDoubt(known: Freshness, restored: Restored, now: number): boolean {
  const isKnown = restored.updatedAt === known.restoredAt || restored.updatedAt === known.doubtedAt
  return !restored.isStored && !isKnown && isContested(known, restored, now)
}

/** What is known once restored data has been taken. */
export function restore(known: Freshness, restored: Restored, clock: Clock): Freshness {
  const now = clock.now()
  const { data, updatedAt, isStale, isStored } = restored
  const changedAt = lastChange(known, restored)
  const isTrusted = isStored ? updatedAt <= now : Math.abs(now - updatedAt) <= AGREEMENT
  const mayMissChange = changedAt > -Infinity ? !(isTrusted && updatedAt > changedAt) : known.isInvalidated
  // A clock that runs ahead must not keep data fresh for longer.
  const age = Math.max(0, now - updatedAt)
  return {
    hasData: true,
    confirmed: data,
    cursors: restored.cursors,
    updatedAt: now - age,
    uptime: uptimeOf(clock) - age,
    restoredAt: updatedAt,
    isInvalidated: !!(isStale || mayMissChange || (isStored && !isTrusted) || isContested(known, restored, now)),
    ...restored.known,
  }
}

/** What a cache hands to the chart of each entry. Other requests have no use for these, and so do not ship them. */
export interface FreshnessRules {
  isFresh: typeof isFresh
  isNewer: typeof isNewer
  isInDoubt: typeof isInDoubt
  restore: typeof restore
}

export const freshnessRules: FreshnessRules = { isFresh, isNewer, isInDoubt, restore }
