import { extendMachine, type AnyRequestMachine } from 'xstate-async-hooks/core'

/** Holds each write in `undoable`, with its optimistic value on show, and sends it unless `undo` comes in time. */
export function withUndo<M extends AnyRequestMachine>(machine: M, ms = 5000) {
  return extendMachine(machine, {
    reroute: { start: { guard: 'canBeUndone', target: 'undoable' } },
    states: {
      undoable: {
        status: 'pending',
        phase: 'delayed',
        on: { undo: '$cancel', sendNow: '$proceed' },
        after: { undoWindow: '$proceed' },
      },
    },
    guards: { canBeUndone: ({ kind, isBackground }) => kind === 'write' && !isBackground },
    delays: { undoWindow: ms },
  })
}
