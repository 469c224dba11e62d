import { describe, expect, it, vi } from 'vitest'
import { createActor } from 'xstate'
import { createCache, createCircuitBreaker, createRead, createRequest, fromTask } from 'xstate-async-hooks/core'
import { createResource, extendMachine, requestMachine, type Cache } from 'xstate-async-hooks/core'
import { withConflict } from 'xstate-async-hooks/recipes'
import { collectGarbage } from '../support/collectGarbage'
import { muteErrors, setUpCache } from './setUpCache'

function listen(cache: Cache) {
  const events: any[] = []
  for (const type of ['start', 'retry', 'success', 'error', 'cancel'] as const)
    cache.on(type, (event) => events.push({ type, ...event }))
  return events
}

const failure = new Error('down')

describe('cache.on', () => {
  it('hears a run from its start to its end, beside its own callbacks', async () => {
    const { cache, task, environment } = setUpCache()
    const events = listen(cache)
    const [meta, onSuccess] = [{ area: 'billing' }, vi.fn()]
    const retry = { limit: 1, delay: () => 100 }
    createRequest(task, { cache, environment, label: 'pay', meta, retry, onSuccess }).run(5)
    await environment.advance(20)
    await task.calls[0].reject(failure)
    await environment.advance(130)
    await task.calls[1].resolve('paid')

    const record = { kind: 'write', label: 'pay', key: undefined, args: [5], runId: task.calls[0].runId }
    expect(events).toMatchObject([
      { ...record, type: 'start', attempt: 1, phase: 'running', duration: 0, isBackground: false },
      { ...record, type: 'retry', attempt: 1, phase: 'backoff', duration: 20, error: failure },
      { ...record, type: 'success', attempt: 2, phase: 'none', duration: 150, data: 'paid' },
    ])
    expect(events[2].meta).toBe(meta)
    expect(onSuccess).toHaveBeenCalledOnce()
  })

  it('gives each queued call its own attempts and duration', async () => {
    const { cache, task, environment } = setUpCache()
    const events = listen(cache)
    const write = createRequest(task, { cache, environment, retry: { limit: 1, delay: () => 10 } })
    for (const name of ['a', 'b', 'c']) write.run(name)
    await task.calls[0].reject(failure)
    await environment.advance(10)
    await task.calls[1].reject(failure)
    await environment.advance(5)
    write.cancel()
    expect(events.slice(2)).toMatchObject([
      { type: 'error', args: ['a'], attempt: 2, duration: 10, error: failure },
      { type: 'start', args: ['b'], attempt: 1, duration: 0 },
      { type: 'cancel', args: ['b'], attempt: 1, duration: 5, reason: 'cancelled' },
      { type: 'cancel', args: ['c'], attempt: 0, duration: 0, reason: 'cancelled' },
    ])
  })

  it('hears an entry once, however many wait for it, and tells a background run', async () => {
    const { cache, task, user } = setUpCache({ meta: { isQuiet: true } })
    const events = listen(cache)
    const loads = [cache.prefetch(user(7)), cache.prefetch(user(7))]
    await task.calls[0].resolve('Ada')
    await Promise.all(loads)
    void cache.prefetch(user(7))
    await task.calls[1].reject(failure)

    const record = { kind: 'read', label: 'user', key: { name: 'user', args: [7] }, args: [7], meta: { isQuiet: true } }
    expect(events).toMatchObject([
      { ...record, type: 'start', isBackground: false },
      { ...record, type: 'success', isBackground: false },
      { ...record, type: 'start', isBackground: true },
      { ...record, type: 'error', isBackground: true },
    ])
    expect(cache.read(events[0].key)?.data).toBe('Ada')
  })

  it('gives the runId that was sent, after an extension has replaced the args', async () => {
    const { cache, task } = setUpCache()
    const events = listen(cache)
    const machine = withConflict(requestMachine, { overwrite: () => ['forced'], when: () => true })
    const save = createRequest(task, { cache, machine })
    save.run('edit')
    await task.calls[0].reject(failure)
    save.send({ type: 'overwrite' })
    await task.calls[1].resolve('saved')
    expect(task.calls[1].runId).not.toBe(task.calls[0].runId)
    expect(events).toMatchObject(task.calls.map(({ runId }) => ({ runId, args: ['edit'] })))
  })

  it('hears a failure whose task was never called', () => {
    const { cache, task, environment } = setUpCache()
    const breaker = createCircuitBreaker({ threshold: 1, environment })
    breaker.actor.send({ type: 'attempt.fail' })
    const events = listen(cache)
    createRequest(task, { cache, breaker }).run()
    expect(events).toMatchObject([{ type: 'error', error: { name: 'CircuitOpenError' } }])
  })

  it('keeps a failure from being logged as unseen, until it is unsubscribed', async () => {
    const errors = muteErrors()
    const { cache, task } = setUpCache()
    cache.on('success', () => {})
    const stop = cache.on('error', () => {})
    const write = createRequest(task, { cache })
    for (const name of ['a', 'b', 'c']) write.run(name)
    await task.calls[0].reject(failure)
    expect(errors).not.toHaveBeenCalled()
    stop()
    await task.calls[1].reject(failure)
    expect(errors.mock.calls).toEqual([[expect.stringContaining('failed unseen'), failure]])
  })

  it('reports a listener that throws, and goes on', async () => {
    const errors = muteErrors()
    const { cache } = setUpCache()
    cache.on('success', () => {
      throw failure
    })
    const events = listen(cache)
    expect(await createRequest(() => 1, { cache }).runAsync()).toBe(1)
    expect(events).toHaveLength(2)
    expect(errors.mock.calls).toEqual([[expect.stringContaining('listener for "success"'), failure]])
  })

  it('hears nothing of another cache, nor on a server of a request that has none', () => {
    const { cache, task } = setUpCache()
    const events = listen(cache)
    createRequest(task).run()
    createRead(task, [], { cache: createCache() })
    expect([events, cache.runs()]).toEqual([[], []])
  })

  it('names a bad argument', () => {
    const { on } = createCache() as any
    expect(() => on('failure', () => {})).toThrow('"type" must be one of start, retry, success, error, cancel')
    expect(() => on('error')).toThrow('"listener" must be a function')
  })
})

