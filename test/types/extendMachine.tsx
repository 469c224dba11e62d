import { expectTypeOf } from 'vitest'
import {
  AsyncProvider,
  createRequest,
  createResource,
  extendMachine,
  fromTask,
  requestMachine,
} from 'xstate-async-hooks'
import { useAsync, useAsyncCallback, useAsyncPool, useFetch } from 'xstate-async-hooks'
import { useResource, useResources, useSuspenseResource } from 'xstate-async-hooks'
import { withConfirmation, withTokenRefresh, withUndo } from 'xstate-async-hooks/recipes'

const composed = withConfirmation(withUndo(withTokenRefresh(requestMachine, { refresh() {} })))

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

const versioned = extendMachine(requestMachine, {
  types: {} as { events: { type: 'answer'; text: string }; args: [id: number, version: number] },
  context: { answer: '' },
  reroute: {
    failure: 'asking',
    success: { guard: 'isEmpty', target: '$fail', error: ({ args }) => new Error(`${args[0]}`) },
  },
  states: {
    asking: {
      status: 'pending',
      phase: 'paused',
      on: {
        answer: { target: '$retry', actions: 'keep', args: ({ args: [id, version] }) => [id, version + 1] },
        skip: { target: '$succeed', data: ({ context }) => expectTypeOf(context.answer).toEqualTypeOf<string>() },
      },
    },
    done: { status: 'success', phase: 'none', on: { dismiss: '$proceed' } },
  },
  on: { finish: 'done' },
  guards: { isEmpty: ({ result }) => !result },
  actions: { keep: ({ event }) => (event?.type === 'answer' ? { answer: event.text } : undefined) },
})
const user = createResource('user', (_, id: number) => id, { machine: versioned })

export function useExtension(id: number | null): void {
  const machine = versioned
  const save = useAsyncCallback(({ extension }) => extension?.answer, { machine })
  expectTypeOf<Parameters<typeof save.send>[0]['type']>().toEqualTypeOf<'answer' | 'skip' | 'dismiss' | 'finish'>()
  save.matches('active.asking')
  save.matches('settled.done')
  expectTypeOf(save.extension.answer).toEqualTypeOf<string>()
  expectTypeOf(useAsync(() => 1, [], { machine }).extension.answer).toEqualTypeOf<string>()
  expectTypeOf(useFetch('/a', {}, { machine }).extension.answer).toEqualTypeOf<string>()
  expectTypeOf(createRequest(() => 1, { machine }).getState().extension.answer).toEqualTypeOf<string>()
  expectTypeOf(useAsyncPool(() => 1, { machine }).lanes.get(1)?.extension.answer).toEqualTypeOf<string | undefined>()
  expectTypeOf(useResource(user(1)).extension.answer).toEqualTypeOf<string>()
  expectTypeOf(useResources([user(1)])[0].extension.answer).toEqualTypeOf<string>()
  expectTypeOf(useSuspenseResource(user(1)).extension.answer).toEqualTypeOf<string>()
  expectTypeOf(useResource(id ? user(id) : null).extension?.answer).toEqualTypeOf<string | undefined>()
  expectTypeOf(useAsyncCallback(() => 1)).not.toHaveProperty('extension')
}

export const provider = <AsyncProvider defaults={{ reads: { machine: versioned }, writes: { machine: composed } }} />
fromTask(() => 1, { machine: versioned })

extendMachine(requestMachine, {
  types: {} as { args: [id: number] },
  // @ts-expect-error the task takes a number
  reroute: { start: { args: () => ['one'] } },
})
