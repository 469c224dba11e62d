import { describe, expect, it, vi } from 'vitest'
import { CancelledError } from 'xstate-async-hooks/core'
import { boom, bothKinds, explode, loadedRead, outcomeOf, read, startedWrite, takeReports, write } from './harness'

const clickEvent = { type: 'click', reason: 'mouse', target: {} }

describe('run and runAsync', () => {
  it('run returns nothing, and its failure is in the state only', async () => {
    const unhandled = vi.fn()
    process.on('unhandledRejection', unhandled)
    const { request, state, advance } = write({ task: async () => explode() })
    expect(request.run()).toBeUndefined()
    await advance()
    process.off('unhandledRejection', unhandled)
    expect(state()).toMatchObject({ status: 'error', error: boom })
    expect(unhandled).not.toHaveBeenCalled()
  })

  it('runAsync settles with the outcome of its own run', async () => {
    const { request, calls } = write()
    const outcomes = [1, 2, 3].map((n) => outcomeOf(request.runAsync(n)))
    await calls[0].resolve('one')
    await calls[1].reject(boom)
    request.cancel()
    expect(await Promise.all(outcomes)).toEqual([{ data: 'one' }, { error: boom }, { cancelled: 'cancelled' }])
  })

  it('runAsync continues with the state already changed', async () => {
    const { request, state } = write({ task: async () => 'a' })
    await request.runAsync()
    expect(state()).toMatchObject({ status: 'success', data: 'a' })
  })

  it('run on a read is a foreground run, and other args drop the data', async () => {
    const { request, state } = await loadedRead()
    request.run(1)
    expect(state()).toMatchObject({ status: 'pending', data: 'first' })
    request.run(2)
    expect(state()).toMatchObject({ status: 'pending', data: undefined, args: [2] })
  })
})

describe('reload', () => {
  it.each([
    ['a write', () => write()],
    ['a read', () => read({ args: null })],
  ])('does nothing on %s with no args yet', async (_, make) => {
    const { request, calls, state } = make()
    request.reload()
    expect(await outcomeOf(request.reloadAsync())).toEqual({ cancelled: 'dropped' })
    expect(state().status).toBe('idle')
    expect(calls).toEqual([])
  })

  it.each(bothKinds)('runs %s again with its args, and ignores its own', async (_, start) => {
    const { request, calls } = start()
    await calls[0].resolve('a')
    request.reload(clickEvent)
    await calls[1].resolve('b')
    const result = request.reloadAsync(clickEvent)
    await calls[2].resolve('c')
    expect(await result).toBe('c')
    expect(calls.map(({ args }) => args)).toEqual([[1], [1], [1]])
  })

  it('is exactly run on a write: in the foreground, debounced and queued', async () => {
    const { request, calls, state, advance } = startedWrite({ debounce: 10 })
    await advance(10)
    request.reload()
    await advance(10)
    expect(state().queuedCount).toBe(1)
    await calls[0].resolve('a')
    await calls[1].resolve('b')
    request.reload()
    expect(state()).toMatchObject({ status: 'pending', phase: 'delayed' })
  })

  it('is a background run on a read that has succeeded', async () => {
    const { request, calls, state } = await loadedRead()
    const outcome = outcomeOf(request.reloadAsync())
    expect(state()).toMatchObject({ status: 'success', isFetching: true })
    await calls[1].reject(boom)
    expect(state()).toMatchObject({ status: 'success', lastError: boom })
    expect(await outcome).toEqual({ error: boom })
  })

  it.each([
    ['failed', ({ calls }) => calls[0].reject(boom)],
    ['been cancelled', ({ request }) => request.cancel()],
    ['been reset', ({ request }) => request.reset()],
  ])('is a foreground run on a read that has %s', async (_, end) => {
    const rig = read()
    await end(rig)
    rig.request.reload()
    expect(rig.state()).toMatchObject({ status: 'pending', error: undefined })
  })

  it.each(['restart', 'queueLatest'])('supersedes the run of a read under %s', async (concurrency) => {
    const { request, calls, advance } = await loadedRead({ concurrency })
    const earlier = outcomeOf(request.reloadAsync())
    await advance()
    request.reload()
    expect(await earlier).toEqual({ cancelled: 'superseded' })
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([false, true, false])
  })

  it('cuts a backoff short, and starts the count of retries again', async () => {
    const { request, calls, state, environment } = read({ retry: 1 })
    await calls[0].reject(boom)
    request.reload()
    expect(environment.pendingTimers()).toBe(0)
    await calls[1].reject(boom)
    expect(state()).toMatchObject({ phase: 'backoff', attempt: 1 })
  })

  it('shares one run between the calls of one tick', async () => {
    const { request, calls } = await loadedRead()
    request.reload()
    const results = [request.reloadAsync(), request.reloadAsync()]
    expect(calls).toHaveLength(2)
    await calls[1].resolve('second')
    expect(await Promise.all(results)).toEqual(['second', 'second'])
  })

  it('does not share a run that new args have made out of date', async () => {
    const { request, calls, state } = await loadedRead({ concurrency: 'queueLatest' })
    request.reload()
    request.setArgs([2])
    const result = request.reloadAsync()
    await calls.at(-1).resolve('two')
    expect(calls.at(-1).args).toEqual([2])
    expect([await result, state().data]).toEqual(['two', 'two'])
  })
})

