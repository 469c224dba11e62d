import { describe, expect, it, vi } from 'vitest'
import { createRead, createRequest } from 'xstate-async-hooks/core'
import { boom, bothKinds, explode, loadedRead, read, startedWrite, takeReports, write } from './harness'

const amounts: [string, (value) => object][] = [
  ...['retry', 'timeout', 'debounce', 'throttle', 'poll', 'loadingDelay', 'minLoading', 'reloadOnFocus'].map(
    (name): any => [name, (value) => ({ [name]: value })],
  ),
  ...['limit', 'delay', 'factor', 'maxDelay'].map((name): any => [
    `retry.${name}`,
    (value) => ({ retry: { [name]: value } }),
  ]),
  ['debounce.wait', (wait) => ({ debounce: { wait } })],
  ['debounce.maxWait', (maxWait) => ({ debounce: { wait: 1, maxWait } })],
]

const naming = (name) => expect.objectContaining({ name: 'TypeError', message: expect.stringContaining(`"${name}"`) })

describe('a wrong option', () => {
  it.each(amounts)('%s throws a TypeError that names it, and calls no task', (name, optionsWith) => {
    const task = vi.fn()
    for (const value of [-1, -Infinity, NaN, '100', null]) {
      expect(() => createRead(task, [], optionsWith(value))).toThrow(naming(name))
      expect(() => createRequest(task, optionsWith(value))).toThrow(naming(name))
    }
    expect(task).not.toHaveBeenCalled()
  })

  it.each([
    [{ concurrency: 'parallel' }, 'concurrency'],
    [{ debounce: 1, throttle: 1 }, 'throttle'],
    [{ debounce: {} }, 'debounce.wait'],
    [{ waitForOnline: 'always' }, 'waitForOnline'],
    [{ poll: true }, 'poll'],
    [{ retry: true }, 'retry'],
    [{ retry: { limit: () => 3 } }, 'retry.limit'],
    [{ breaker: {} }, 'breaker'],
    [{ machine: {} }, 'machine'],
    [null, 'options'],
  ])('%j is refused', (options: any, name) => {
    expect(() => createRequest(() => {}, options)).toThrow(naming(name))
  })

  it('is told what it should have been', () => {
    expect(() => read({ concurrency: 'drop' })).toThrow('must be one of restart, queueLatest, but got "drop"')
    expect(() => read({ debounce: 1, throttle: 1 })).toThrow('must be left out when "debounce" is set')
  })

  it.each(['queue', 'drop', 'once'])('concurrency: %s is refused on a read', (concurrency) => {
    expect(() => read({ concurrency })).toThrow(naming('concurrency'))
  })

  it('is refused by setOptions, which then changes nothing', async () => {
    const { request, sent, advance } = write({ debounce: 10 })
    expect(() => request.setOptions({ throttle: 5 })).toThrow(naming('throttle'))
    request.run(1)
    await advance(9)
    expect(sent()).toEqual([])
    await advance(1)
    expect(sent()).toEqual([1])
  })

  it('task or args is refused too', () => {
    expect(() => createRequest(Promise.resolve() as any)).toThrow(naming('task'))
    expect(() => createRead(() => {}, undefined as any)).toThrow(naming('args'))
    expect(() => read().request.setArgs(7)).toThrow(naming('args'))
  })
})

describe('an undefined option', () => {
  it.each(bothKinds)('means the default on %s', async (_, start) => {
    const names = `retry timeout debounce throttle concurrency poll pollWhenHidden waitForOnline breaker initialData
      loadingDelay minLoading shareStructure enabled reloadOnMount reloadOnFocus optimistic onStart label machine inspect`
    const { calls, state } = start(Object.fromEntries(names.split(/\s+/).map((name) => [name, undefined])))
    expect(state()).toEqual(start().state())
    await calls[0].reject(boom)
    expect(state()).toMatchObject({ status: 'error', phase: 'none' })
  })
})

