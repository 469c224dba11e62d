import { assign, createMachine, type AnyStateMachine } from 'xstate'
import { backoffDelay } from '../../policies/retry'

/** A store that has not opened after this many ms counts as blocked. */
const PATIENCE = 5000

export interface OutboxContext {
  isOnline: boolean
  /** The place in the store of the first call that this tab can send. */
  next?: number
  /** That of the call that it is sending. */
  current?: number
  /** How often in a row the store could not be loaded. */
  failures: number
  /** It leads the devtools to the calls. */
  readonly outbox?: unknown
}

export type OutboxEvent =
  | { type: 'calls.change'; next?: number }
  | { type: 'online' | 'offline' | 'turn.gain' | 'turn.lose' | 'store.load' | 'store.read' | 'stop' }
  /** The store has failed, or does not hold what this tab believes. */
  | { type: 'store.doubt' }

type Scope = { context: OutboxContext }

/** The actions that a runner provides. */
export type OutboxEffects = Record<
  'loadAll' | 'abandonOpening' | 'readNew' | 'requestTurn' | 'releaseTurn' | 'startRun' | 'endRun' | 'close',
  (scope: Scope) => void
>

const canSend = ({ context }: Scope): boolean => context.isOnline && context.next !== undefined
const isHeldOffline = ({ context }: Scope): boolean => !context.isOnline && context.next !== undefined

function createOutboxMachine(): AnyStateMachine {
  return createMachine(
    {
      id: 'outbox',
      types: {} as { context: OutboxContext; events: OutboxEvent; input: Pick<OutboxContext, 'isOnline' | 'outbox'> },
      context: ({ input }) => ({ ...input, failures: 0 }),
      initial: 'loading',
      on: {
        'calls.change': { actions: 'setNext' },
        online: { actions: 'setOnline' },
        offline: { actions: 'setOnline' },
        'store.doubt': '.recovering',
        stop: '.stopped',
      },
      states: {
        loading: {
          entry: 'loadAll',
          after: { patience: { actions: 'abandonOpening' } },
          on: {
            'store.load': { target: 'idle', actions: 'clearFailures' },
            'store.doubt': { target: 'recovering', actions: 'countFailure' },
          },
        },
        // Another tab may just have ended a call, and this wait also gives its message the time to arrive.
        recovering: { after: { backoff: 'loading' }, on: { 'store.doubt': {} } },
        idle: {
          always: [
            { guard: 'canSend', target: 'active' },
            { guard: 'isHeldOffline', target: 'offline' },
          ],
        },
        offline: { always: { guard: 'isNotHeldOffline', target: 'idle' } },
        // A tab wants the turn only while it has work, so a call that one tab does not know reaches a tab that does.
        active: {
          entry: 'requestTurn',
          exit: 'releaseTurn',
          initial: 'waitingForTurn',
          on: { 'turn.lose': '.waitingForTurn' },
          states: {
            waitingForTurn: {
              always: { guard: 'cannotSend', target: '#outbox.idle' },
              on: { 'turn.gain': 'catchingUp' },
            },
            // The tab before may have stored other args for the first call.
            catchingUp: { entry: 'readNew', on: { 'store.read': 'choosing' } },
            choosing: {
              always: [{ guard: 'canSend', target: 'sending', actions: 'takeNext' }, { target: '#outbox.idle' }],
            },
            // The run waits out an outage by itself, on the request chart.
            sending: { entry: 'startRun', exit: 'endRun', always: { guard: 'hasLeftLine', target: 'choosing' } },
          },
        },
        stopped: { type: 'final', entry: 'close' },
      },
    },
    {
      actions: {
        setNext: assign(({ event }) => ({ next: (event as Pick<OutboxContext, 'next'>).next })),
        setOnline: assign(({ event }) => ({ isOnline: event.type === 'online' })),
        takeNext: assign(({ context }) => ({ current: context.next })),
        countFailure: assign(({ context }) => ({ failures: context.failures + 1 })),
        clearFailures: assign({ failures: 0 }),
      },
      guards: {
        canSend,
        cannotSend: (scope) => !canSend(scope),
        isHeldOffline,
        isNotHeldOffline: (scope) => !isHeldOffline(scope),
        hasLeftLine: ({ context }) => context.next !== context.current,
      },
      delays: {
        patience: PATIENCE,
        backoff: ({ context }) => backoffDelay({}, context.failures || 1, undefined, () => 1),
      },
    },
  )
}

/** The life of an outbox in one tab. Each call that it sends runs on the request chart. */
export const outboxMachine: AnyStateMachine = /* @__PURE__ */ createOutboxMachine()
