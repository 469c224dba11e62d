import { randomId } from '../../../environment/host'
import { endTick } from '../../../environment/tick'
import { CancelledError, type CancelReason } from '../../../errors/classes'
import { explain } from '../../../errors/explain'
import { guarded } from '../../../errors/guarded'
import { asyncIteratorOf, isAsyncIterable, isThenable } from '../../../policies/kinds'
import { runOf, type Call, type Effects, type RequestContext, type Revision } from '../context'
import type { AttemptReport } from '../events'
import type { Source, TaskContext } from '../task'
import type { BreakerTicket } from '../types'

/** Values in a row before the host gets a turn. A producer that is always ready would otherwise starve rendering. */
const BURST = 32

/** The seam for devtools: an attempt waits for the promise that this returns, and fails if it rejects. */
export type Gate = (attempt: Pick<Attempt, 'args' | 'number' | 'signal'>) => Promise<void> | undefined

/** What an attempt needs of its driver. */
interface AttemptOwner extends Effects {
  attempt: Attempt | undefined
  readonly gate?: Gate
  observe(source: Source<unknown>, attempt: Attempt): Promise<unknown>
}

/** One call of the task. It reports to the chart until it ends or is aborted, and is silent from then on. */
export class Attempt {
  /** Lets go of a stream, or aborts a controller of the task's own. */
  onAbort?: () => void
  #controller?: AbortController
  #abortedFor?: CancelReason | Error
  #ticket?: BreakerTicket
  readonly driver: AttemptOwner
  readonly call: Call
  /** The call, or the revision of its args. Each has a `runId` of its own. */
  readonly sent: Revision
  readonly number: number
  readonly extension: object | undefined
  readonly #id: number

  constructor(driver: AttemptOwner, context: RequestContext, id: number) {
    const { call, revision = call } = runOf(context)
    this.driver = driver
    this.call = call
    this.sent = revision
    this.number = context.attempt
    this.extension = context.extension
    this.#id = id
  }

  get args(): unknown[] {
    return (this.sent === this.call && this.driver.config.newestArgs) || this.sent.args
  }

  get isLive(): boolean {
    return this.driver.attempt === this
  }

  /** Made when it is first read: many tasks never do, and a controller is costly. */
  get signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController()
      this.#abortSignal()
    }
    return this.#controller.signal
  }

  start(): void {
    const { driver, call } = this
    try {
      this.#ticket = (call.config ?? driver.config).options.breaker?.['~gate'].admit()
      const opened = driver.gate?.(this)
      if (!opened) return this.#callTask()
      opened.then(() => this.isLive && this.#callTask()).catch((error: unknown) => this.#reject(error))
    } catch (error) {
      this.#reject(error)
    }
  }

  abort(reason: CancelReason | Error): void {
    this.driver.attempt = undefined
    this.#abortedFor = reason
    if (typeof reason === 'string') this.#ticket?.abandon()
    else this.#ticket?.fail(reason)
    this.#abortSignal()
    this.onAbort?.()
  }

  report(report: AttemptReport): void {
    if (!this.isLive) return
    const { type } = report
    if (type === 'attempt.reject') this.#ticket?.fail(report.error)
    else if (type !== 'attempt.progress') this.#ticket?.succeed()
    if (type !== 'attempt.progress' && type !== 'attempt.yield') this.driver.attempt = undefined
    this.driver.send({ ...report, attemptId: this.#id })
  }

  #reject(error: unknown): void {
    if (!this.isLive) return
    this.report({ type: 'attempt.reject', error })
    // The other requests of a read that has failed are of no use. Those of a write may be half done, and go on.
    if (this.driver.writes) return
    this.#abortedFor = 'cancelled'
    this.#abortSignal()
  }

  #callTask(): void {
    const { driver, call } = this
    if (driver.writes) endTick()
    const task = call.task ?? (call.config ?? driver.config).task
    const result = task(new AttemptContext(this), ...this.args)
    const resolve = (value: unknown): void => this.report({ type: 'attempt.resolve', value })
    if (isAsyncIterable(result)) this.pump(result).catch((error: unknown) => this.#reject(error))
    else if (!isThenable(result)) resolve(result)
    else Promise.resolve(result).then(resolve, (error: unknown) => this.#reject(error))
  }

  /** Reports each value of a stream, until it ends or the attempt is aborted. */
  async pump(stream: AsyncIterable<unknown>): Promise<void> {
    const { environment } = this.driver
    const iterator = asyncIteratorOf(stream)
    let pause: unknown
    this.onAbort = () => {
      if (pause) environment.clearTimeout(pause)
      // A stream that ends by throwing its own abort reason has nothing to report.
      guarded("A stream's return", () => void Promise.resolve(iterator.return?.()).catch(() => {}))
    }
    for (let count = 1; this.isLive; count++) {
      const { done, value } = await iterator.next()
      this.report(done ? { type: 'attempt.complete' } : { type: 'attempt.yield', value })
      if (count % BURST || !this.isLive) continue
      // A hidden tab fires about one timer a second, but does not hold back messages.
      const channel = globalThis.MessageChannel && new MessageChannel()
      await new Promise<void>((resume) => {
        pause = environment.setTimeout(resume, 0)
        if (channel) channel.port1.onmessage = () => resume()
        channel?.port2.postMessage(0)
      })
      channel?.port1.close()
      environment.clearTimeout(pause)
    }
  }

  #abortSignal(): void {
    const reason = this.#abortedFor
    if (reason) this.#controller?.abort(typeof reason === 'string' ? new CancelledError(reason) : reason)
  }
}

/** What a task is called with. */
export class AttemptContext implements TaskContext {
  declare readonly signal: AbortSignal
  declare readonly runId: string
  declare readonly extension: TaskContext['extension']
  readonly attempt: number
  readonly progress: TaskContext['progress']
  readonly observe: TaskContext['observe']
  readonly #attempt: Attempt

  constructor(attempt: Attempt) {
    this.#attempt = attempt
    this.attempt = attempt.number
    this.progress = (value) => attempt.report({ type: 'attempt.progress', value })
    this.observe = <V>(source: Source<V>) => attempt.driver.observe(source, attempt) as Promise<V>
    if (attempt.extension) this.extension = attempt.extension as TaskContext['extension']
    // Own getters: lazy, and yet `{ ...context }` keeps them.
    Object.defineProperty(this, 'signal', signal)
    Object.defineProperty(this, 'runId', runId)
  }

  static attemptOf(context: AttemptContext): Attempt {
    return context.#attempt
  }

  toString(): never {
    throw new TypeError(explain('Context as an argument'))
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
    return (AttemptContext.attemptOf(this).sent.runId ??= randomId())
  },
}
