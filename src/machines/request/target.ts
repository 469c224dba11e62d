/** What `invalidates` can name: a read's result or handle, a resource key, or a whole resource. */
export interface Invalidatable {
  /** Not for apps. `cache` is the one that the write's provider holds, if any. */
  readonly '~port': (cache: unknown) => unknown
}

/** What `patch` can put a layer on: a hook's result, a handle or a resource key, with data of type `T`. */
export interface Target<T> extends Invalidatable {
  /** Not for apps: it carries the type, and has no value. */
  readonly '~data'?: (data: T) => T
}

/**
 * Puts a layer on other data. When the write succeeds with `result`, `confirm` takes the place of `update`.
 * Both may run many times, so they must be pure.
 */
export type Patch<R> = <T>(
  target: Target<T>,
  update: (data: NoInfer<T>) => NoInfer<T>,
  confirm?: (data: NoInfer<T>, result: R) => NoInfer<T>,
) => void
