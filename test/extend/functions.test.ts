import { createActor, fromPromise } from 'xstate'
import { describe, expect, test, vi } from 'vitest'
import { createRead, createRequest, extendMachine, requestMachine } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask, recordStates } from 'xstate-async-hooks/testing'
import { withConfirmation, withUndo } from 'xstate-async-hooks/recipes'

const waiting = { status: 'pending', phase: 'paused' } as const
const explode = () => {
  throw new Error('bug')
}

describe("an extension's functions", () => {
  test("see the run's args and the added event, and change only their own actor's context", async () => {
    const machine = extendMachine(requestMachine, {
      context: { signatures: [] },
      reroute: { start: { guard: 'isLarge', target: 'signing' } },
      states: { signing: { ...waiting, on: { sign: { target: '$proceed', actions: 'note' } } } },
      guards: { isLarge: ({ args }: any) => args[0] > 100 },
      actions: {
        note: ({ context, event, args }: any) => ({ signatures: [...context.signatures, event.by, ...args] }),
      },
    })
    const [pay, other] = [0, 1].map(() => createRequest((_, amount) => amount, { machine }))
    expect(await pay.runAsync(5)).toBe(5)
    pay.run(500)
    pay.run(600)
    pay.send({ type: 'sign', by: 'Ada' })
    expect(pay.actor.getSnapshot().context.extension).toEqual({ signatures: ['Ada', 500] })
    expect(other.actor.getSnapshot().context.extension).toEqual({ signatures: [] })
  })

  test('that throw are reported, and the run goes on', async () => {
    const reported = vi.spyOn(console, 'error').mockImplementation(() => {})
    const machine = extendMachine(requestMachine, {
      reroute: { start: [{ guard: 'check', target: '$cancel' }, 'held'] },
      states: { held: { ...waiting, entry: 'log', after: { pause: '$proceed' } } },
      guards: { check: explode },
      actions: { log: explode },
      delays: { pause: explode },
    })
    const environment = createTestEnvironment()
    const result = createRequest(() => 'sent', { machine, environment }).runAsync()
    await environment.advance()
    expect(await result).toBe('sent')
    const names = reported.mock.calls.map(([message]) => /"(\w+)"/.exec(message)[1])
    expect([...new Set(names)]).toEqual(['check', 'log', 'pause'])
  })

  test.each([
    ['a function', ({ args }) => Promise.reject(`no ${args}`)],
    ['actor logic', fromPromise(({ input }) => Promise.reject(`no ${input}`))],
  ])('fail the run with the error of an invoked actor that is %s', async (_, check: any) => {
    const machine = extendMachine(requestMachine, {
      reroute: { start: 'checking' },
      states: { checking: { ...waiting, invoke: { src: 'check', onDone: '$proceed' } } },
      actors: { check },
    })
    const task = vi.fn()
    await expect(createRequest(task, { machine }).runAsync('entry')).rejects.toBe('no entry')
    expect(task).not.toHaveBeenCalled()
  })
})

describe('two extensions', () => {
  test.each(
    [
      [withConfirmation(withUndo(requestMachine)), ['confirming', 'undoable']],
      [withUndo(withConfirmation(requestMachine)), ['undoable', 'confirming']],
    ].map(([machine, order]) => ({ machine, order })),
  )('meet a point from the outside in: $order', ({ machine, order }: any) => {
    const write = createRequest(() => 'sent', { machine, environment: createTestEnvironment() })
    const states = recordStates(write)
    write.run()
    for (const name of order) write.send({ type: name === 'confirming' ? 'confirm' : 'sendNow' })
    expect(states).toEqual(['idle', ...order.map((name) => `active.${name}`), 'active.running', 'settled.success'])
  })

  test("meet each other's exits: a retry passes `attempt`, and a cancellation passes `end`", async () => {
    const seen: string[] = []
    const withLog = (machine) =>
      extendMachine(machine, {
        reroute: { attempt: { actions: 'logAttempt' }, end: { actions: 'logEnd' } },
        actions: { logAttempt: () => void seen.push('attempt'), logEnd: () => void seen.push('end') },
      })
    const withButtons = (machine) => extendMachine(machine, { on: { again: '$retry', stop: '$cancel' } })
    for (const machine of [withLog(withButtons(requestMachine)), withButtons(withLog(requestMachine))]) {
      const task = createTestTask()
      const read = createRead(task, [], { machine })
      read.send({ type: 'again' })
      read.send({ type: 'stop' })
      expect(seen.splice(0)).toEqual(['attempt', 'attempt', 'end'])
      expect(task.calls.map(({ signal }) => signal.aborted)).toEqual([true, true])
    }
  })
})

describe('provide', () => {
  async function failOnce(machine, options?: object) {
    const environment = createTestEnvironment()
    const task = createTestTask()
    const read = createRead(task, [], { machine, environment, retry: 1, ...options })
    await task.calls[0].reject(new Error('down'))
    return { environment, task, read }
  }

  test('swaps a guard', async () => {
    const { read } = await failOnce(requestMachine.provide({ guards: { canRetry: () => false } }))
    expect(read.getState().status).toBe('error')
  })

  test('swaps a guard that the plain path would skip', () => {
    const machine = requestMachine.provide({ guards: { mustWaitForOnline: () => true, mayGoOnline: () => false } })
    const [read, write] = [createRead(vi.fn(), [], { machine }), createRequest(vi.fn(), { machine })]
    write.run()
    expect([read.getState().phase, write.getState().phase]).toEqual(['paused', 'paused'])
  })

  test('swaps an action', () => {
    const noteProgress = vi.fn()
    const task = createTestTask()
    const read = createRead(task, [], { machine: requestMachine.provide({ actions: { noteProgress } }) })
    task.calls[0].progress(0.5)
    expect(noteProgress.mock.calls.map(([{ event }]) => event.value)).toEqual([0.5])
    expect(read.getState().progress).toBeUndefined()
  })

  test('swaps a delay', async () => {
    const { environment, task } = await failOnce(requestMachine.provide({ delays: { backoff: 50 } }))
    await environment.advance(49)
    expect(task.calls).toHaveLength(1)
    await environment.advance(1)
    expect(task.calls).toHaveLength(2)
  })

  test('is kept by a later extension, and reaches the names that one adds', async () => {
    const extended = withUndo(requestMachine.provide({ delays: { backoff: 50 } }))
    const environment = createTestEnvironment()
    const task = vi.fn(explode)
    const machine = extended.provide({ delays: { undoWindow: 10 } })
    createRequest(task, { machine, environment, retry: 1 }).run()
    await environment.advance(60)
    expect(task).toHaveBeenCalledTimes(2)
  })
})

test('an extended chart runs on plain XState', () => {
  const actor = createActor(withConfirmation(requestMachine), { input: { task: () => 'sent', args: [] } }).start()
  expect(actor.getSnapshot().value).toEqual({ active: 'confirming' })
  actor.send({ type: 'confirm' })
  expect(actor.getSnapshot().context.data).toBe('sent')
})
