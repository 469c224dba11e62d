import { assign, createMachine, type AnyStateMachine } from 'xstate'

export interface ShareContext {
  /** When the lock was first refused, with no word from its holder since. It outlasts an attempt that times out. */
  silentSince?: number
}

export type ShareEvent =
  /** An attempt begins. `isPatient`: another tab may have the data, or be better placed to load it. */
  | { type: 'attempt.start'; isPatient: boolean }
  | { type: 'lock.refuse'; at: number }
  | { type: 'attempt.end' | 'lock.grant' | 'lock.lose' | 'tab.ask' | 'tab.answer' }

/** A tab that answers nobody for this many ms loses its turn. */
const SILENCE = 5000

function createShareMachine(): AnyStateMachine {
  return createMachine(
    {
      id: 'share',
      types: {} as { context: ShareContext },
      context: {},
      initial: 'idle',
      on: { 'attempt.end': '.idle', 'tab.answer': { actions: 'endSilence' } },
      states: {
        idle: { on: { 'attempt.start': [{ guard: 'isPatient', target: 'asking' }, 'turn'] } },
        asking: { entry: 'ask', after: { brief: 'turn' } },
        // It does not queue for the lock, because a tab that froze in the queue would be given it.
        waiting: { entry: 'ask', after: { retry: 'turn' } },
        turn: {
          initial: 'claiming',
          exit: 'release',
          states: {
            claiming: {
              entry: 'claim',
              on: {
                'lock.grant': 'loading',
                'lock.refuse': [
                  { guard: 'isSilent', target: 'stealing' },
                  { target: '#share.waiting', actions: 'startSilence' },
                ],
              },
            },
            // Several tabs may steal at once, and only the last keeps the lock.
            stealing: {
              entry: ['steal', 'answer', 'endSilence'],
              after: { brief: 'loading' },
              on: { 'lock.lose': '#share.waiting' },
            },
            // It answers when asked, and has no heartbeat: a hidden tab gets messages on time, but not timers.
            loading: {
              entry: ['answer', 'endSilence', 'load'],
              on: { 'tab.ask': { actions: 'answer' }, 'attempt.end': 'resting', 'lock.lose': '#share.idle' },
            },
            // The result must reach the other tabs before the lock does.
            resting: {
              after: { brief: '#share.idle' },
              on: { 'attempt.start': 'loading', 'lock.lose': '#share.idle' },
            },
          },
        },
      },
    },
    {
      actions: {
        startSilence: assign(({ context, event }) => ({ silentSince: context.silentSince ?? (event.at as number) })),
        endSilence: assign({ silentSince: undefined }),
      },
      guards: {
        isPatient: ({ event }) => !!event.isPatient,
        isSilent: ({ context, event }) => event.at - (context.silentSince ?? Infinity) >= SILENCE,
      },
      delays: { brief: 100, retry: 250 },
    },
  )
}

/**
 * Decides which tab makes the request for one key. An attempt ends wherever it is as soon as another tab's result
 * arrives. Whoever runs this provides the actions `ask`, `answer`, `claim`, `steal`, `release` and `load`.
 */
export const shareMachine: AnyStateMachine = /* @__PURE__ */ createShareMachine()
