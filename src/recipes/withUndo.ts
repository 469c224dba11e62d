import { extendMachine } from '../machines/extend/extendMachine'
import type { AnyRequestMachine, Chart } from '../machines/request/types'
import { checkAmount, rejectOption } from '../policies/checkAmount'
import { isCalledWrite, type WithRecipe } from './recipe'

/** The options of `withUndo`. */
export interface UndoOptions {
  /** How long a write can be undone, in ms. Default 5000. */
  wait?: number
}

interface Undo {
  event: 'undo' | 'sendNow'
  state: 'undoable'
  guard: 'canBeUndone'
  delay: 'undoWindow'
}

/**
 * Holds each write in `undoable`, with its layers on show, and sends it unless `undo` comes in time. `sendNow` ends the
 * wait, and `nextRunAt` says when it would end.
 *
 * @example
 * const undoable = withUndo(requestMachine, { wait: 8000 })
 */
export function withUndo<M extends Chart>(machine: M, options?: UndoOptions): WithRecipe<M, Undo>
export function withUndo(machine: AnyRequestMachine, options: UndoOptions = {}): unknown {
  if (typeof options !== 'object') rejectOption('options', 'an object, such as { wait: 5000 }', options)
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
    guards: { canBeUndone: isCalledWrite },
    delays: { undoWindow: checkAmount('wait', options.wait) ?? 5000 },
  })
}
