import { describe, expect, test, vi } from 'vitest'
import { createActor, toPromise } from 'xstate'
import { createCache, createRead, createRequest, createResource } from 'xstate-async-hooks/core'
import { extendMachine, fromTask, requestMachine } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'

const waiting = { status: 'pending', phase: 'paused' } as const
const outcomeOf = (promise: Promise<unknown>) => promise.catch((error) => error.reason ?? error)
const extend = (extension: object, base: any = requestMachine): any => extendMachine(base, extension as never)
const silence = () => vi.spyOn(console, 'error').mockImplementation(() => {})

/** Holds each result in `held`. */
const reviewed = extend({
  reroute: { success: 'held' },
  states: {
    held: {
      ...waiting,
      on: {
        accept: '$proceed',
        again: '$retry',
        refuse: '$fail',
        amend: { target: '$succeed', data: ({ result }) => [...result, 'amended'] },
      },
    },
  },
})

/** Starts a write that adds `item` to the data of `target`. */
function addTo(target: any, item: string) {
  const task = createTestTask()
  createRequest(task, { patches: (patch) => patch(target, (items: any) => [...items, item]), onError() {} }).run()
  return task.calls[0]
}

describe('a result that waits at success', () => {
  async function holdWrite(options?: object) {
    const [environment, task, onSuccess] = [createTestEnvironment(), createTestTask<string[]>(), vi.fn()]
    const list = createRequest(() => [''], { initialData: [] })
    const patches = (patch) => patch(list, () => ['new'])
    const write = createRequest(task, { machine: reviewed, environment, patches, onSuccess, ...options })
    const outcome = outcomeOf(write.runAsync())
    await task.calls[0].resolve(['a'])
    return { environment, task, list, write, outcome, onSuccess }
  }

  test.each([
    ['accept', ['a']],
    ['amend', ['a', 'amended']],
  ])('shows nowhere until "%s", which settles the promise and folds the layer', async (type, data) => {
    const { write, outcome, list, onSuccess } = await holdWrite()
    expect(write.getState()).toMatchObject({ status: 'pending', data: undefined })
    expect([list.getState().isOptimistic, onSuccess.mock.calls]).toEqual([true, []])
    write.send({ type })
    expect([await outcome, write.getState().data, onSuccess.mock.calls]).toEqual([data, data, [[data, []]]])
    expect(list.getState()).toMatchObject({ data: ['new'], isOptimistic: false })
  })

  test('is dropped by cancel, which rolls the layer back', async () => {
    const { write, outcome, list } = await holdWrite()
    write.cancel()
    expect([await outcome, write.getState().data, list.getState().data]).toEqual(['cancelled', undefined, []])
  })

  test('does not time out, though the attempt that follows does', async () => {
    const { write, environment, outcome } = await holdWrite({ timeout: 100 })
    expect(environment.pendingTimers()).toBe(0)
    write.send({ type: 'again' })
    await environment.advance(100)
    expect(await outcome).toMatchObject({ name: 'TimeoutError' })
  })

  test("is not failed with an earlier attempt's error", async () => {
    const { write, task, environment, outcome } = await holdWrite({ retry: 1 })
    write.send({ type: 'again' })
    await task.calls[1].reject(new Error('earlier'))
    await environment.advance(1000)
    await task.calls[2].resolve([])
    write.send({ type: 'refuse' })
    expect(await outcome).toMatchObject({ message: expect.stringContaining('gave no error') })
  })

  test.each(['accept', 'amend'])('is read again on "%s" if a layer came and went meanwhile', async (type) => {
    const task = createTestTask<string[]>()
    const read = createRead(task, [], { machine: reviewed, initialData: ['old'] })
    await task.calls[0].resolve(['old', 'other'])
    await addTo(read, 'mine').resolve(undefined)
    read.send({ type })
    expect([read.getState().data, task.calls.length]).toEqual([['old', 'mine'], 2])
  })

  test('waits for a layer that is still pending', async () => {
    const task = createTestTask<string[]>()
    const read = createRead(task, [], { machine: reviewed, initialData: [] })
    await task.calls[0].resolve(['mine'])
    const write = addTo(read, 'mine')
    read.send({ type: 'accept' })
    expect([read.matches('awaitingLayers'), read.getState().data]).toEqual([true, ['mine']])
    await write.reject(new Error('down'))
    expect(task.calls).toHaveLength(2)
  })

  test.each(['restart', 'queueLatest'] as const)('never shows under new args, with "%s"', async (concurrency) => {
    const task = createTestTask<string[], [number]>()
    const read = createRead(task, [1], { machine: reviewed, concurrency, keepPreviousData: true })
    await task.calls[0].resolve(['one'])
    read.setArgs([2])
    read.send({ type: 'accept' })
    expect([read.getState().data, task.calls[1].args]).toEqual([undefined, [2]])
  })

  test('is no answer to a reload in the tick that it came in', () => {
    let version = 0
    const read = createRead(() => [++version], [], { machine: reviewed })
    read.reload()
    read.reload()
    read.send({ type: 'accept' })
    expect(read.getState().data).toEqual([3])
  })

  test('meets the outer extension first, and the inner one sees it, whatever the outer one invoked', async () => {
    const outer = extend(
      {
        reroute: { success: 'logging' },
        states: { logging: { ...waiting, invoke: { src: 'log', onDone: '$proceed' } } },
        actors: { log: () => 'logged' },
      },
      extend({ reroute: { success: { target: '$succeed', data: ({ result }) => `${result}!` } } }),
    )
    expect(await createRequest(() => 'saved', { machine: outer }).runAsync()).toBe('saved!')
  })

  test('is never a stream', async () => {
    async function* count() {
      yield 1
    }
    expect(await createRequest(count, { machine: reviewed }).runAsync()).toBe(1)
  })
})

