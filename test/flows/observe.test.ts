import { BehaviorSubject, EMPTY, Observable, ReplaySubject, Subject } from 'rxjs'
import { expect, test, vi } from 'vitest'
import { assign, createActor, createMachine } from 'xstate'
import { createRead, createRequest } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { adding, disposed, failure, settle } from './fixtures'

/** A read that observes `subject`, and then hands its value to a test task. */
async function observing(subject: Observable<number>, options: object = {}) {
  const counts = { subscribed: 0, open: 0 }
  const source = new Observable<number>((observer) => {
    counts.subscribed++
    counts.open++
    observer.add(() => counts.open--)
    return subject.subscribe(observer)
  })
  const environment = createTestEnvironment()
  const task = createTestTask<string[], [number]>()
  const read = createRead(async (context, _id) => task(context, await context.observe(source)), [1], {
    environment,
    ...options,
  })
  await settle()
  return {
    read: disposed(read),
    calls: task.calls,
    counts,
    environment,
    seen: () => task.calls.map(({ args }) => args[0]),
  }
}

test('waits for the first value, which starts no second run', async () => {
  const subject = new Subject<number>()
  const { read, calls, seen } = await observing(subject)
  expect([read.getState().status, seen()]).toEqual(['pending', []])
  subject.next(1)
  await settle()
  await calls[0]!.resolve([])
  expect([read.getState().isFetching, seen()]).toEqual([false, [1]])
})

test('gives the newest of the values that a source replays', async () => {
  const subject = new ReplaySubject<number>()
  for (const value of [1, 2, 3]) subject.next(value)
  const { calls, seen } = await observing(subject)
  await calls[0]!.resolve([])
  expect(seen()).toEqual([3])
})

test('runs again in the background for a later value, on the same subscription', async () => {
  const subject = new BehaviorSubject(1)
  const { read, calls, seen, counts } = await observing(subject)
  await calls[0]!.resolve(['one'])
  subject.next(2)
  await settle()
  expect(read.getState()).toMatchObject({ status: 'success', data: ['one'], isFetching: true })
  expect([seen(), counts]).toEqual([[1, 2], { subscribed: 1, open: 1 }])
})

test('runs once more, with the newest, for any number of values during a run', async () => {
  const subject = new BehaviorSubject(0)
  const { calls, seen } = await observing(subject)
  for (let value = 1; value <= 1000; value++) subject.next(value)
  expect(calls[0]!.signal.aborted).toBe(false)
  await calls[0]!.resolve([])
  await calls[1]!.resolve([])
  expect(seen()).toEqual([0, 1000])
})

test('recovers from a failed run with the next value', async () => {
  const subject = new BehaviorSubject(1)
  const { read, calls } = await observing(subject)
  await calls[0]!.reject(failure)
  subject.next(2)
  await settle()
  await calls[1]!.resolve(['two'])
  expect(read.getState()).toMatchObject({ status: 'success', data: ['two'] })
})

test('subscribes anew for new args', async () => {
  const { read, counts } = await observing(new BehaviorSubject(1))
  read.setArgs([2])
  await settle()
  expect(counts).toEqual({ subscribed: 2, open: 1 })
})

test.each(['cancel', 'reset', 'dispose'] as const)('lets go on %s', async (action) => {
  const subject = new BehaviorSubject(1)
  const { read, calls, counts } = await observing(subject)
  await calls[0]!.resolve([])
  read[action]()
  subject.next(2)
  await settle()
  expect([counts.open, calls.length]).toEqual([0, 1])
})

test('subscribes to nothing for an attempt that is over', async () => {
  const subject = new BehaviorSubject(1)
  createRead(async ({ observe }) => (await 0, observe(subject)), []).cancel()
  await settle()
  expect(subject.observed).toBe(false)
})

