import { expectTypeOf } from 'vitest'
import { createCache, createResource, requestMachine } from 'xstate-async-hooks'
import { withUndo } from 'xstate-async-hooks/recipes'
import { createOutbox, createWrite, useOutbox } from 'xstate-async-hooks/sync'
import type { Outbox, OutboxCall, Write, WriteCall } from 'xstate-async-hooks/sync'

type Issue = { id: number; title: string }
const issue = createResource('issue', async (_, id: number): Promise<Issue> => ({ id, title: '' }))

const rename = createWrite('rename', async ({ runId }, id: number, title: string) => ({ id, title, runId }), {
  machine: withUndo(requestMachine),
  patches: (patch, id, title) =>
    patch(
      issue(id),
      (old) => ({ ...old, title }),
      (old, result) => ({ ...old, title: result.runId }),
    ),
  invalidates: (id) => issue(id),
  onSuccess(data, args) {
    expectTypeOf(data.runId).toEqualTypeOf<string>()
    expectTypeOf(args).toEqualTypeOf<[id: number, title: string]>()
  },
})
const clear = createWrite('clear', () => 0)

expectTypeOf(clear).toEqualTypeOf<Write<number, []>>()
expectTypeOf(clear()).toEqualTypeOf<WriteCall<number, []>>()

const outbox = createOutbox(createCache(), { name: 'a', writes: [rename, clear], storage: localStorage, version: 2 })
expectTypeOf(outbox).toEqualTypeOf<Outbox>()
expectTypeOf(outbox.run(rename(7, 'Fern'))).toEqualTypeOf<Promise<boolean>>()
expectTypeOf(outbox.runAsync(rename(7, 'Fern'))).toEqualTypeOf<Promise<{ id: number; title: string; runId: string }>>()

export function Unsent() {
  const calls = useOutbox(outbox)
  expectTypeOf(calls).toEqualTypeOf<readonly OutboxCall[]>()
  expectTypeOf(calls[0]!.status).toEqualTypeOf<'waiting' | 'sending' | 'failed'>()
  return calls.map(({ id, error }) => <button onClick={() => outbox.retry(id)}>{error?.message}</button>)
}

// @ts-expect-error -- the args are those of the task
rename('7', 'Fern')
// @ts-expect-error -- a write is not a call
void outbox.run(rename)
// @ts-expect-error -- a resource is not a write
createOutbox(createCache(), { name: 'a', writes: [issue] })
// @ts-expect-error -- the outbox decides when a call runs
createWrite('typed', () => 0, { concurrency: 'drop' })
// @ts-expect-error -- a patch keeps the type of its target
createWrite('typed', () => 0, { patches: (patch) => patch(issue(1), () => 'text') })