describe('$succeed', () => {
  test('turns a failure into data, and a poll follows', async () => {
    const machine = extend({ reroute: { failure: { target: '$succeed', data: ({ failure }) => `no ${failure}` } } })
    const environment = createTestEnvironment()
    const read = createRead(() => Promise.reject('luck'), [], { machine, environment, poll: 100 })
    await environment.advance()
    expect(read.getState()).toMatchObject({ status: 'success', data: 'no luck', lastError: undefined, nextRunAt: 100 })
  })

  test('from an added event aborts the attempt, and passes `end`', async () => {
    const noteEnd = vi.fn()
    const skip = { target: '$succeed', data: ({ event }) => event.value }
    const machine = extend({ reroute: { end: { actions: 'noteEnd' } }, actions: { noteEnd } }, extend({ on: { skip } }))
    const task = createTestTask()
    const write = createRequest(task, { machine })
    const outcome = write.runAsync()
    write.send({ type: 'skip', value: 7 })
    expect([await outcome, task.calls[0].signal.aborted, noteEnd.mock.calls.length]).toEqual([7, true, 1])
  })

  test('does not wipe a write that landed while its data was fetched', async () => {
    const mirror = createTestTask<string[]>()
    const machine = extend({
      reroute: { start: 'mirroring' },
      states: { mirroring: { ...waiting, invoke: { src: 'mirror', onDone: '$succeed' } } },
      actors: { mirror },
    })
    const read = createRead(vi.fn(), [], { machine, initialData: [] })
    await addTo(read, 'mine').resolve(undefined)
    await mirror.calls[0].resolve([])
    expect(read.getState().data).toEqual(['mine'])
    await mirror.calls[1].resolve(['mine', 'other'])
    expect(read.getState()).toMatchObject({ data: ['mine', 'other'], isFetching: false })
  })
})

describe('args on a transition', () => {
  const retryWith = (args: unknown) =>
    extend({ reroute: { failure: 'held' }, states: { held: { ...waiting, on: { go: { target: '$retry', args } } } } })

  async function sendTwice(args: unknown, options?: object) {
    const task = createTestTask<string, [{ version: number }]>()
    const write = createRequest(task, { machine: retryWith(args), ...options })
    const outcome = outcomeOf(write.runAsync({ version: 1 }))
    await task.calls[0].reject(new Error('conflict'))
    write.send({ type: 'go' })
    return { task, write, outcome, runIds: () => new Set(task.calls.map(({ runId }) => runId)).size }
  }

  test("reach the task under a new runId, while state and callbacks keep the call's own", async () => {
    const onSuccess = vi.fn()
    const { task, write, runIds } = await sendTwice(({ args }) => [{ version: args[0].version + 1 }], { onSuccess })
    await task.calls[1].reject(new Error('conflict'))
    write.send({ type: 'go' })
    await task.calls[2].resolve('saved')
    expect([write.getState().args, onSuccess.mock.calls[0][1]]).toEqual([[{ version: 1 }], [{ version: 1 }]])
    write.reload()
    expect([task.calls.map(({ args }) => args[0].version), runIds()]).toEqual([[1, 2, 3, 1], 4])
  })

  test('keep the runId if they are equal', async () => {
    expect((await sendTwice(() => [{ version: 1 }])).runIds()).toBe(1)
  })

  test('get a new runId if they were changed in place', async () => {
    expect((await sendTwice(({ args }) => (args[0].version++, args))).runIds()).toBe(2)
  })

  test('last through retries, under one runId', async () => {
    const machine = extend({ reroute: { start: { args: ({ args: [n] }) => [n + 1] } } })
    const [environment, task] = [createTestEnvironment(), createTestTask<void, [number]>()]
    createRequest(task, { machine, environment, retry: 1 }).run(1)
    await task.calls[0].reject(new Error('down'))
    await environment.advance(1000)
    expect(task.calls.map(({ args, runId }) => [args, runId])).toEqual(Array(2).fill([[2], task.calls[0].runId]))
  })

  test('at start are not applied twice to a read that a layer makes start over', async () => {
    const machine = extend({ reroute: { start: { args: ({ args: [n] }) => [n + 1] } } })
    const task = createTestTask<string[], [number]>()
    const read = createRead(task, [1], { machine, initialData: [] })
    await addTo(read, 'mine').resolve(undefined)
    await task.calls[0].resolve([])
    expect(task.calls.map(({ args }) => args)).toEqual([[2], [2]])
  })

  test("start from those of a resource's newest watcher, and leave its key alone", async () => {
    const machine = extend({ reroute: { start: { args: ({ args: [id, token] }) => [id, `Bearer ${token}`] } } })
    const user = createResource('user', (_, id: number, token: string) => token, { machine, key: (id) => id })
    const cache = createCache({ environment: createTestEnvironment() })
    expect(await cache.fetch(user(1, 'old'))).toBe('Bearer old')
    cache.invalidate(user)
    expect(await cache.fetch(user(1, 'new'))).toBe('Bearer new')
  })

  test('work in fromTask', async () => {
    const machine = extend({
      reroute: { start: { args: () => [2] }, success: { target: '$succeed', data: ({ result }) => result + 1 } },
    })
    const logic = fromTask((_, n: number) => n * 10, { machine })
    expect(await toPromise(createActor(logic, { input: [1] }).start())).toBe(21)
  })
})