describe('changed options', () => {
  it('reach the next attempt of a read, and restart nothing', async () => {
    const [before, after] = [vi.fn(), vi.fn()]
    const { request, calls, advance } = read({ retry: 1, onError: before })
    request.setOptions({ timeout: 50, onError: after })
    await advance(100)
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([false])
    await calls[0].reject(boom)
    await advance(1050)
    expect(after).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ name: 'TimeoutError' }), [1])
    expect(before).not.toHaveBeenCalled()
  })

  it('do not reach a write that was already called, through its debounce, queue and retries', async () => {
    const [before, after] = [vi.fn(), vi.fn()]
    const { request, calls, sent, advance } = startedWrite({ debounce: 10, retry: 1, onSuccess: before })
    await advance(10)
    request.run(2)
    request.setOptions({ debounce: undefined, retry: 0, timeout: 1, concurrency: 'drop', onSuccess: after })
    await advance(10)
    await calls[0].resolve('one')
    await calls[1].reject(boom)
    await advance(1005)
    await calls[2].resolve('two')
    expect(sent()).toEqual([1, 2, 2])
    expect(before).toHaveBeenCalledTimes(2)
    expect(after).not.toHaveBeenCalled()
  })

  it('do not leave a write waiting for a network that nobody listens to', async () => {
    const { request, calls, advance, environment } = startedWrite({ retry: 1 })
    request.setOptions({ retry: 0 })
    environment.setOnline(false)
    await calls[0].reject(boom)
    await advance(1000)
    expect(calls).toHaveLength(1)
    environment.setOnline(true)
    expect(calls).toHaveLength(2)
  })

  it.each(['run', 'reload'])('do not reach a write that a callback made by %s just before', async (action) => {
    const after = vi.fn()
    const before = vi.fn().mockImplementationOnce(() => [request[action](1), request.setOptions({ onSuccess: after })])
    const { request, calls } = startedWrite({ onSuccess: before })
    await calls[0].resolve('a')
    await calls[1].resolve('b')
    expect([before.mock.calls.length, after.mock.calls.length]).toEqual([2, 0])
  })

  it('never let a call overtake one that is still debounced', async () => {
    const { request, sent, advance } = startedWrite({ debounce: 100 })
    request.setOptions({ debounce: undefined })
    request.run(2)
    await advance(100)
    expect(sent()).toEqual([2])
  })
})

describe('label and inspect', () => {
  it('take an observer that has no `next`', async () => {
    const { state } = await loadedRead({ inspect: { complete() {} } })
    expect([state().data, takeReports()]).toEqual(['first', []])
  })

  it('name the actor, which is announced once and then heard', async () => {
    const events = []
    const { request, calls } = read({ label: 'user', inspect: (event) => events.push(event) })
    await calls[0].resolve('a')
    expect(request.actor.id).toBe('user')
    expect(events[0]).toMatchObject({ type: '@xstate.actor', actorRef: request.actor })
    expect(events.filter(({ type }) => type === '@xstate.actor')).toHaveLength(1)
    expect(events.findLast(({ type }) => type === '@xstate.snapshot').snapshot.context.data).toBe('a')
  })

  it('take an observer, whose throw is reported', async () => {
    const { request, state } = await loadedRead({ inspect: { next: explode } })
    expect(state().data).toBe('first')
    request.dispose()
    expect(new Set(takeReports())).toEqual(new Set([boom]))
  })
})

describe("a newcomer's slip", () => {
  it.each([
    'optimistic',
    'patches',
    'invalidates',
    'onStart',
    'onSuccess',
    'onError',
    'onCancel',
    'onSettled',
    'onRetry',
  ])('%s must be a function, or be switched off with false', async (name) => {
    expect(() => createRequest(vi.fn(), { [name]: [] })).toThrow(`"${name}" must be a function, but got an array.`)
    const { calls, state } = startedWrite({ [name]: false })
    await calls[0].resolve('saved')
    expect(state().data).toBe('saved')
  })

  it('is named: a promise for a task, no args, or deps in place of options', () => {
    expect(() => createRead(Promise.resolve() as any, [])).toThrow('such as () => load(id), but got a promise')
    expect(() => createRead(vi.fn(), undefined as any)).toThrow('[] for none')
    expect(() => createRequest(vi.fn(), [] as any)).toThrow('"options" must be an object, but got an array.')
  })

  it('an unknown option is ignored, with one warning', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    for (let turn = 0; turn < 2; turn++) read({ retries: 3, retry: { count: 3, limit: 1 }, staleTime: 1, poll: 5 })
    expect(warn.mock.calls.flat()).toEqual([
      expect.stringContaining('"retries" is no option'),
      expect.stringMatching(/"staleTime".*createResource/),
      expect.stringContaining('"retry.count" is no option'),
    ])
  })
})
