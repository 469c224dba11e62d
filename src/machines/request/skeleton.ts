import type { AnyStateMachine } from 'xstate'
import { adopt, type HandleInput } from './effects/Driver'
import { args } from './features/args'
import { attempt, withAttempt } from './features/attempt'
import { calls } from './features/calls'
import { cancellation } from './features/cancellation'
import { data } from './features/data'
import { freshness, reloadIfNeeded } from './features/freshness'
import { optimistic } from './features/optimistic'
import { polling } from './features/polling'
import { retry } from './features/retry'
import { surroundings } from './features/surroundings'

// A child state's handler wins over its parent's. `settling`, `starting` and `failing` are junctions: the chart passes
// through them and never rests there. Each feature's file holds its transitions, guards, actions and delays. Actions
// write to a copy of the context (setup.ts), and a name with `~` is private, so no extension's name can clash with it.
const createReadMachine = () =>
  withAttempt.createMachine({
    id: 'request',
    context: ({ input, self }) => adopt(input as HandleInput, self),
    initial: 'idle',
    on: {
      ...calls.anywhere,
      ...args.anywhere,
      ...freshness.anywhere,
      ...cancellation.anywhere,
      ...data.anywhere,
      ...optimistic.anywhere,
      ...surroundings.anywhere,
    },
    states: {
      idle: {
        meta: { status: 'idle', phase: 'none' },
        always: [
          { guard: 'isDetachedRead', target: 'detached' },
          { guard: 'hasSucceeded', target: 'settled.success' },
        ],
      },
      // A call waits for its debounce or throttle.
      delayed: { meta: { status: 'pending', phase: 'delayed' } },
      active: {
        initial: 'running',
        on: {
          ...calls.whileActive,
          ...freshness.whileActive,
          ...cancellation.whileActive,
        },
        states: {
          starting: retry.starting,
          running: attempt.running,
          streaming: attempt.streaming,
          failing: retry.failing,
          backoff: retry.backoff,
          paused: retry.paused,
          awaitingLayers: optimistic.awaitingLayers,
        },
      },
      // No run is under way: start what waits, or come to rest.
      settling: {
        always: [
          { guard: 'isDetachedRead', target: 'detached' },
          { guard: 'hasQueuedCall', target: 'active.starting', actions: 'startQueuedCall' },
          { guard: 'hasDelayedCall', target: 'delayed' },
          reloadIfNeeded,
          { guard: 'hasSucceeded', target: 'settled.success' },
          { guard: 'hasFailed', target: 'settled.error' },
          { guard: 'wasCancelled', target: 'settled.cancelled' },
          { target: 'idle' },
        ],
      },
      // A read that polls rests in `polling`, whatever its status. A failed poll leaves status `success`, with `lastError`.
      settled: {
        initial: 'success',
        always: reloadIfNeeded,
        on: { ...polling.whileSettled, ...freshness.whileSettled },
        states: {
          success: { meta: { status: 'success', phase: 'none' } },
          error: { meta: { status: 'error', phase: 'none' } },
          cancelled: { meta: { status: 'cancelled', phase: 'none' } },
          polling: polling.state,
        },
      },
      // A read whose component is unmounted, or hidden by React. It runs nothing, and remembers if it needs a reload.
      detached: { meta: { phase: 'none' }, on: { ...args.whileDetached, ...cancellation.whileDetached } },
    },
  })

/** All the states, with the transitions that a plain read can take. machine.ts adds those of writes and entries. */
export const readMachine: AnyStateMachine = /* @__PURE__ */ createReadMachine()