describe('a function on a transition', () => {
  const bug = new Error('bug')
  const explode = () => {
    throw bug
  }

  test('gives $fail its error', async () => {
    const machine = extend({ reroute: { success: { target: '$fail', error: ({ result }) => `bad ${result}` } } })
    const write = createRequest(() => 'answer', { machine, retry: 3 })
    expect(await outcomeOf(write.runAsync())).toBe('bad answer')
    expect(write.getState()).toMatchObject({ error: 'bad answer', lastError: 'bad answer', data: undefined })
  })

  test.each([
    ['args throws at start', { start: { args: explode } }, bug, 0],
    ['args throws at attempt', { attempt: { args: explode } }, bug, 0],
    ['args throws before $retry', { success: { target: '$retry', args: explode } }, bug, 1],
    ['args gives no array', { start: { args: () => 'one' } }, expect.any(TypeError), 0],
    ['data throws', { success: { target: '$succeed', data: explode } }, bug, 1],
    ['data is async', { success: { target: '$succeed', data: async () => 1 } }, expect.any(TypeError), 1],
    ['error throws', { success: { target: '$fail', error: explode } }, bug, 1],
  ])('fails the run, and no other, if %s', async (_, reroute, error, attempts) => {
    const reported = silence()
    const task = vi.fn(() => 'answer')
    const write = createRequest(task, { machine: extend({ reroute }), retry: 3, optimistic: () => 'hoped' })
    const outcomes = await Promise.all([outcomeOf(write.runAsync()), outcomeOf(write.runAsync())])
    expect([outcomes, task.mock.calls.length, reported.mock.calls.length]).toEqual([[error, error], 2 * attempts, 2])
    expect(write.getState()).toMatchObject({ status: 'error', data: undefined, isFetching: false })
  })
})

test('$retry does not repeat a read whose args have changed', async () => {
  const task = createTestTask<string, [number]>()
  const read = createRead(task, [1], {
    machine: extend({ reroute: { failure: '$retry' } }),
    concurrency: 'queueLatest',
  })
  read.setArgs([2])
  await task.calls[0].reject(new Error('down'))
  expect(task.calls.map(({ args }) => args)).toEqual([[1], [2]])
})

test('an extension may use the names that the new junctions and actions would have had', async () => {
  const names = ['holdResult', 'acceptResult', 'holdRun', 'args', 'data', 'hasThrown']
  const seen: string[] = []
  const older = extend({
    reroute: { start: { guard: 'hasThrown', target: 'successPoint' } },
    states: {
      successPoint: { ...waiting, always: { target: 'accepting', actions: names } },
      accepting: { ...waiting, always: '$proceed' },
    },
    guards: { hasThrown: () => true },
    actions: Object.fromEntries(names.map((name) => [name, () => void seen.push(name)])),
  })
  const machine = extend(
    { reroute: { start: { args: () => [2] }, success: { target: '$succeed', data: ({ result }) => -result } } },
    older,
  )
  expect([await createRequest((_, n) => n, { machine }).runAsync(1), seen]).toEqual([-2, names])
})
