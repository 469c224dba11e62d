import { extendMachine } from '../machines/extend/extendMachine'
import type { AnyRequestMachine, Chart } from '../machines/request/types'
import { isEqual } from '../policies/isEqual'
import type { WithRecipe } from './recipe'

interface Confirmation {
  context: { confirmedArgs: unknown[] | undefined }
  event: 'confirm' | 'decline'
  state: 'confirming'
  action: 'noteConfirmation'
  guard: 'needsConfirmation' | 'hasNobodyToConfirm'
}

/**
 * Holds each write in `confirming` until it gets `confirm` or `decline`. One whose component has gone is cancelled.
 *
 * @example
 * const confirmed = withConfirmation(requestMachine)
 * const remove = useAsyncCallback(deleteAccount, { machine: confirmed })
 * if (remove.matches('confirming')) remove.send({ type: 'confirm' })
 */
export function withConfirmation<M extends Chart>(machine: M): WithRecipe<M, Confirmation>
export function withConfirmation(machine: AnyRequestMachine): unknown {
  return extendMachine(machine, {
    context: { confirmedArgs: undefined } as Confirmation['context'],
    reroute: { start: { guard: 'needsConfirmation', target: 'confirming' } },
    states: {
      confirming: {
        status: 'pending',
        phase: 'paused',
        on: { confirm: { target: '$proceed', actions: 'noteConfirmation' }, decline: '$cancel' },
        always: { guard: 'hasNobodyToConfirm', target: '$cancel' },
      },
    },
    guards: {
      // A poll repeats the newest call, which may have ended before anyone answered.
      needsConfirmation: ({ kind, isBackground, args, context }) =>
        kind === 'write' && !(isBackground && isEqual(args, context.confirmedArgs)),
      hasNobodyToConfirm: ({ isMounted }) => !isMounted,
    },
    actions: { noteConfirmation: ({ args }) => ({ confirmedArgs: args }) },
  })
}
