/** Fails an attempt that a circuit breaker did not let through. The task was not called. */
export class CircuitOpenError extends Error {
  override readonly name = 'CircuitOpenError'
  /** The rest of the cooldown, in ms. It is 0 while another attempt probes the service. */
  readonly retryAfter: number

  constructor(retryAfter: number) {
    super('The circuit breaker is open after repeated failures, so the task was not called. Try again later.')
    this.retryAfter = retryAfter
  }
}
