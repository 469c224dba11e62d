import { describe, expect, test, vi } from 'vitest'
import { createRead, createRequest, extendMachine, requestMachine } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { withUndo } from 'xstate-async-hooks/recipes'

const outcomeOf = (promise: Promise<unknown>) => promise.catch((error) => error.reason ?? error)

describe.each(['start', 'attempt', 'failure'])('inside a state added at %s', (point) => {
  /** Holds a run in `held`, which has a timer and an invoked actor. */
  function setUp() {
    const signals: AbortSignal[] = []
    const machine = extendMachine(requestMachine, {
      reroute: { [point]: 'held' },
      states: {
        held: {
          status: 'pending',
          phase: 'paused',
          on: { go: point === 'failure' ? '$retry' : '$proceed', refuse: '$fail', stop: '$cancel' },
          after: { 60_000: '$cancel' },
          invoke: { src: 'wait', onDone: '$cancel' },
        },
      },
      actors: { wait: ({ signal }) => new Promise(() => signals.push(signal)) },
    })
    const environment = createTestEnvironment()
    const task = createTestTask<string, [string]>()
    const reachHeld = async () => point === 'failure' && task.calls.at(-1).reject(new Error('first'))
    return { machine, environment, task, signals, reachHeld }
  }

  async function holdWrite(options?: object) {
    const { machine, environment, task, reachHeld, ...rest } = setUp()
    const list = createRequest(() => [''], { initialData: [] })
    const callbacks = { onError: vi.fn(), onCancel: vi.fn() }
    const patches = (patch, item) => patch(list, (items) => [...items, item])
    const write = createRequest(task, { machine, environment, patches, ...callbacks, ...options })
    const outcome = outcomeOf(write.runAsync('a'))
    await reachHeld()
    expect(write.matches('held')).toBe(true)
    expect(write.getState()).toMatchObject({ status: 'pending', phase: 'paused', isFetching: true })
    expect(list.getState().data).toEqual(['a'])
    return { environment, task, reachHeld, list, write, outcome, ...callbacks, ...rest }
  }

  test.each<[string, (write: any) => void]>([
    ['cancel', (write) => write.cancel()],
    ['dispose', (write) => write.dispose()],
    ['$cancel', (write) => write.send({ type: 'stop' })],
    ['stopping the actor', (write) => write.actor.stop()],
  ])('%s settles the promise, rolls the layer back and leaves nothing running', async (_, end) => {
    const { write, outcome, list, environment, signals, onError } = await holdWrite()
    end(write)
    expect(await outcome).toBe('cancelled')
    expect(list.getState()).toMatchObject({ data: [], isOptimistic: false })
    expect([environment.pendingTimers(), signals.map(({ aborted }) => aborted)]).toEqual([0, [true]])
    expect(onError).not.toHaveBeenCalled()
  })

  test('$fail rejects the promise, calls onError once and rolls the layer back', async () => {
    const { write, outcome, list, onError } = await holdWrite({ retry: 3 })
    write.send({ type: 'refuse' })
    expect(await outcome).toMatchObject({
      message: expect.stringContaining(point === 'failure' ? 'first' : 'gave no error'),
    })
    expect([write.getState().status, list.getState().data, onError.mock.calls.length]).toEqual(['error', [], 1])
  })

  test('going on confirms the layer', async () => {
    const { write, outcome, list, task } = await holdWrite()
    write.send({ type: 'go' })
    await task.calls.at(-1).resolve('saved')
    expect(await outcome).toBe('saved')
    expect(list.getState()).toMatchObject({ data: ['a'], isOptimistic: false })
  })

  test('the timeout does not run', async () => {
    const { write, environment } = await holdWrite({ timeout: 100 })
    await environment.advance(59_999)
    expect(write.matches('held')).toBe(true)
  })

  test.each([
    ['queue', ['a', 'b'], 1],
    ['drop', ['a'], 0],
    ['restart', ['b'], 0],
  ])('a second call meets the concurrency "%s"', async (concurrency, shown, queuedCount) => {
    const { write, list } = await holdWrite({ concurrency })
    write.run('b')
    expect([list.getState().data, write.getState().queuedCount]).toEqual([shown, queuedCount])
  })

  test('a call that takes its place gets the whole wait', async () => {
    const { write, outcome, environment, reachHeld, signals } = await holdWrite({ concurrency: 'restart' })
    await environment.advance(50_000)
    write.run('b')
    await reachHeld()
    expect(await outcome).toBe('superseded')
    await environment.advance(59_999)
    expect([write.matches('held'), signals.map(({ aborted }) => aborted)]).toEqual([true, [true, false]])
  })

  test.each(['restart', 'queueLatest'] as const)('a read moves on to new args, under "%s"', async (concurrency) => {
    const { machine, environment, task, reachHeld } = setUp()
    const read = createRead(task, ['old'], { machine, environment, concurrency })
    await reachHeld()
    read.setArgs(['new'])
    await reachHeld()
    read.send({ type: 'go' })
    await task.calls.at(-1).resolve('data')
    expect(task.calls.at(-1).args).toEqual(['new'])
    expect(read.getState()).toMatchObject({ status: 'success', data: 'data' })
  })
})

