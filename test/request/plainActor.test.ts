import { afterEach, describe, expect, it, vi } from 'vitest'
import { createActor, waitFor } from 'xstate'
import { requestMachine } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask, recordStates } from 'xstate-async-hooks/testing'
import { boom, loadedRead, outcomeOf } from './harness'

afterEach(() => void vi.useRealTimers())

function plain({ options, environment = createTestEnvironment(), ...input }: any = {}) {
  const task = createTestTask()
  const actor = createActor(requestMachine, {
    input: { task, ...input, options: { ...options, environment } },
    clock: environment,
  })
  const runAsync = (...args) =>
    outcomeOf(new Promise((resolve, reject) => actor.send({ type: 'run', args, waiter: { resolve, reject } })))
  return { actor, environment, runAsync, calls: task.calls, context: () => actor.getSnapshot().context }
}

describe('requestMachine under createActor', () => {
  it('runs a whole retry-and-poll lifecycle', async () => {
    const onSuccess = vi.fn()
    const options = { retry: 1, timeout: 500, poll: ({ data }) => data !== 'done' && 100, onSuccess }
    const { actor, calls, environment, context } = plain({ kind: 'read', args: [7], options })
    expect(calls).toEqual([])
    const states = recordStates(actor.start())
    await environment.advance(500 + 1000)
    await calls[1].resolve('working')
    environment.setVisible(false)
    await environment.advance(5000)
    environment.setVisible(true)
    await calls[2].resolve('done')

    expect(states).toEqual([
      'active.running',
      'active.backoff',
      'active.running',
      'settled.polling.scheduled',
      'settled.polling.paused',
      'active.running',
      'settled.success',
    ])
    expect(context()).toMatchObject({ status: 'success', data: 'done', args: [7], runCount: 2 })
    expect(onSuccess).toHaveBeenCalledTimes(2)
    expect(environment.pendingTimers()).toBe(0)
  })

  it('needs nothing but a task, and is then a write', async () => {
    const actor = createActor(requestMachine, { input: { task: async (_, n) => n * 2 } }).start()
    expect(actor.getSnapshot().value).toBe('idle')
    actor.send({ type: 'run', args: [1] })
    actor.send({ type: 'run', args: [2] })
    const { context } = await waitFor(actor, (snapshot) => snapshot.matches({ settled: 'success' }))
    expect(context).toMatchObject({ data: 4, runCount: 2 })
  })

  it.each(['read', 'write'])('as a %s, settles a synchronous task as it starts', (kind) => {
    const { actor, context } = plain({ kind, task: (_, n) => n, args: [3] })
    actor.start()
    expect(context()).toMatchObject({ status: 'success', data: 3, runCount: 1 })
  })

  it('takes each public event', async () => {
    const { actor, calls, context } = plain({ kind: 'read' })
    actor.start()
    const after = (event) => (actor.send(event), [context().status, context().data, calls.length])
    expect(after({ type: 'setArgs', args: [1] })).toEqual(['pending', undefined, 1])
    expect(after({ type: 'cancel' })).toEqual(['cancelled', undefined, 1])
    expect(after({ type: 'setData', data: 'a' })).toEqual(['success', 'a', 1])
    expect(after({ type: 'invalidate' })).toEqual(['success', 'a', 2])
    expect(after({ type: 'setError', error: boom })).toEqual(['error', 'a', 2])
    expect(after({ type: 'reload' })).toEqual(['pending', 'a', 3])
    expect(after({ type: 'detach' })).toEqual(['pending', 'a', 3])
    expect(after({ type: 'attach' })).toEqual(['pending', 'a', 4])
    expect(after({ type: 'reset' })).toEqual(['idle', undefined, 4])
    expect(after({ type: 'run', args: [2] })).toEqual(['pending', undefined, 5])
    expect(after({ type: 'setArgs', args: null })).toEqual(['idle', undefined, 5])
    expect(calls.every(({ signal }) => signal.aborted)).toBe(true)
  })

  it('keeps actors apart', async () => {
    const [first, second] = [plain({ args: [1] }), plain({ args: [2] })]
    first.actor.start()
    second.actor.start()
    await first.calls[0].resolve('one')
    expect([first.context().status, second.context().status]).toEqual(['success', 'pending'])
  })

  it.each([
    [undefined, /"task"/],
    [{ task() {}, options: { retry: -1 } }, /"retry"/],
    [{ task() {}, args: 7 }, /"args"/],
    [{ task() {}, kind: 'query' }, /"kind"/],
  ])('fails on the input %j', (input, message) => {
    const snapshot = createActor(requestMachine, { input } as any).getSnapshot()
    expect(snapshot).toMatchObject({ status: 'error', error: { message: expect.stringMatching(message) } })
  })

  it('hears the network come back when its first attempt waits for it', () => {
    const environment = createTestEnvironment()
    environment.setOnline(false)
    const { actor, calls } = plain({ args: [], options: { waitForOnline: true }, environment })
    expect(actor.start().getSnapshot().value).toEqual({ active: 'paused' })
    environment.setOnline(true)
    expect(calls).toHaveLength(1)
  })

  it('hears of focus before it has run', () => {
    const options = { initialData: 'seed', reloadOnMount: false, reloadOnFocus: true }
    const { actor, calls, environment } = plain({ kind: 'read', args: [], options })
    actor.start()
    environment.focus()
    expect(calls).toHaveLength(1)
  })

  describe.each([Infinity, 2 ** 31])("on XState's own clock, with %d ms", (ms) => {
    it.each([
      ['timeout', { timeout: ms }, () => new Promise(() => {}), { active: 'running' }, 1],
      ['poll', { poll: ms }, async () => 'a', { settled: { polling: 'scheduled' } }, 1],
      ['debounce', { debounce: ms }, async () => 'a', 'delayed', 0],
      ['backoff', { retry: { delay: () => ms } }, () => Promise.reject(boom), { active: 'backoff' }, 1],
    ])('a %s does not fire early', async (_, options, task, value, runCount) => {
      vi.useFakeTimers()
      const actor = createActor(requestMachine, { input: { task, args: [], options } }).start()
      await vi.advanceTimersByTimeAsync(100)
      expect(actor.getSnapshot()).toMatchObject({ value, context: { runCount, attempt: runCount } })
      actor.stop()
    })
  })
})

