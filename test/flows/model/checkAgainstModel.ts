import fc from 'fast-check'
import { expect } from 'vitest'
import type { AsyncActions, AsyncState, ReadOptions, Target, Task, WriteOptions } from 'xstate-async-hooks/core'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { edited, Model, type Edit, type List, type WriterSetup } from './Model'
import { Server, type Exchange } from './Server'

type WriteArgs = [list: string, edit: Edit]

/** The tasks and options that a client is built from. */
export interface Plan {
  read: [Task<List, [string]>, ReadOptions<List, [string]>]
  writes: ((read: Target<List>) => [Task<string, WriteArgs>, WriteOptions<string, WriteArgs>])[]
}

/** The library, as handles or as hooks. It starts on list `a`. */
export interface Client {
  state(): AsyncState<List, [string]>
  read: Pick<AsyncActions<List>, 'reload' | 'cancel'>
  writes: Pick<AsyncActions<string, WriteArgs>, 'runAsync' | 'cancel'>[]
  show(list: string): void
  act(work: () => Promise<void>): Promise<void>
  close(): void
}

const WAIT = 1000

const writerSetup = fc.record<WriterSetup>({
  concurrency: fc.constantFrom('queue', 'restart', 'queueLatest', 'drop'),
  invalidates: fc.constantFrom(false, false, true),
})

const weights = { write: 6, handle: 3, answer: 9, fail: 4, wait: 4, reload: 2, cancel: 1, cancelRead: 1, switch: 1 }

const step = fc.record({
  type: fc.constantFrom(...Object.entries(weights).flatMap(([type, weight]) => Array<string>(weight).fill(type))),
  pick: fc.nat(11),
  kind: fc.constantFrom<Edit['kind']>('append', 'prepend', 'reverse', 'behead'),
})

type Step = typeof step extends fc.Arbitrary<infer S> ? S : never

/** Plays seeded interleavings on a client and on the model, and compares them after every step. */
export async function checkAgainstModel(open: (plan: Plan) => Client, numRuns: number): Promise<void> {
  const met: Record<string, number> = {}
  await fc.assert(
    fc.asyncProperty(
      fc.array(writerSetup, { minLength: 3, maxLength: 3 }),
      fc.array(step, { maxLength: 60, size: 'max' }),
      async (setups, steps) => {
        const model = await play(open, setups, steps)
        for (const [race, count] of Object.entries(model.met)) met[race] = (met[race] ?? 0) + count
      },
    ),
    { seed: Number(process.env.MODEL_SEED ?? 1), numRuns: Number(process.env.MODEL_RUNS ?? numRuns) },
  )
  for (const [race, count] of Object.entries(met)) expect(count, race).toBeGreaterThan(0)
}

async function play(open: (plan: Plan) => Client, setups: WriterSetup[], steps: Step[]): Promise<Model> {
  const environment = createTestEnvironment()
  const common = { environment, retry: { limit: 1, delay: WAIT } }
  const server = new Server()
  const model = new Model(setups)
  const outcomes: Record<string, string> = {}
  let list = 'a'

  const client = open({
    read: [server.read, { ...common, poll: WAIT }],
    writes: setups.map(({ concurrency, invalidates }, index) => (read) => [
      (context, ...args) => server.write(index, context, ...args),
      {
        ...common,
        concurrency,
        patches(patch, _, edit) {
          patch(
            read,
            (data) => edited(data, edit, false),
            (data, id) => edited(data, { ...edit, id }, true),
          )
        },
        invalidates: invalidates ? () => read : undefined,
      },
    ]),
  })

  function finish(exchange: Exchange, isFailure: boolean): void {
    const { writer, signal } = exchange
    server.open.splice(server.open.indexOf(exchange), 1)
    if (isFailure) exchange.reject(new Error('failed'))
    else exchange.resolve(exchange.handle())
    // A late answer must change nothing, so the model is not told of it.
    if (signal.aborted) return
    if (writer !== undefined) return isFailure ? model.failWrite(writer) : model.answerWrite(writer)
    return isFailure ? model.failRead() : model.answerRead(exchange.handle())
  }

  function perform({ type, pick, kind }: Step, id: string): void {
    const writer = pick % setups.length
    const exchange = server.open[pick % server.open.length]
    switch (type) {
      case 'write': {
        const edit = { id, kind }
        client.writes[writer]!.runAsync(list, edit).then(
          () => (outcomes[id] = 'saved'),
          (error) => (outcomes[id] = error.reason ?? error.message),
        )
        return model.write(writer, edit)
      }
      case 'handle':
        return void exchange?.handle()
      case 'answer':
      case 'fail':
        return exchange && finish(exchange, type === 'fail')
      case 'wait':
        return model.passTime()
      case 'reload':
        client.read.reload()
        return model.reload()
      case 'cancel':
        client.writes[writer]!.cancel()
        return model.cancelWrites(writer)
      case 'cancelRead':
        client.read.cancel()
        return model.cancelRead()
      case 'switch':
        client.show((list = list === 'a' ? 'b' : 'a'))
        return model.changeArgs()
    }
  }

  let stepCount = 0
  async function take(next: Partial<Step>): Promise<void> {
    await client.act(async () => {
      perform({ pick: 0, ...next } as Step, `w${stepCount++}`)
      await environment.advance(next.type === 'wait' ? WAIT : 0)
    })
    const { data, isOptimistic } = client.state()
    expect({ data, isOptimistic, outcomes, reads: server.readCount, writes: server.writeCount }).toEqual({
      data: model.shown,
      isOptimistic: !!model.confirmed && model.layers.length > 0,
      outcomes: model.outcomes,
      reads: model.readCount,
      writes: model.writeCount,
    })
    const items = (data ?? []).map((item) => item.replace('?', ''))
    if (!model.mayDouble) expect(new Set(items).size, `a write shows twice in ${data}`).toBe(items.length)
  }

  try {
    await take({ type: 'begin' })
    for (const next of steps) await take(next)
    while (server.open.length || !model.isAtRest) await take({ type: server.open.length ? 'answer' : 'wait' })
    expect(client.state()).toMatchObject({ isOptimistic: false, isFetching: false })

    await take({ type: 'reload' })
    await take({ type: 'answer' })
    expect(client.state()).toMatchObject({ status: 'success', data: server.lists[list], isFetching: false })
  } finally {
    client.close()
  }
  await environment.advance()
  expect(environment.pendingTimers()).toBe(0)
  return model
}
