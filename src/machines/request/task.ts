/** Receives the values of a {@link Source}. */
export interface Observer<V> {
  next(value: V): void
  error(error: unknown): void
  complete(): void
}

/** Anything that can be subscribed to as an observable can: an RxJS subject, an XState actor, a store. */
export interface Source<V> {
  subscribe(observer: Observer<V>): { unsubscribe(): void }
}

/** The first argument of every task. */
export interface TaskContext {
  /** One per attempt. Aborted on cancel, supersede and timeout, and when a read fails; not after success. */
  readonly signal: AbortSignal
  /** The number of this attempt, from 1. */
  readonly attempt: number
  /** The same for all attempts of a run, unless an extension replaces the args. It can be an idempotency key. */
  readonly runId: string
  /** With an extended `machine`: its context, as it was when this attempt began. */
  readonly extension?: Readonly<Record<string, unknown>>
  /** Sets the state's `progress`. */
  progress(this: void, value: number): void
  /** Resolves with the source's newest value, or waits for its first. On a read, a later value runs the task again. */
  observe<V>(this: void, source: Source<V> | (Source<V> & { subscribe(next: (value: V) => void): unknown })): Promise<V>
}

/** What a task may return: a value, a promise of one, or a stream of them. */
export type TaskResult<T> = T | PromiseLike<T> | AsyncIterable<T>

/** The user's function. Its context always comes first, so wrap a plain function: `(_, id) => getUser(id)`. */
export type Task<T, A extends unknown[] = []> = (context: TaskContext, ...args: A) => TaskResult<T>

/** `A`, where it is not inferred from. `NoInfer` does not work on a rest parameter. */
export type Given<A> = [A][A extends unknown ? 0 : never]

/** A task that takes `A`, but is not where `A` is inferred from. */
export type TaskOf<T, A extends unknown[]> = (context: TaskContext, ...args: Given<A>) => TaskResult<T>

/**
 * The default of a type parameter. TypeScript checks annotated callbacks against the default before it has looked at
 * an inline task, so it must fit them all. The task always gives an inference, so this never reaches a user.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Uninferred = any
