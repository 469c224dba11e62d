import { randomId } from '../../../environment/host'
import type { Source, TaskContext } from '../task'
import type { Attempt } from './Attempt'
import { observe } from './Observations'

/** What a task is called with. */
export class AttemptContext implements TaskContext {
  declare readonly signal: AbortSignal
  declare readonly runId: string
  declare readonly attempt: number
  declare readonly progress: TaskContext['progress']
  declare readonly observe: TaskContext['observe']
  readonly #attempt: Attempt

  constructor(attempt: Attempt) {
    this.#attempt = attempt
    this.attempt = attempt.number
    this.progress = (value) => attempt.report({ type: 'attempt.progress', value })
    this.observe = <V>(source: Source<V>) => observe(attempt, source)
    // Own getters: lazy, and yet `{ ...context }` keeps them.
    Object.defineProperty(this, 'signal', signal)
    Object.defineProperty(this, 'runId', runId)
  }

  static attemptOf(context: AttemptContext): Attempt {
    return context.#attempt
  }

  toString(): never {
    throw new TypeError('The first argument of a task is its context. Wrap the function: (_, id) => getUser(id).')
  }

  toJSON(): never {
    return this.toString()
  }
}

const signal: PropertyDescriptor = {
  enumerable: true,
  get(this: AttemptContext) {
    return AttemptContext.attemptOf(this).signal
  },
}

const runId: PropertyDescriptor = {
  enumerable: true,
  get(this: AttemptContext) {
    return (AttemptContext.attemptOf(this).call.runId ??= randomId())
  },
}
