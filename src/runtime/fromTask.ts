import { fromPromise, type AnyActor, type PromiseActorLogic } from 'xstate'
import type { Environment } from '../environment/Environment'
import type { Config } from '../machines/request/context'
import { requestCharts } from '../machines/request/fastPath'
import type { Chart, Callbacks, WriteOptions } from '../machines/request/types'
import type { Task } from '../machines/request/task'
import { rejectOption } from '../policies/checkAmount'
import { configure } from './defaults'
import { dispose, Handle } from './Handle'
import type { CacheOption } from './Registry'

type SingleRunOption =
  | 'retry'
  | 'timeout'
  | 'waitForOnline'
  | 'breaker'
  | 'patches'
  | 'invalidates'
  | 'label'
  | 'meta'
  | 'machine'
  | 'inspect'
  | 'environment'

/** The options of `fromTask`: those of a write that mean something for a single run. */
export type TaskLogicOptions<T = unknown, A extends unknown[] = unknown[]> = Pick<
  WriteOptions<T, A, Chart>,
  SingleRunOption | keyof Callbacks<T, A>
> &
  CacheOption

/**
 * Actor logic that runs a task once, with its retries and timeout, for a machine of your own to `invoke`.
 * Its `input` is the array of args. Leaving the invoking state aborts the attempt and ends the retries.
 *
 * @example
 * const machine = setup({ actors: { charge: fromTask(chargeCard, { retry: 2, timeout: 5000 }) } }).createMachine({
 *   initial: 'paying',
 *   states: { paying: { invoke: { src: 'charge', input: [42], onDone: 'paid', onError: 'failed' } }, paid: {}, failed: {} },
 * })
 */
export function fromTask<T = unknown, A extends unknown[] = []>(
  task: Task<T, A>,
  options?: TaskLogicOptions<NoInfer<T>, [A][A extends unknown ? 0 : never]>,
): PromiseActorLogic<T, [] extends A ? Readonly<A> | undefined : Readonly<A>>
export function fromTask(task: Config['task'], given: object = {}): unknown {
  const { cache, config } = configure('write', { task, options: given })
  const { options } = config

  return fromPromise(async ({ input: args = [], signal, self }) => {
    if (!Array.isArray(args)) rejectOption('input', "an array of the task's arguments", args)
    const environment = options.environment ?? timersOf(self as AnyActor)
    // A root actor, because a child's waits would bypass `environment`, and a long one would fire at once.
    const handle = new Handle(
      requestCharts,
      'write',
      { task, options: { ...options, environment } },
      { notify() {} },
      { cache, inspectors: [] },
    )
    signal.addEventListener('abort', () => dispose(handle))
    try {
      return await new Promise((resolve, reject) => {
        handle.send({ type: 'run', args: args as unknown[], waiter: { resolve, reject } })
      })
    } finally {
      dispose(handle)
    }
  })
}

function timersOf({ clock }: AnyActor): Partial<Environment> {
  return { setTimeout: (callback, ms) => clock.setTimeout(callback, ms), clearTimeout: (id) => clock.clearTimeout(id) }
}
