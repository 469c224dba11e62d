import { assign, createMachine, type AnyStateMachine } from 'xstate'

/** What the spinner's timing depends on. */
export interface SpinnerContext {
  isPending: boolean
  loadingDelay: number
  minLoading: number
}

export type SpinnerEvent = ({ type: 'status' } & SpinnerContext) | { type: 'hide' }

type Scope = { context: SpinnerContext }

function createSpinnerMachine(): AnyStateMachine {
  return createMachine(
    {
      id: 'spinner',
      context: { isPending: false, loadingDelay: 0, minLoading: 0 },
      initial: 'hidden',
      on: {
        status: { actions: 'noteStatus' },
        hide: { target: '.hidden', actions: 'noteStatus' },
      },
      states: {
        hidden: { always: { guard: 'isPending', target: 'waiting' } },
        waiting: {
          always: [
            { guard: 'isSettled', target: 'hidden' },
            { guard: 'hasNoDelay', target: 'held' },
          ],
          after: { loadingDelay: 'held' },
        },
        held: { always: { guard: 'hasNoMinimum', target: 'shown' }, after: { minLoading: 'shown' } },
        shown: { always: { guard: 'isSettled', target: 'hidden' } },
      },
    },
    {
      actions: { noteStatus: assign(({ event }) => (event.type === 'hide' ? { isPending: false } : event)) },
      guards: {
        isPending: ({ context }: Scope) => context.isPending,
        isSettled: ({ context }: Scope) => !context.isPending,
        hasNoDelay: ({ context }: Scope) => !context.loadingDelay,
        hasNoMinimum: ({ context }: Scope) => !context.minLoading,
      },
      delays: {
        loadingDelay: ({ context }: Scope) => context.loadingDelay,
        minLoading: ({ context }: Scope) => context.minLoading,
      },
    },
  )
}

/** Shapes `isLoading` by `loadingDelay` and `minLoading`. The spinner is on show in `held` and `shown`. */
export const spinnerMachine: AnyStateMachine = /* @__PURE__ */ createSpinnerMachine()
