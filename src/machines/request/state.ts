import type { AsyncError } from '../../errors/Register'

/** The outcome so far. It narrows `data` and `error`. */
export type Status = 'idle' | 'pending' | 'success' | 'error' | 'cancelled'

/** What the chart is doing. */
export type Phase = 'none' | 'delayed' | 'running' | 'streaming' | 'backoff' | 'paused' | 'scheduled'

/** The fields of {@link AsyncState} whose types do not depend on `status`. */
export type StateFields<A extends unknown[]> = {
  /** What the chart is doing. */
  readonly phase: Phase
  /** Why the latest failed attempt failed, until the next success, `reset` or new args. */
  readonly lastError: AsyncError | undefined
  /** The arguments of the newest accepted call. */
  readonly args: A | undefined
  /** The number of the current or last attempt; 0 before any. */
  readonly attempt: number
  /** When the current backoff or poll wait ends, in epoch ms. While `paused`, that may be in the past. */
  readonly nextRunAt: number | undefined
  /** How many runs have called their task. */
  readonly runCount: number
  /** When the latest run first called its task, in epoch ms. */
  readonly startedAt: number | undefined
  /** When a run last ended, in epoch ms. */
  readonly finishedAt: number | undefined
  /** When the confirmed data arrived, in epoch ms. */
  readonly updatedAt: number | undefined
  /** How many polls have ended since the last foreground run or `reload`. */
  readonly pollCount: number
  /** The value that this attempt last gave to `progress`. */
  readonly progress: number | undefined
  /** How many calls wait behind the current run. */
  readonly queuedCount: number
  /** A run is under way, in the foreground or the background, its waits included. */
  readonly isFetching: boolean
  /** Show a spinner: status is `pending`, shaped by `loadingDelay` and `minLoading`. */
  readonly isLoading: boolean
  /** `data` holds a layer that is not confirmed yet. */
  readonly isOptimistic: boolean
  /** `data` belongs to earlier args. */
  readonly isPreviousData: boolean
  /** `data` is the `placeholderData`. */
  readonly isPlaceholder: boolean
}

/** The state of a request. `data` is the last success under any optimistic layers; it is kept through failures. */
export type AsyncState<T, A extends unknown[] = unknown[]> = StateFields<A> &
  (
    | { readonly status: 'idle'; readonly data: T | undefined; readonly error: undefined }
    | { readonly status: 'pending'; readonly data: T | undefined; readonly error: undefined }
    | { readonly status: 'success'; readonly data: T; readonly error: undefined }
    | { readonly status: 'error'; readonly data: T | undefined; readonly error: AsyncError }
    | { readonly status: 'cancelled'; readonly data: T | undefined; readonly error: undefined }
  )

/** What a state of the chart declares about itself. Without a `status`, it keeps the one that it was entered with. */
export type StateMeta = {
  status?: Status
  phase: Phase
}

/** The context of a request actor, as programs may read it. Its fields mean what they do in the state. */
export interface PublicContext {
  status: Status
  /** The confirmed data under any layers. */
  data: unknown
  /** The data without layers. */
  confirmed: unknown
  /** Whether `confirmed` holds data for the current args. */
  hasData: boolean
  /** When that data arrived, in epoch ms. */
  updatedAt: number | undefined
  isPreviousData?: boolean
  /** Read it only while `status` is `error`. */
  error?: unknown
  lastError?: unknown
  args: unknown[] | undefined
  attempt: number
  runCount: number
  startedAt: number | undefined
  finishedAt: number | undefined
  nextRunAt?: number
  progress?: number
}
