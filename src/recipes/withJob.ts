import { TimeoutError } from '../errors/classes'
import { extendMachine } from '../machines/extend/extendMachine'
import type { AnyRequestMachine, Chart } from '../machines/request/types'
import { checkAmount } from '../policies/checkAmount'
import { isTransient } from '../policies/retry'
import { checkFunctions, type WithRecipe } from './recipe'

/** The options of `withJob`, for a task with the result `R`. */
export interface JobOptions<R = unknown> {
  /** Whether a result only says that the work was accepted, and is not done yet. Must be pure. */
  isAccepted: (result: R) => boolean
  /** Gives the next result, from the last. */
  check: (context: { readonly signal: AbortSignal }, result: R) => unknown
  /** The wait before each check, in ms. Default 1000. */
  every?: number
  /** How many checks are made before the run fails with a `TimeoutError`. Default 60. */
  limit?: number
}

interface Job<R> {
  /** The newest result that was accepted but not done, and the number of checks, in the current or last run. */
  context: { job: R | undefined; jobChecks: number }
  state: 'waitingForJob' | 'checkingJob'
  action: 'forgetJob' | 'noteJob' | 'countJobCheck'
  guard: 'isJobUnreadable' | 'isJobAccepted' | 'isJobOverdue' | 'mayCheckJobAgain'
  delay: 'jobInterval'
}

/**
 * While the result says that the work is accepted but not done, as an HTTP 202 does, waits in `waitingForJob` and calls
 * `check` in `checkingJob`. The first result that is done becomes the data.
 *
 * @example
 * const exported = withJob(requestMachine, {
 *   isAccepted: (job: Job) => job.state === 'queued',
 *   check: ({ signal }, job) => fetchData<Job>(`/api/jobs/${job.id}`, { signal }),
 * })
 */
export function withJob<M extends Chart, R = unknown>(machine: M, options: JobOptions<R>): WithRecipe<M, Job<R>>
export function withJob(machine: AnyRequestMachine, options?: JobOptions): unknown {
  const { isAccepted, check, every = 1000, limit = 60 } = { ...options } as JobOptions
  checkFunctions({ isAccepted, check })
  checkAmount('every', every)
  checkAmount('limit', limit)

  /** A guard that throws counts as false, which would pass such a result off as done. */
  function errorIn(result: unknown): { error: unknown } | undefined {
    try {
      isAccepted(result)
    } catch (error) {
      return { error }
    }
  }

  const unlessDone = [
    { guard: 'isJobUnreadable', target: '$fail', error: ({ result }: { result: unknown }) => errorIn(result)?.error },
    { guard: 'isJobAccepted', target: 'waitingForJob', actions: 'noteJob' },
  ] as const
  const message = `The job was not done after ${limit} checks. Raise "limit" or "every" of withJob.`

  return extendMachine(machine, {
    context: { job: undefined, jobChecks: 0 } as Job<unknown>['context'],
    reroute: { attempt: { actions: 'forgetJob' }, success: unlessDone },
    states: {
      waitingForJob: {
        status: 'pending',
        phase: 'running',
        always: {
          guard: 'isJobOverdue',
          target: '$fail',
          error: () => Object.assign(new TimeoutError(every * limit), { message }),
        },
        after: { jobInterval: { target: 'checkingJob', actions: 'countJobCheck' } },
      },
      checkingJob: {
        status: 'pending',
        phase: 'running',
        invoke: {
          src: 'checkJob',
          onDone: [...unlessDone, '$succeed'],
          onError: [{ guard: 'mayCheckJobAgain', target: 'waitingForJob' }, '$fail'],
        },
      },
    },
    guards: {
      isJobUnreadable: ({ result }) => !!errorIn(result),
      isJobAccepted: ({ result }) => isAccepted(result),
      isJobOverdue: ({ context }) => context.jobChecks >= limit,
      mayCheckJobAgain: ({ result }) => isTransient(result),
    },
    actions: {
      forgetJob: () => ({ job: undefined, jobChecks: 0 }),
      noteJob: ({ result }) => ({ job: result }),
      countJobCheck: ({ context }) => ({ jobChecks: context.jobChecks + 1 }),
    },
    delays: { jobInterval: every },
    actors: { checkJob: ({ signal, context }) => check({ signal }, context.job) },
  })
}
