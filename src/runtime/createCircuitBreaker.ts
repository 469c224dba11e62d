import { createActor, type ActorRefFromLogic } from 'xstate'
import type { Environment } from '../environment/Environment'
import { resolveEnvironment } from '../environment/resolveEnvironment'
import { CircuitOpenError, hasName, isCancelled } from '../errors/classes'
import { breakerMachine } from '../machines/breaker/breakerMachine'
import type { BreakerInput, BreakerMachine } from '../machines/breaker/types'
import type { BreakerTicket, CircuitBreaker as BreakerOption } from '../machines/request/types'
import { checkAmount, rejectOption } from '../policies/checkAmount'
import { isRetriedByDefault } from '../policies/retry'

/** The options of `createCircuitBreaker`. */
export interface CircuitBreakerOptions extends Omit<BreakerInput, 'now'> {
  /** Replaces the clock. Give it the one that the requests have. */
  environment?: Partial<Environment>
}

/** A value for the `breaker` option, which any number of call sites may share. */
export interface CircuitBreaker extends BreakerOption {
  /** The XState actor, for `useSelector`: it is `closed`, `open` or `halfOpen`. */
  readonly actor: ActorRefFromLogic<BreakerMachine>
}

/** Nothing waits for a cooldown but a retry or a poll, which has its own timer, so it need not keep Node running. */
const idleClock: Partial<Environment> = {
  setTimeout(callback, ms) {
    const timer = setTimeout(callback, ms)
    ;(timer as { unref?(): void }).unref?.()
    return timer
  },
}

const blamesService = (error: unknown): boolean =>
  isRetriedByDefault(error) && !isCancelled(error) && !hasName(error, 'AbortError')

/**
 * Stops calling a service that keeps failing. After `threshold` failed attempts in a row, attempts fail at once with
 * `CircuitOpenError`. After `cooldown` ms, one attempt gets through, and its success closes the breaker.
 *
 * @example
 * const breaker = createCircuitBreaker({ threshold: 3, cooldown: 10_000 })
 * const prices = useAsync(loadPrices, [], { breaker, poll: 2000 })
 */
export function createCircuitBreaker(options: CircuitBreakerOptions = {}): CircuitBreaker {
  if (typeof options !== 'object' || !options) rejectOption('options', 'an object', options)
  const { threshold, cooldown, environment } = options
  const { now } = resolveEnvironment(environment)
  const clock = resolveEnvironment(environment?.setTimeout ? environment : idleClock)
  // XState would turn a throw into a failed actor, and report it later.
  const input = { threshold: checkAmount('threshold', threshold), cooldown: checkAmount('cooldown', cooldown), now }
  const actor = createActor(breakerMachine, { id: 'breaker', input, clock }).start()
  /** Where the probe set out from. An event sent from one of the actor's listeners is taken only afterwards. */
  let probedFrom: unknown

  function refusal(): CircuitOpenError | undefined {
    const snapshot = actor.getSnapshot()
    if (snapshot === probedFrom || snapshot.matches({ halfOpen: 'probing' })) return new CircuitOpenError(0)
    // The clock may have been set back, so a wait is never longer than one cooldown.
    const { cooldown, probeAt = 0 } = snapshot.context
    const wait = snapshot.value === 'open' ? Math.min(cooldown, probeAt - now()) : 0
    return wait > 0 ? new CircuitOpenError(wait) : undefined
  }

  function admit(): BreakerTicket {
    const error = refusal()
    if (error) throw error
    const snapshot = actor.getSnapshot()
    const { openCount } = snapshot.context
    if (snapshot.value !== 'closed') {
      probedFrom = snapshot
      actor.send({ type: 'probe.start' })
    }
    let hasSucceeded = false
    return {
      succeed() {
        // A stream reports each of its values, and must not hide the failures of other call sites with them.
        if (!hasSucceeded) actor.send({ type: 'attempt.succeed', openCount })
        hasSucceeded = true
      },
      fail: (failure) => actor.send({ type: blamesService(failure) ? 'attempt.fail' : 'attempt.abandon', openCount }),
      abandon: () => actor.send({ type: 'attempt.abandon', openCount }),
    }
  }

  return { actor, '~gate': { refusal, admit } }
}
