import type { Status } from './state'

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
