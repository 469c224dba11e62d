import { assign, createMachine, type AnyStateMachine } from 'xstate'
import { checkAmount } from '../../policies/checkAmount'
import type { BreakerContext, BreakerInput, BreakerMachine } from './types'

type Scope = { context: BreakerContext; event: { type: string; openCount?: number } }

/** An attempt that began before the breaker last opened says nothing about the service now. */
const isCurrent = ({ context, event }: Scope): boolean => (event.openCount ?? context.openCount) === context.openCount

function contextFor({ input = {} }: { input?: BreakerInput }): BreakerContext {
  return {
    threshold: checkAmount('threshold', input.threshold) ?? 5,
    cooldown: checkAmount('cooldown', input.cooldown) ?? 30_000,
    now: input.now ?? (() => Date.now()),
    failures: 0,
    openCount: 0,
    probeAt: undefined,
  }
}

function createBreakerMachine(): AnyStateMachine {
  return createMachine(
    {
      id: 'breaker',
      types: {} as { context: BreakerContext; events: Scope['event']; input: BreakerInput },
      context: contextFor,
      initial: 'closed',
      states: {
        closed: {
          entry: 'clearFailures',
          on: {
            'attempt.succeed': { guard: 'isCurrent', actions: 'clearFailures' },
            'attempt.fail': [
              { guard: 'reachesThreshold', target: 'open', actions: 'countFailure' },
              { guard: 'isCurrent', actions: 'countFailure' },
            ],
          },
        },
        open: {
          entry: 'startCooldown',
          after: { cooldown: 'halfOpen' },
          // A retry that waited out the cooldown may come just before this state's own timer.
          on: { 'probe.start': 'halfOpen.probing' },
        },
        halfOpen: {
          initial: 'ready',
          states: {
            ready: { on: { 'probe.start': 'probing' } },
            probing: {
              on: {
                'attempt.succeed': { guard: 'isCurrent', target: '#breaker.closed' },
                'attempt.fail': { guard: 'isCurrent', target: '#breaker.open', actions: 'countFailure' },
                'attempt.abandon': { guard: 'isCurrent', target: 'ready' },
              },
            },
          },
        },
      },
    },
    {
      actions: {
        clearFailures: assign({ failures: 0 }),
        countFailure: assign(({ context }) => ({ failures: context.failures + 1 })),
        startCooldown: assign(({ context }) => ({
          openCount: context.openCount + 1,
          probeAt: context.now() + context.cooldown,
        })),
      },
      guards: {
        isCurrent,
        reachesThreshold: (scope: Scope) => isCurrent(scope) && scope.context.failures + 1 >= scope.context.threshold,
      },
      delays: { cooldown: ({ context }: Scope) => context.cooldown },
    },
  )
}

/**
 * The statechart that `createCircuitBreaker` runs: `closed`, `open` and `halfOpen`. It also runs by itself.
 *
 * @example
 * const actor = createActor(breakerMachine, { input: { threshold: 1 } }).start()
 * actor.send({ type: 'attempt.fail' })
 * actor.getSnapshot().matches('open') // true
 */
export const breakerMachine: BreakerMachine = /* @__PURE__ */ createBreakerMachine() as BreakerMachine
