import type { TaskContext } from '../machines/request/task'
import { settlePromises } from './settlePromises'

/** One call of a test task, for the test to settle. */
export interface TestCall<T, A extends unknown[]> extends Pick<
  TaskContext,
  'signal' | 'attempt' | 'runId' | 'progress'
> {
  readonly args: A
  /** Await the result to see the state that follows. */
  resolve(this: void, value: T): Promise<void>
  /** Await the result to see the state that follows. */
  reject(this: void, error: unknown): Promise<void>
}

/** A task that does nothing until the test settles one of its `calls`. */
export interface TestTask<T, A extends unknown[]> {
  (context: TaskContext, ...args: A): Promise<T>
  /** One for each attempt, oldest first. */
  readonly calls: readonly TestCall<T, A>[]
}

/**
 * Makes a task whose calls the test settles.
 *
 * @example
 * const task = createTestTask<string>()
 * const read = createRead(task, [])
 * await task.calls[0].resolve('done')
 */
export function createTestTask<T = unknown, A extends unknown[] = unknown[]>(): TestTask<T, A> {
  const calls: TestCall<T, A>[] = []
  const testTask = ({ signal, attempt, runId, progress }: TaskContext, ...args: A): Promise<T> =>
    new Promise((resolve, reject) => {
      calls.push({ args, signal, attempt, runId, progress, resolve: andSettle(resolve), reject: andSettle(reject) })
    })
  return Object.assign(testTask, { calls })
}

function andSettle<V>(settle: (value: V) => void): (value: V) => Promise<void> {
  return (value) => {
    settle(value)
    return settlePromises()
  }
}