test("fails the attempt with the source's error, and a retry subscribes again", async () => {
  let subject = new Subject<number>()
  const source = new Observable<number>((observer) => subject.subscribe(observer))
  const { read, environment, seen } = await observing(source, { retry: 1 })
  subject.error(failure)
  await settle()
  expect(read.getState()).toMatchObject({ phase: 'backoff', lastError: failure })
  subject = new BehaviorSubject(7)
  await environment.advance(1000)
  expect(seen()).toEqual([7])
})

test('tells of a source that fails after a success', async () => {
  const subject = new BehaviorSubject(1)
  const onError = vi.fn()
  const { read, calls } = await observing(subject, { onError })
  await calls[0]!.resolve(['one'])
  subject.error(failure)
  await settle()
  expect(read.getState()).toMatchObject({ status: 'success', data: ['one'], lastError: failure })
  expect(onError).toHaveBeenCalledOnce()
})

test('fails for a source that completes with no value', async () => {
  const { read } = await observing(EMPTY)
  expect(read.getState().error?.message).toMatch(/completed with no value/)
})

test('holds a value back until pending layers have settled', async () => {
  const subject = new BehaviorSubject(1)
  const { read, calls, seen } = await observing(subject)
  await calls[0]!.resolve(['x'])
  const a = adding(read, 'a')
  subject.next(2)
  await a.resolve('ok')
  expect(seen()).toEqual([1, 2])
})

test('never runs a write again, but gives its next call the newest value', async () => {
  const subject = new BehaviorSubject(1)
  const write = disposed(createRequest(({ observe }) => observe(subject)))
  await write.runAsync()
  subject.next(2)
  await settle()
  expect(write.getState()).toMatchObject({ data: 1, runCount: 1 })
  await expect(write.runAsync()).resolves.toBe(2)
})

test('follows an XState actor, from the snapshot that it has now', async () => {
  const machine = createMachine({
    context: { count: 0 },
    on: { add: { actions: assign({ count: ({ context }) => context.count + 1 }) } },
  })
  const actor = createActor(machine).start()
  const read = disposed(createRead(async ({ observe }) => (await observe(actor)).context.count, []))
  await settle()
  expect(read.getState()).toMatchObject({ status: 'success', data: 0 })
  actor.send({ type: 'add' })
  await settle()
  expect(read.getState().data).toBe(1)
})

test.each([{ debounce: 100 }, { concurrency: 'queueLatest' }])(
  'with %o, new args supersede a run that still waits for a first value',
  async (options) => {
    const callbacks = { onError: vi.fn(), onCancel: vi.fn() }
    const subject = new Subject<number>()
    const { read, environment, seen } = await observing(subject, { ...options, ...callbacks })
    read.setArgs([2])
    await environment.advance(100)
    expect(callbacks.onError).not.toHaveBeenCalled()
    expect(callbacks.onCancel.mock.calls).toEqual([['superseded', [1]]])
    subject.next(7)
    await settle()
    expect(seen()).toEqual([7])
  },
)

test('an attempt for old args that observes late leaves no subscription', async () => {
  const subject = new BehaviorSubject(1)
  const task = createTestTask<void, []>()
  const load = async (context, id) => (await task(context), id === 1 && context.observe(subject))
  const read = disposed(createRead(load, [1], { concurrency: 'queueLatest' }))
  read.setArgs([2])
  await task.calls[0].resolve()
  expect(task.calls).toHaveLength(2)
  expect(subject.observed).toBe(false)
})

test('goes on observing for new args, though the run for the old ones observed after they changed', async () => {
  const subject = new BehaviorSubject(1)
  const task = createTestTask<string[], [number]>()
  async function observeTwice(context, _id) {
    await task(context, await context.observe(subject))
    await context.observe(subject)
  }
  const read = disposed(createRead(observeTwice, [1], { concurrency: 'queueLatest' }))
  await settle()
  read.setArgs([2])
  await task.calls[0].resolve([])
  await settle()
  expect([task.calls.length, subject.observed]).toEqual([2, true])
})
