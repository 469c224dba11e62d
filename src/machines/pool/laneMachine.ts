import { applyExtension } from '../extend/applyExtension'
import type { Extension, ExtensionScope } from '../extend/Extension'
import type { AnyRequestMachine } from '../request/types'
import type { Ticket } from './types'

/** What a lane's chart adds to the context, as `slot`: `extension` is the app's, and shows in results. */
export interface SlotContext {
  /** The run under way has been granted a slot. */
  hasSlot: boolean
  /** The last ticket that was granted. */
  usedTicket?: Ticket
}

type Scope = ExtensionScope<SlotContext, { type: 'slot.grant'; ticket: Ticket }>

// At `attempt`, and not `start`, so that a run which waits for a confirmation or an undo window holds no slot.
const waitForSlot = {
  context: { hasSlot: false },
  reroute: { start: { actions: 'forgetSlot' }, attempt: { guard: 'needsSlot', target: 'waitingForSlot' } },
  states: {
    waitingForSlot: {
      status: 'pending',
      phase: 'paused',
      on: { 'slot.grant': { guard: 'wantsSlot', target: '$proceed', actions: 'takeSlot' } },
    },
  },
  guards: {
    needsSlot: ({ context }: Scope) => !context.hasSlot,
    wantsSlot: ({ event }: Scope) => !event!.ticket.isReturned,
  },
  actions: {
    forgetSlot: () => ({ hasSlot: false }),
    takeSlot: ({ event }: Scope) => ({ hasSlot: true, usedTicket: event!.ticket }),
  },
}

const machines = /* @__PURE__ */ new WeakMap<AnyRequestMachine, AnyRequestMachine>()

/** The chart of a pool's lanes: `machine`, in which each run waits for a slot before its first attempt. */
export function laneMachine(machine: AnyRequestMachine): AnyRequestMachine {
  if (!machines.has(machine))
    machines.set(machine, applyExtension(machine, waitForSlot as unknown as Extension, 'slot'))
  return machines.get(machine)!
}
