import { CancelledError } from '../../../errors/classes'
import { explain } from '../../../errors/explain'
import { guarded } from '../../../errors/guarded'
import { isEqual } from '../../../policies/isEqual'
import type { RequestContext } from '../context'
import type { Source } from '../task'

interface Observation {
  /** The newest value, or the wait for the first. */
  value: Promise<unknown>
  release(): void
}

/** The sources that a request's task has observed with one set of args. */
export class Observations {
  readonly #bySource = new Map<Source<unknown>, Observation>()
  readonly #onNext: () => void

  constructor(
    readonly args: unknown[],
    onNext: () => void,
  ) {
    this.#onNext = onNext
  }

  newest(source: Source<unknown>): Promise<unknown> {
    const observation = this.#bySource.get(source) ?? subscribe(source, this.#onNext)
    this.#bySource.set(source, observation)
    return observation.value.catch((error: unknown) => {
      // An attempt has now seen the failure, so the next one subscribes again.
      if (this.#bySource.get(source) === observation) this.#bySource.delete(source)
      observation.release()
      throw error
    })
  }

  /** An attempt for the old args may have subscribed after they changed. */
  areOutdated({ args, run }: RequestContext): boolean {
    return !isEqual(this.args, args) && !isEqual(this.args, run?.call.args)
  }

  release(): void {
    this.#bySource.forEach((observation) => observation.release())
    this.#bySource.clear()
  }
}

function subscribe(source: Source<unknown>, onNext: () => void): Observation {
  let first: { resolve(value: unknown): void; reject(error: unknown): void } | undefined
  let subscription: { unsubscribe(): void } | undefined = undefined
  let isReleased = false
  const observation: Observation = {
    value: handled(new Promise((resolve, reject) => (first = { resolve, reject }))),
    release() {
      if (isReleased) return
      isReleased = true
      first?.reject(new CancelledError('cancelled'))
      guarded('unsubscribe', () => subscription?.unsubscribe())
    },
  }
  const receive = (value: Promise<unknown>): void => {
    if (isReleased) return
    const waiting = first
    first = undefined
    observation.value = value
    // Values that a source replays while it is being subscribed to are not new.
    if (waiting) waiting.resolve(value)
    else if (subscription) onNext()
  }
  subscription = source.subscribe({
    next: (value) => receive(Promise.resolve(value)),
    error: (error) => receive(handled(Promise.reject(error))),
    complete: () => first?.reject(new Error(explain('Empty source'))),
  })
  // An XState actor tells a new subscriber nothing until it changes.
  const { getSnapshot } = source as { getSnapshot?(): unknown }
  if (first && getSnapshot) receive(Promise.resolve(getSnapshot.call(source)))
  return observation
}

/** A task that has moved on leaves these promises with nobody to catch them. */
export function handled<V>(promise: Promise<V>): Promise<V> {
  promise.catch(() => {})
  return promise
}