test('a background run leaves status alone in an added state, and polling goes on after $cancel', async () => {
  const machine = extendMachine(requestMachine, {
    reroute: { start: { guard: 'isPoll', target: 'held' } },
    states: { held: { status: 'pending', phase: 'paused', on: { skip: '$cancel' } } },
    guards: { isPoll: ({ isBackground }) => isBackground },
  })
  const environment = createTestEnvironment()
  const read = createRead(() => 'data', [], { machine, environment, poll: 100 })
  await environment.advance(100)
  expect(read.getState()).toMatchObject({ status: 'success', phase: 'paused', isFetching: true })
  read.send({ type: 'skip' })
  expect(read.getState()).toMatchObject({ status: 'success', phase: 'scheduled', nextRunAt: 200 })
})

describe('a state at rest', () => {
  const machine = extendMachine(requestMachine, {
    reroute: { end: 'saved' },
    states: { saved: { status: 'success', phase: 'none', after: { 2000: '$proceed' } } },
  })

  test('is entered after the promise has settled, and holds back only a poll', async () => {
    const environment = createTestEnvironment()
    const save = createRequest(() => 'done', { machine, environment, poll: 100 })
    expect(await save.runAsync()).toBe('done')
    await environment.advance(1999)
    expect([save.matches('saved'), save.getState().runCount]).toEqual([true, 1])
    await save.runAsync()
    await environment.advance(2100)
    expect(save.getState().runCount).toBe(3)
  })

  test('is not entered with another status', async () => {
    const save = createRequest(() => Promise.reject(new Error('down')), { machine })
    await outcomeOf(save.runAsync())
    expect(save.matches('settled.error')).toBe(true)
  })
})

describe('nextRunAt', () => {
  test.each([
    { name: 'its own', machine: withUndo(requestMachine), ms: 5000 },
    { name: 'a provided', machine: withUndo(requestMachine).provide({ delays: { undoWindow: 70 } }), ms: 70 },
  ])('is the end of $name undo window, for each call in turn', async ({ machine, ms }) => {
    const environment = createTestEnvironment({ now: 1000 })
    const write = createRequest(createTestTask(), { machine, environment })
    write.run()
    write.run()
    expect(write.getState().nextRunAt).toBe(1000 + ms)
    await environment.advance(20)
    write.send({ type: 'undo' })
    expect(write.getState().nextRunAt).toBe(1020 + ms)
    await environment.advance(ms)
    expect(write.getState()).toMatchObject({ phase: 'running', nextRunAt: undefined })
  })

  test('is the end of a wait before $retry, and not of one before $cancel', async () => {
    const machine = extendMachine(requestMachine, {
      reroute: { failure: 'cooling' },
      states: { cooling: { status: 'pending', phase: 'backoff', after: { 100: '$cancel', 300: '$retry' } } },
    })
    const environment = createTestEnvironment()
    const read = createRead(() => Promise.reject(new Error('down')), [], { machine, environment })
    await environment.advance()
    expect(read.getState().nextRunAt).toBe(300)
    await environment.advance(100)
    expect(read.getState()).toMatchObject({ status: 'cancelled', nextRunAt: undefined })
  })

  test('is unset in an added state that leads to a backoff, and counts the backoff from when that is left', async () => {
    const machine = extendMachine(requestMachine, {
      reroute: { failure: 'reporting' },
      states: { reporting: { status: 'pending', phase: 'paused', after: { 300: '$proceed' } } },
    })
    const environment = createTestEnvironment()
    const task = createTestTask()
    const read = createRead(task, [], { machine, environment, retry: 1 })
    await task.calls[0].reject(new Error('down'))
    expect(read.getState().nextRunAt).toBeUndefined()
    await environment.advance(300)
    expect(read.getState()).toMatchObject({ phase: 'backoff', nextRunAt: 1300 })
  })

  test('is cleared when an added event cuts a backoff short', async () => {
    const machine = extendMachine(requestMachine, { on: { hurry: { from: 'backoff', target: '$retry' } } })
    const environment = createTestEnvironment()
    const task = createTestTask()
    const read = createRead(task, [], { machine, environment, retry: 1 })
    read.send({ type: 'hurry' })
    expect(task.calls).toHaveLength(1)
    await task.calls[0].reject(new Error('down'))
    read.send({ type: 'hurry' })
    expect(read.getState()).toMatchObject({ phase: 'running', attempt: 2, nextRunAt: undefined })
    expect(environment.pendingTimers()).toBe(0)
  })
})
