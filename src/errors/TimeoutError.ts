/** Fails an attempt that took longer than the `timeout` option allows. */
export class TimeoutError extends Error {
  override readonly name = 'TimeoutError'

  constructor(timeout: number) {
    super(`The attempt took longer than ${timeout} ms. Raise the "timeout" option, or set "retry".`)
  }
}
