import { expectTypeOf } from 'vitest'
import { createRequest, extendMachine, requestMachine, useAsync, useAsyncCallback } from 'xstate-async-hooks'
import { withConfirmation } from '../../visualizer/playground/recipes/withConfirmation'
import { withTokenRefresh } from '../../visualizer/playground/recipes/withTokenRefresh'
import { withUndo } from '../../visualizer/playground/recipes/withUndo'

const composed = withConfirmation(withUndo(withTokenRefresh(requestMachine, async () => {})))

export function useComposed(): void {
  const save = useAsyncCallback((_, id: number) => `${id}`, { machine: composed })
  expectTypeOf(save.data).toEqualTypeOf<string | undefined>()
  expectTypeOf<Parameters<typeof save.send>[0]['type']>().toEqualTypeOf<'confirm' | 'decline' | 'undo' | 'sendNow'>()
  expectTypeOf(save.actor.getSnapshot().context.extension.hasRefreshed).toEqualTypeOf<boolean>()
  save.matches('confirming')
  save.matches('active.undoable')
  save.matches('refreshing')
  save.matches('backoff')
  // @ts-expect-error no such state
  save.matches('confirmed')
  // @ts-expect-error it is part of a run
  save.matches('settled.confirming')

  useAsync(() => 1, [], { machine: composed }).matches('refreshing')
  // @ts-expect-error the plain chart has no such event
  useAsyncCallback(() => 1).send({ type: 'confirm' })
}

composed.provide({ delays: { undoWindow: 10, backoff: 0 }, guards: { needsConfirmation: () => false } })
// @ts-expect-error no such delay
composed.provide({ delays: { redoWindow: 10 } })
requestMachine.provide({ guards: { canRetry: ({ context }) => context.attempt < 2 } })

const signed = extendMachine(requestMachine, {
  types: {} as { events: { type: 'sign'; name: string }; args: [amount: number] },
  context: { signer: '' },
  reroute: { start: { guard: 'isLarge', target: 'signing' }, end: 'saved' },
  states: {
    signing: { status: 'pending', phase: 'paused', on: { sign: { target: '$proceed', actions: 'noteSigner' } } },
    saved: { status: 'success', phase: 'none', after: { 2000: '$proceed' } },
  },
  on: { hurry: { from: 'backoff', target: '$retry' } },
  guards: { isLarge: ({ args: [amount], context }) => amount > 100 && context.signer === '' },
  actions: { noteSigner: ({ event }) => (event?.type === 'sign' ? { signer: event.name } : undefined) },
})
const pay = createRequest((_, amount: number) => amount, { machine: signed })
pay.send({ type: 'sign', name: 'A' })
pay.send({ type: 'hurry' })
pay.matches('settled.saved')
// @ts-expect-error the name is missing
pay.send({ type: 'sign' })

// @ts-expect-error no such target
extendMachine(requestMachine, { reroute: { start: 'nowhere' } })
// @ts-expect-error no such point
extendMachine(requestMachine, { reroute: { middle: '$cancel' } })
// @ts-expect-error no such guard
extendMachine(requestMachine, { reroute: { start: { guard: 'b' } }, guards: { a: () => true } })
// @ts-expect-error the phase is missing
extendMachine(requestMachine, { states: { a: { status: 'pending' } } })
// @ts-expect-error no such target
extendMachine(requestMachine, { states: { a: { status: 'pending', phase: 'paused', on: { go: 'b' } } } })
// @ts-expect-error the field is a number
extendMachine(requestMachine, { context: { count: 0 }, actions: { set: () => ({ count: 'one' }) } })
