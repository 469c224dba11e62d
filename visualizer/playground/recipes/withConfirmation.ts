import { extendMachine, type AnyRequestMachine } from 'xstate-async-hooks/core'

/** Holds each write in `confirming` until it gets `confirm` or `decline`. */
export function withConfirmation<M extends AnyRequestMachine>(machine: M) {
  return extendMachine(machine, {
    reroute: { start: { guard: 'needsConfirmation', target: 'confirming' } },
    states: {
      confirming: {
        status: 'pending',
        phase: 'paused',
        on: { confirm: '$proceed', decline: '$cancel' },
        always: { guard: 'hasNobodyToAsk', target: '$cancel' },
      },
    },
    guards: {
      needsConfirmation: ({ kind, isBackground }) => kind === 'write' && !isBackground,
      hasNobodyToAsk: ({ isMounted }) => !isMounted,
    },
  })
}