describe('cache.runs', () => {
  function setUpRuns() {
    const parts = setUpCache()
    const { cache, task, user, environment } = parts
    const save = createRequest(task, { cache, environment, label: 'save' })
    save.run('a')
    void cache.prefetch(user(1))
    save.run('b')
    void cache.prefetch(user(2))
    save.run('c')
    return { ...parts, save, listed: (filter?) => cache.runs(filter).map(({ args }) => args[0]) }
  }

  it('lists runs and waiting calls, oldest first, with the runId that the task gets', async () => {
    const { cache, task, listed } = setUpRuns()
    const waiting = cache.runs()[2]
    expect(listed()).toEqual(['a', 1, 'b', 2, 'c'])
    expect(waiting).toMatchObject({ kind: 'write', label: 'save', phase: 'delayed', attempt: 0 })
    await task.calls[0].resolve('saved')
    expect(listed()).toEqual([1, 'b', 2, 'c'])
    expect(task.calls[3].runId).toBe(waiting.runId)
  })

  it('takes a filter', () => {
    const { listed, user } = setUpRuns()
    expect([user, user(2), user.where((id) => id < 2)].map((of) => listed({ of }))).toEqual([[1, 2], [2], [1]])
    expect(listed({ kind: 'read' })).toEqual([1, 2])
    expect(listed({ label: 'save', isBackground: false })).toEqual(['a', 'b', 'c'])
    expect(listed({ isBackground: true })).toEqual([])
    expect(listed(({ phase }) => phase === 'delayed')).toEqual(['b', 'c'])
  })

  it('reports a filter that throws, and names a bad one', () => {
    const errors = muteErrors()
    const { listed, user } = setUpRuns()
    expect(listed(({ key }) => key.name)).toEqual([1, 2])
    expect(errors).toHaveBeenCalledTimes(3)
    expect(() => listed({ kind: 'query' })).toThrow('"kind" must be one of read, write')
    expect(() => listed({ key: user(1) })).toThrow('but got "key"')
    expect(() => listed({ of: 'user' })).toThrow('"of" must be a key')
    expect(() => listed('save')).toThrow('"filter" must be an object or a function')
    for (const group of [user, user(1)]) expect(() => listed(group)).toThrow('{ of: group }')
  })

  it('cancels one call and no other, and nothing once that has ended', async () => {
    const { cache, task, save, listed } = setUpRuns()
    const [a, , , , c] = cache.runs()
    c.cancel()
    expect(save.getState()).toMatchObject({ args: ['b'], queuedCount: 1 })
    for (const record of [a, a, c]) record.cancel()
    expect(task.calls[0].signal.aborted).toBe(true)
    expect(listed({ kind: 'write' })).toEqual(['b'])
    await task.calls[3].resolve('saved')
    expect(save.getState()).toMatchObject({ status: 'success', isFetching: false })
  })

  it('cancels a debounced call, alone or behind a run, with its layer and its promise', async () => {
    const { cache, task, environment } = setUpCache()
    const save = createRequest(task, { cache, environment, debounce: 100, optimistic: (_, text) => text })
    save.run('alone')
    cache.runs()[0].cancel()
    expect(save.getState()).toMatchObject({ status: 'cancelled', data: undefined })
    save.run('sent')
    await environment.advance(100)
    const behind = save.runAsync('behind')
    cache.runs()[1].cancel()
    await expect(behind).rejects.toMatchObject({ reason: 'cancelled' })
    expect(save.getState().data).toBe('sent')
    await task.calls[0].resolve('saved')
    await environment.advance(100)
    expect(task.calls).toHaveLength(1)
  })

  it('rejects the fetch of an entry whose run it cancels', async () => {
    const { cache, user } = setUpCache()
    const load = cache.fetch(user(1))
    cache.runs()[0].cancel()
    await expect(load).rejects.toMatchObject({ name: 'CancelledError' })
  })

  it('drops the record of an actor that was stopped or disposed of', () => {
    const { cache, task } = setUpCache()
    createRead(task, [], { cache }).dispose()
    ;(createRead(task, [], { cache }).actor as any).stop()
    expect(cache.runs()).toEqual([])
  })

  it('keeps no finished request alive, nor does a record that the app has kept', async () => {
    const cache = createCache()
    const events = listen(cache)
    const start = () => new WeakRef(createRead(async () => 'data', [], { cache }).actor)
    const ref = start()
    await collectGarbage()
    expect([ref.deref(), cache.runs()]).toEqual([undefined, []])
    expect(() => events[0].cancel()).not.toThrow()
  })
})

