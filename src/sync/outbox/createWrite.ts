import { checkConfig } from '../../machines/request/checkConfig'
import type { Config } from '../../machines/request/context'
import type { Given, Task, Uninferred } from '../../machines/request/task'
import type { Callbacks, Chart, RequestMachine, WriteOptions } from '../../machines/request/types'
import { rejectOption } from '../../policies/checkAmount'

/** The options of `createWrite`. By default, all that `isTransient` accepts is retried without limit. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an interface keeps its name in users' declarations
export interface StoredWriteOptions<
  T = unknown,
  A extends unknown[] = unknown[],
  M extends Chart = RequestMachine,
> extends Pick<
  WriteOptions<T, A, M>,
  'retry' | 'timeout' | 'breaker' | 'machine' | 'meta' | 'patches' | 'invalidates' | keyof Callbacks<T, A>
> {}

/** One call of a write, for `outbox.run`. Making it sends nothing. */
export interface WriteCall<T = unknown, A extends unknown[] = unknown[]> {
  /** The name of the write. */
  readonly name: string
  readonly args: A
  /** Not for apps: it carries the type, and has no value. */
  readonly '~result'?: T
}

/** Any write that `createWrite` has made. */
export interface AnyWrite {
  readonly name: string
  /** Not for apps: its task and options. */
  readonly '~config': unknown
}

/** A write whose calls can be stored. */
export interface Write<T, A extends unknown[] = unknown[]> extends AnyWrite {
  (...args: A): WriteCall<T, A>
}

/**
 * Defines a write for an outbox. Stored calls find it by its name, so keep the name from one release to the next.
 *
 * @example
 * const rename = createWrite('rename', ({ signal, runId }, id: number, title: string) => api.rename(id, title, runId, signal))
 * outbox.run(rename(7, 'Fern'))
 */
export function createWrite<T = Uninferred, A extends unknown[] = Uninferred, M extends Chart = RequestMachine>(
  name: string,
  task: Task<T, A>,
  options?: StoredWriteOptions<NoInfer<T>, Given<A>, M>,
): Write<T, A>
export function createWrite(name: string, task: Config['task'], options: object = {}): unknown {
  const config = { task, options }
  if (typeof name !== 'string' || !name) rejectOption('name', 'a string that identifies the write', name)
  checkConfig('write', config)
  const write = (...args: unknown[]): WriteCall => ({ name, args })
  return Object.assign(Object.defineProperty(write, 'name', { value: name }), { '~config': config })
}
