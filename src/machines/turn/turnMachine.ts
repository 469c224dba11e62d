import { assign, createMachine, type AnyStateMachine } from 'xstate'

/** A waiting tab asks this often, in ms, whether the holder is alive. */
const PING_GAP = 1000
/** With the wait for the last answer, this many unanswered pings are 5 s of silence. */
const MAX_UNANSWERED = 4
/** All waiting tabs notice a silence together. Each takes the lock from the one before, and the last keeps it. */
const CONTEST = 100

export interface TurnContext {
  unanswered: number
}

/** `request` and `release` come from this tab, `lock.*` from Web Locks, and the other two from other tabs. */
export type TurnEvent = { type: 'request' | 'release' | 'lock.grant' | 'lock.lose' | 'ping' | 'heartbeat' }

/** The actions that a runner provides. */
export type TurnEffects = Record<
  'join' | 'leave' | 'requestLock' | 'stealLock' | 'sendPing' | 'sendHeartbeat' | 'notifyGain' | 'notifyLoss',
  () => void
>

function createTurnMachine(): AnyStateMachine {
  return createMachine(
    {
      id: 'turn',
      types: {} as { context: TurnContext; events: TurnEvent },
      context: { unanswered: 0 },
      initial: 'resting',
      states: {
        resting: { on: { request: 'wanting' } },
        wanting: {
          entry: 'join',
          exit: 'leave',
          initial: 'waiting',
          on: { release: 'resting', 'lock.lose': '.waiting' },
          states: {
            waiting: {
              entry: ['clearPings', 'requestLock'],
              initial: 'listening',
              on: { 'lock.grant': 'holding' },
              states: {
                // Pings are counted, and not timed: a tab that was frozen itself has heard no silence.
                listening: {
                  after: {
                    pingGap: [
                      { guard: 'isHolderSilent', target: '#turn.wanting.stealing' },
                      { target: 'listening', reenter: true, actions: ['countPing', 'sendPing'] },
                    ],
                  },
                  on: { heartbeat: { target: 'listening', reenter: true, actions: 'clearPings' } },
                },
              },
            },
            stealing: { entry: 'stealLock', on: { 'lock.grant': 'contesting' } },
            contesting: { entry: 'sendHeartbeat', after: { contest: 'holding' } },
            // It answers, and has no timer of its own: a hidden tab's timers can be a minute late.
            holding: {
              entry: ['sendHeartbeat', 'notifyGain'],
              exit: 'notifyLoss',
              on: { ping: { actions: 'sendHeartbeat' } },
            },
          },
        },
      },
    },
    {
      actions: {
        clearPings: assign({ unanswered: 0 }),
        countPing: assign(({ context }) => ({ unanswered: context.unanswered + 1 })),
      },
      guards: { isHolderSilent: ({ context }) => context.unanswered >= MAX_UNANSWERED },
      delays: { pingGap: PING_GAP, contest: CONTEST },
    },
  )
}

/** Whose turn it is, as one tab sees it. A holder keeps the turn for as long as it answers. */
export const turnMachine: AnyStateMachine = /* @__PURE__ */ createTurnMachine()
