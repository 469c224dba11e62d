import { CancelledError } from '../../errors/classes'
import type { Kind } from '../../machines/request/context'
import type { AsyncProps } from './optionTypes'

/** One `start` action, and the `promise` that the state shows for it. */
export class Run<T> {
  readonly promise: Promise<T>
  resolve!: (data: T | Promise<T>) => void
  reject!: (error: unknown) => void
  /** What the user's function last returned. */
  attempt?: Promise<T>

  constructor(
    readonly kind: Kind,
    /** Of the moment at which it was started. */
    readonly props: AsyncProps<T>,
  ) {
    this.promise = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }))
    this.promise.catch(() => {})
  }

  /** Its result no longer counts, but whoever chained on `promise` still hears what became of the call. */
  abandon(): void {
    if (this.attempt) this.resolve(this.attempt)
    else this.reject(new CancelledError('cancelled'))
  }
}
