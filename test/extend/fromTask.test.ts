import { assign, createActor, createMachine, SimulatedClock, toPromise } from 'xstate'
import { expect, test, vi } from 'vitest'
import { createRequest, fromTask, TimeoutError } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'

function invoke(src: any, input: unknown = [42], actorOptions?: object) {
  const note = assign(({ event }: any) => ({ outcome: 'error' in event ? event.error : event.output }))
  const machine = createMachine({
    initial: 'paying',
    states: {
      paying: {
        invoke: { src, input, onDone: { target: 'paid', actions: note }, onError: { target: 'failed', actions: note } },
        on: { leave: 'left' },
      },
      paid: {},
      failed: {},
      left: { on: { pay: 'paying' } },
    },
  } as any)
  const actor = createActor(machine, actorOptions).start()
  return { actor, seen: () => [actor.getSnapshot().value, actor.getSnapshot().context.outcome] }
}

function setUp(options?: object) {
  const environment = createTestEnvironment()
  const task = createTestTask()
  return { environment, task, ...invoke(fromTask(task, { environment, ...options })) }
}

test('takes its args from input, retries under one runId, and gives the result to onDone', async () => {
  const { environment, task, seen } = setUp({ retry: 1 })
  await task.calls[0].reject(new Error('down'))
  await environment.advance(1000)
  await task.calls[1].resolve('receipt')
  expect(task.calls.map(({ args, runId }) => [args, runId])).toEqual(Array(2).fill([[42], task.calls[0].runId]))
  expect(seen()).toEqual(['paid', 'receipt'])
  expect([task.calls[1].signal.aborted, environment.listenerCount()]).toEqual([false, 0])
})

test('gives the last error to onError, and logs nothing', async () => {
  const logged = vi.spyOn(console, 'error')
  const { environment, task, seen } = setUp({ retry: 1, timeout: 100 })
  await environment.advance(1200)
  expect(seen()).toEqual(['failed', expect.any(TimeoutError)])
  expect(task.calls.map(({ signal }) => signal.aborted)).toEqual([true, true])
  expect(logged).not.toHaveBeenCalled()
})

test.each<[string, (actor: any) => void]>([
  ['leaving the state', (actor) => actor.send({ type: 'leave' })],
  ['stopping the actor', (actor) => actor.stop()],
])('%s aborts the attempt, rolls patches back and ends the retries', async (_, end) => {
  const balance = createRequest(() => 0, { initialData: 100 })
  const running = setUp({ timeout: 100, patches: (patch, amount) => patch(balance, (total) => total - amount) })
  expect(balance.getState().data).toBe(58)
  end(running.actor)
  expect([running.task.calls[0].signal.aborted, balance.getState().data]).toEqual([true, 100])

  const waiting = setUp({ retry: 3 })
  await waiting.task.calls[0].reject(new Error('down'))
  end(waiting.actor)
  for (const { environment } of [running, waiting]) {
    expect([environment.pendingTimers(), environment.listenerCount()]).toEqual([0, 0])
  }
})

test('starts afresh when the state is entered again, and ignores the answer to the first call', async () => {
  const { actor, task, seen } = setUp()
  actor.send({ type: 'leave' })
  actor.send({ type: 'pay' })
  await task.calls[0].resolve('old')
  await task.calls[1].resolve('new')
  expect(seen()).toEqual(['paid', 'new'])
})

test("waits on the clock of the user's actor, however long", async () => {
  const clock = new SimulatedClock()
  const task = createTestTask()
  invoke(fromTask(task, { retry: { delay: () => 500 }, timeout: 2 ** 32 }), [], { clock })
  await task.calls[0].reject(new Error('down'))
  clock.increment(499)
  expect(task.calls).toHaveLength(1)
  clock.increment(1)
  clock.increment(2 ** 31)
  expect(task.calls.map(({ signal }) => signal.aborted)).toEqual([false, false])
})

test('runs by itself, with no input, and gives the last value of a stream', async () => {
  const logic = fromTask(async function* () {
    yield* [1, 2, 3]
  })
  expect(await toPromise(createActor(logic).start())).toBe(3)
})

test('refuses a wrong option at definition, and input that is no array through onError', async () => {
  expect(() => fromTask(() => 1, { timeout: -1 })).toThrow('"timeout"')
  const { seen } = invoke(fromTask(vi.fn()), { id: 1 })
  await createTestEnvironment().advance()
  expect(seen()).toEqual(['failed', expect.objectContaining({ message: expect.stringContaining('"input"') })])
})
