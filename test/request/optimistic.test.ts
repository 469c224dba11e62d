import { describe, expect, it, vi } from 'vitest'
import { boom, explode, outcomeOf, takeReports, write } from './harness'

/** A write whose data is text, to which each call adds its letter. */
const letters = (options = {}) =>
  write({ initialData: '_', optimistic: (text, letter) => text + letter, onError() {}, ...options })

describe('the optimistic option', () => {
  it('shows at once, and gives way to the result', async () => {
    const { request, calls, state } = letters()
    request.run('a')
    expect(state()).toMatchObject({ status: 'pending', data: '_a', isOptimistic: true })
    await calls[0].resolve('_A')
    expect(state()).toMatchObject({ status: 'success', data: '_A', isOptimistic: false })
  })

  it('applies where there is no data yet', async () => {
    const { request, calls, state } = write({ optimistic: (list = [], item) => [...list, item] })
    request.run('a')
    expect(state()).toMatchObject({ data: ['a'], isOptimistic: true })
    await calls[0].reject(boom)
    expect(state()).toMatchObject({ status: 'error', data: undefined, isOptimistic: false })
  })

  it.each([
    ['a failure', ({ calls }) => calls[0].reject(boom)],
    ['a falsy failure', ({ calls }) => calls[0].reject(undefined)],
    ['a timeout', ({ advance }) => advance(100)],
    ['cancel', ({ request }) => request.cancel()],
    ['dispose', ({ request }) => request.dispose()],
  ])('is undone by %s, in one change of state', async (_, end) => {
    const rig = letters({ timeout: 100 })
    rig.request.run('a')
    const seen = []
    rig.request.subscribe(({ data, isOptimistic }) => seen.push([data, isOptimistic]))
    await end(rig)
    expect(seen).toEqual([['_', false]])
  })

  it('is undone when the task throws synchronously', () => {
    const { request, state } = letters({ task: explode })
    request.run('a')
    expect(state()).toMatchObject({ status: 'error', data: '_' })
  })

  it('shows before a debounce, and stays through retries', async () => {
    const { request, calls, state, advance } = letters({ debounce: 10, retry: 1 })
    request.run('a')
    expect(state().data).toBe('_a')
    await advance(10)
    await calls[0].reject(boom)
    await advance(1000)
    expect(state()).toMatchObject({ data: '_a', attempt: 2 })
  })

  it('loses only the layer of the call that failed, and both if both fail', async () => {
    const { request, calls, state } = letters()
    request.run('a')
    request.run('b')
    expect(state().data).toBe('_ab')
    await calls[0].reject(boom)
    expect(state()).toMatchObject({ data: '_b', isOptimistic: true })
    await calls[1].reject(boom)
    expect(state()).toMatchObject({ data: '_', isOptimistic: false })
  })

  it('applies later layers again on a result, and falls back to that result', async () => {
    const { request, calls, state } = letters()
    request.run('a')
    request.run('b')
    await calls[0].resolve('_A')
    expect(state().data).toBe('_Ab')
    await calls[1].reject(boom)
    expect(state().data).toBe('_A')
  })

  it.each([
    [{ concurrency: 'restart' }, '_c'],
    [{ concurrency: 'queueLatest' }, '_ac'],
    [{ concurrency: 'drop' }, '_a'],
    [{ debounce: 10 }, '_c'],
    [{ throttle: 10 }, '_ac'],
  ])('with %j shows only the calls that will count', (options, data) => {
    const { request, state } = letters(options)
    for (const letter of 'abc') request.run(letter)
    expect(state().data).toBe(data)
  })

  it.each([{}, { throttle: 10 }])('adds no second layer for a call that once shares (%j)', async (options) => {
    const { request, calls, state, advance } = letters({ concurrency: 'once', ...options })
    request.run('a')
    request.run('a')
    await advance(10)
    expect(state().data).toBe('_a')
    await calls[0].resolve('_A')
    request.run('a')
    await advance(10)
    expect(state()).toMatchObject({ status: 'success', data: '_A', isOptimistic: false })
  })

  it('stays on top of setData, whose updater gets the confirmed value', async () => {
    const { request, calls, state } = letters()
    request.run('a')
    request.setData((confirmed) => confirmed + '!')
    expect(state().data).toBe('_!a')
    await calls[0].reject(boom)
    expect(state().data).toBe('_!')
  })

  it('stays on top of a reset', () => {
    const { request, state } = letters()
    request.setData('set')
    request.run('a')
    request.reset()
    expect(state().data).toBe('_a')
  })

  it('neither vanishes nor doubles when a poll answers beneath it', async () => {
    const { request, calls, state, advance } = letters({ poll: 100 })
    request.run('a')
    await calls[0].resolve('_A')
    await advance(100)
    expect(state()).toMatchObject({ data: '_A', isOptimistic: false, isFetching: true })
    request.run('b')
    await calls[1].resolve('polled')
    expect(state()).toMatchObject({ status: 'pending', data: 'polledb' })
  })

  it('is settled by the time that callbacks and poll look', async () => {
    const seen = []
    const look = () => void seen.push(state().data)
    const poll = vi.fn(() => false)
    const { request, calls, state } = letters({ onSuccess: look, onError: look, poll })
    request.run('a')
    await calls[0].resolve('_A')
    request.run('b')
    await calls[1].reject(boom)
    expect(seen).toEqual(['_A', '_A'])
    expect(poll.mock.calls.map(([{ data }]: any) => data)).toEqual(['_A', '_A'])
  })

  it('fails its call if it throws, and the task is not called', async () => {
    const onError = vi.fn()
    const { request, calls, state } = letters({ optimistic: explode, onError })
    expect(await outcomeOf(request.runAsync('a'))).toEqual({ error: boom })
    expect(state()).toMatchObject({ status: 'error', error: boom, data: '_', runCount: 0 })
    expect(onError).toHaveBeenCalledExactlyOnceWith(boom, ['a'])
    expect(calls).toEqual([])
  })

  it.each(['queue', 'restart'])('fails only that call if it throws during a run (%s)', (concurrency) => {
    const optimistic = (text, letter) => (letter === 'b' ? explode() : text + letter)
    const { request, calls, state } = letters({ optimistic, concurrency, onError: undefined })
    request.run('a')
    request.run('b')
    expect(state()).toMatchObject({ status: 'pending', data: '_a', args: ['a'] })
    expect(calls[0].signal.aborted).toBe(false)
    expect(takeReports()).toEqual([boom])
  })

  it('is reported and left out if it throws only when applied again', async () => {
    const { request, calls, state } = letters({ optimistic: (text, letter) => text.concat(letter) })
    request.run('a')
    request.run('b')
    await calls[0].resolve(null)
    expect(state().data).toBe(null)
    expect(takeReports()).toEqual([expect.any(TypeError)])
    await calls[1].resolve('_B')
    expect(state().data).toBe('_B')
  })
})