describe('the defaults of a cache', () => {
  const retry = { limit: 1, delay: () => 10 }

  it('reach a load that no hook has started, under the resource’s own options', async () => {
    const [onStart, onError] = [vi.fn(), vi.fn()]
    const { cache, task, user, environment } = setUpCache({}, { defaults: { reads: { retry, onStart, onError } } })
    void cache.prefetch(user(1))
    await task.calls[0].reject(failure)
    await environment.advance(10)
    await task.calls[1].reject(failure)
    expect([onStart.mock.calls, onError.mock.calls]).toEqual([[[[1]]], [[failure, [1]]]])

    void cache.prefetch(createResource('once', task, { retry: 0 })())
    await task.calls[2].reject(failure)
    expect(cache.runs()).toEqual([])
  })

  it('give an entry its chart', () => {
    const machine = extendMachine(requestMachine, {
      reroute: { start: 'asking' },
      states: { asking: { status: 'pending', phase: 'paused', on: { go: '$proceed' } } },
    })
    const { cache, task, user } = setUpCache({}, { defaults: { reads: { machine: machine as any } } })
    void cache.prefetch(user(1))
    expect([task.calls.length, cache.runs()[0].phase]).toEqual([0, 'paused'])
  })

  it('reach each request that names the cache, by its kind', () => {
    const defaults = { reads: { meta: { of: 'reads' } }, writes: { meta: { of: 'writes' } } }
    const { cache, task } = setUpCache({}, { defaults })
    createRead(task, [], { cache })
    createActor(fromTask(task, { cache }), { input: [] }).start()
    const write = createRequest(task, { cache, meta: { of: 'its own' } })
    write.run()
    write.setOptions({ meta: undefined })
    write.run()
    expect(cache.runs().map(({ meta }) => meta?.of)).toEqual(['reads', 'writes', 'its own', 'writes'])
  })

  it('never make a write poll', async () => {
    const { cache, task, environment } = setUpCache({}, { defaults: { writes: { poll: 10 } as any } })
    createRequest(task, { cache, environment }).run()
    await task.calls[0].resolve('done')
    await environment.advance(100)
    expect(task.calls).toHaveLength(1)
  })

  it('name a bad option', () => {
    expect(() => createCache({ defaults: { retry: 2 } as any })).toThrow('"defaults" must be { reads, writes }')
    expect(() => createCache({ defaults: 2 as any })).toThrow('"defaults" must be { reads, writes }')
    expect(() => createCache({ defaults: { reads: { retry: -1 } } })).toThrow('"retry" must be')
    for (const make of [createRequest, fromTask] as any[])
      expect(() => make(() => {}, { cache: {} })).toThrow('"cache" must be made by createCache')
  })
})