describe.each(bothKinds)('cancel on %s', (_, start) => {
  it('aborts the run with a CancelledError, and is no failure', () => {
    const { request, calls, state, log } = start({ log: true })
    request.cancel(clickEvent)
    expect(state()).toMatchObject({ status: 'cancelled', phase: 'none', error: undefined, isFetching: false })
    expect(calls[0].signal.reason).toBeInstanceOf(CancelledError)
    expect(calls[0].signal.reason.reason).toBe('cancelled')
    expect(log).toEqual([
      ['onStart', [1]],
      ['onCancel', 'cancelled', [1]],
    ])
  })

  it('is no failure even if the task rejects as it is aborted', async () => {
    const task = ({ signal }) => new Promise((_, reject) => signal.addEventListener('abort', reject))
    const { request, state, advance } = start({ task, retry: 3 })
    request.cancel()
    await advance(60_000)
    expect(state()).toMatchObject({ status: 'cancelled', lastError: undefined, runCount: 1 })
  })

  it.each([
    ['resolve', 'success'],
    ['reject', 'error'],
  ])('after %s leaves status %s, through a background run too', async (settle, status) => {
    const { request, calls, state, advance } = start({ poll: 10 })
    await calls[0][settle](boom)
    await advance(10)
    request.cancel()
    expect(calls[1].signal.aborted).toBe(true)
    expect(state()).toMatchObject({ status, phase: 'none' })
  })
})

describe('cancel', () => {
  it('leaves an idle request idle', () => {
    const { request, state, log } = write({ log: true })
    request.cancel()
    expect([state().status, log]).toEqual(['idle', []])
  })

  it('drops the queued and the debounced calls', async () => {
    const { request, sent, state, advance } = write({ debounce: 10 })
    const outcomes = []
    for (const wait of [10, 10, 0]) {
      outcomes.push(outcomeOf(request.runAsync(outcomes.length)))
      await advance(wait)
    }
    request.cancel()
    await advance(1000)
    expect(await Promise.all(outcomes)).toEqual(Array(3).fill({ cancelled: 'cancelled' }))
    expect(state()).toMatchObject({ status: 'cancelled', queuedCount: 0 })
    expect(sent()).toEqual([0])
  })
})

describe.each(bothKinds)('on %s at rest', (_, start) => {
  it('reset goes back to idle, stops polling and starts nothing', async () => {
    const { request, calls, state, advance } = start({ poll: 10 })
    await calls[0].resolve('a')
    request.reset(clickEvent)
    await advance(1000)
    expect(state()).toMatchObject({ status: 'idle', phase: 'none', data: undefined, nextRunAt: undefined })
    expect(calls).toHaveLength(1)
  })

  it('reset goes back to initialData', async () => {
    const { request, calls, state } = start({ initialData: 'seed', poll: 10 })
    await calls[0].resolve('a')
    request.reset()
    expect(state()).toMatchObject({ status: 'success', data: 'seed', phase: 'none' })
  })

  it('setData and setError settle with no callbacks, and polling goes on', async () => {
    const { request, calls, state, log, advance } = start({ poll: 100, log: true })
    await calls[0].resolve(1)
    log.length = 0
    await advance(40)
    request.setError(boom)
    expect(state()).toMatchObject({ status: 'error', error: boom, data: 1, phase: 'scheduled' })
    request.setData((data) => data + 1)
    expect(state()).toMatchObject({ status: 'success', error: undefined, data: 2, phase: 'scheduled' })
    request.setData(undefined)
    expect(state()).toMatchObject({ status: 'success', data: undefined })
    expect(log).toEqual([])
    await advance(60)
    expect(calls).toHaveLength(2)
  })
})

describe.each([
  ['reset', undefined, { status: 'idle', data: undefined }],
  ['setData', 'set', { status: 'success', data: 'set' }],
  ['setError', boom, { status: 'error', error: boom }],
])('%s during a run', (action, value, expected) => {
  it('cancels the run of a read', async () => {
    const { request, calls, state } = read({ args: null })
    const outcome = outcomeOf(request.runAsync(1))
    request[action](value)
    await calls[0].resolve('late')
    expect(calls[0].signal.aborted).toBe(true)
    expect(await outcome).toEqual({ cancelled: 'cancelled' })
    expect(state()).toMatchObject({ ...expected, isFetching: false })
  })

  it('lets the running, queued and debounced calls of a write go on', async () => {
    const { request, calls, state, advance } = write({ debounce: 10 })
    const results = []
    for (const wait of [0, 10, 10]) {
      await advance(wait)
      results.push(request.runAsync(results.length))
      request[action](value)
    }
    await advance(10)
    for (const index of [0, 1, 2]) await calls[index].resolve(index)
    expect(await Promise.all(results)).toEqual([0, 1, 2])
    expect(state()).toMatchObject({ status: 'success', data: 2 })
  })
})

describe('a write that is reset at rest', () => {
  it('forgets its args, so reload cannot repeat it', async () => {
    const { request, calls } = startedWrite()
    await calls[0].resolve('a')
    request.reset()
    request.reload()
    expect(calls).toHaveLength(1)
  })
})

describe('an updater that throws', () => {
  it('is reported, and the data stays', async () => {
    const { request, state } = await loadedRead()
    request.setData(explode)
    expect(takeReports()).toEqual([boom])
    expect(state()).toMatchObject({ status: 'success', data: 'first' })
  })
})

describe('the updater of setData', () => {
  it('leaves the read under way alone if it throws', async () => {
    const { request, calls, state } = read()
    request.setData(explode)
    expect(takeReports()).toEqual([boom])
    await calls[0].resolve('first')
    expect(state()).toMatchObject({ status: 'success', data: 'first' })
  })

  it.each(bothKinds)('may return a function, which is data for %s', (_, start) => {
    const { request, state } = start()
    request.setData(() => explode)
    expect(state().data).toBe(explode)
  })
})
