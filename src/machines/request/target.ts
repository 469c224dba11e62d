/** What `invalidates` can name: a read's result or handle, a resource key, a selection or a whole resource. */
export interface Invalidatable {
  /** Not for apps. `cache` is the one that the write's provider holds, if any. */
  readonly '~port': (cache: unknown) => unknown
}

/** What `patch` can put a layer on: a hook's result, a handle or a resource key, with data of type `T`. */
export interface Target<T> extends Invalidatable {
  /** Not for apps: it carries the type, and has no value. */
  readonly '~data'?: (data: T) => T
}

/** A selection or a whole resource: many entries, each with args of type `A`. */
export interface ManyTargets<T, A extends unknown[]> extends Target<T> {
  /** Not for apps: it carries the type, and has no value. */
  readonly '~args'?: A
}

/**
 * Puts a layer on other data. When the write succeeds with `result`, `confirm` takes the place of `update`.
 * Both may run many times, so they must be pure. For a selection or a resource, each entry's args follow.
 */
export type Patch<R = unknown> = <T, A extends unknown[] = []>(
  target: ManyTargets<T, A>,
  update: NoInfer<(data: T, ...args: A) => T>,
  confirm?: NoInfer<(data: T, result: R, ...args: A) => T>,
) => void
