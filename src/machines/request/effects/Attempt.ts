import { endTick } from '../../../environment/tick'
import { CancelledError, type CancelReason } from '../../../errors/classes'
import { isAsyncIterable, isThenable } from '../../../policies/kinds'
import type { Call } from '../context'
import type { AttemptReport } from '../events'
import type { BreakerTicket } from '../options'
import { AttemptContext } from './AttemptContext'
import type { Driver } from './Driver'
import { pumpStream } from './pumpStream'

/** One call of the task. It reports to the chart until it ends or is aborted, and is silent from then on. */
export class Attempt {
  declare readonly driver: Driver
  declare readonly call: Call
  declare readonly number: number
  /** Lets go of a stream. */
  declare onAbort?: () => void
  declare private readonly id: number
  declare private controller?: AbortController
  declare private abortedFor?: CancelReason | Error
  declare private ticket: BreakerTicket | undefined

  constructor(driver: Driver, call: Call, id: number, number: number) {
    this.driver = driver
    this.call = call
    this.id = id
    this.number = number
    this.ticket = undefined
  }

  get isLive(): boolean {
    return this.driver.attempt === this
  }

  /** Made when it is first read: many tasks never do, and a controller is costly. */
  get signal(): AbortSignal {
    if (!this.controller) {
      this.controller = new AbortController()
      this.abortSignal()
    }
    return this.controller.signal
  }

  start(): void {
    const { driver, call, number } = this
    driver.attempt = this
    try {
      this.ticket = driver.configOf(call).options.breaker?.['~gate'].admit()
      const opened = driver.gate?.({ args: call.args, number, signal: this.signal })
      if (!opened) return this.callTask()
      opened.then(() => this.isLive && this.callTask()).catch((error: unknown) => this.reject(error))
    } catch (error) {
      this.reject(error)
    }
  }

  abort(reason: CancelReason | Error): void {
    this.driver.attempt = undefined
    this.abortedFor = reason
    if (typeof reason === 'string') this.ticket?.abandon()
    else this.ticket?.fail(reason)
    this.abortSignal()
    this.onAbort?.()
  }

  report(report: AttemptReport): void {
    if (!this.isLive) return
    const { type } = report
    if (type === 'attempt.reject') this.ticket?.fail(report.error)
    else if (type !== 'attempt.progress') this.ticket?.succeed()
    if (type !== 'attempt.progress' && type !== 'attempt.yield') this.driver.attempt = undefined
    this.driver.send({ ...report, attemptId: this.id })
  }

  reject(error: unknown): void {
    this.report({ type: 'attempt.reject', error })
  }

  private callTask(): void {
    const { driver, call } = this
    if (driver.kind === 'write') endTick()
    const task = call.pageTask ?? driver.configOf(call).task
    const result = task(new AttemptContext(this), ...call.args)
    const resolve = (value: unknown): void => this.report({ type: 'attempt.resolve', value })
    if (isAsyncIterable(result)) void pumpStream(result, this)
    else if (!isThenable(result)) resolve(result)
    else Promise.resolve(result).then(resolve, (error: unknown) => this.reject(error))
  }

  private abortSignal(): void {
    const reason = this.abortedFor
    if (reason) this.controller?.abort(typeof reason === 'string' ? new CancelledError(reason) : reason)
  }
}