describe('actor.stop()', () => {
  it('aborts the attempt, rejects every waiter, and leaves no timer or listener', async () => {
    const { actor, calls, environment, runAsync } = plain({ options: { timeout: 100, retry: 1 } })
    actor.start()
    const outcomes = [runAsync(1), runAsync(2)]
    actor.stop()
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true])
    expect(await Promise.all(outcomes)).toEqual([{ cancelled: 'cancelled' }, { cancelled: 'cancelled' }])
    expect([environment.pendingTimers(), environment.listenerCount()]).toEqual([0, 0])
  })

  it('rejects the waiter of a first call that is still debounced', async () => {
    const { actor, environment, runAsync } = plain({ options: { debounce: 100 } })
    actor.start()
    const outcome = runAsync()
    actor.stop()
    expect(await Promise.race([outcome, environment.advance(1000)])).toEqual({ cancelled: 'cancelled' })
  })

  it('takes no transition and calls no callback, so the last snapshot stays as it was', async () => {
    const callback = vi.fn()
    const options = { optimistic: () => 'hoped', onCancel: callback, onSuccess: callback, onSettled: callback }
    const { actor, calls, context } = plain({ args: [], options })
    actor.start().stop()
    await calls[0].resolve('late')
    expect(actor.getSnapshot()).toMatchObject({ status: 'stopped', value: { active: 'running' } })
    expect(context()).toMatchObject({ status: 'pending', data: 'hoped' })
    expect(callback).not.toHaveBeenCalled()
  })

  it('takes its patches off their targets, and invalidates nothing', async () => {
    const target = await loadedRead()
    const options = { patches: (patch) => patch(target.request, () => 'hoped'), invalidates: () => target.request }
    const { actor } = plain({ args: [], options })
    actor.start()
    expect(target.state().data).toBe('hoped')
    actor.stop()
    expect(target.state()).toMatchObject({ data: 'first', isOptimistic: false, runCount: 1 })
  })

  it("can wait for a write's calls, which finish after a detach event with no poll to follow", async () => {
    const { actor, calls, runAsync, environment } = plain({ options: { poll: 100 } })
    actor.start()
    const outcomes = [runAsync(1), runAsync(2)]
    actor.send({ type: 'detach' })
    for (const call of calls) await call.resolve(call.args[0])
    expect(await Promise.all(outcomes)).toEqual([{ data: 1 }, { data: 2 }])
    expect([environment.pendingTimers(), environment.listenerCount()]).toEqual([0, 0])
  })

  it('after a cancel event ends as cancelled, with the callback and the rollback', () => {
    const onCancel = vi.fn()
    const { actor, context } = plain({ args: [], options: { optimistic: () => 'hoped', onCancel } })
    actor.start().send({ type: 'cancel' })
    actor.stop()
    expect(context()).toMatchObject({ status: 'cancelled', data: undefined })
    expect(onCancel).toHaveBeenCalledOnce()
  })
})
