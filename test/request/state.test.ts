import { describe, expect, it } from 'vitest'
import { createTestEnvironment, recordStates } from 'xstate-async-hooks/testing'
import { boom, bothKinds, loadedRead, read, startedWrite, write } from './harness'

const idle = {
  status: 'idle',
  phase: 'none',
  data: undefined,
  error: undefined,
  lastError: undefined,
  args: undefined,
  attempt: 0,
  nextRunAt: undefined,
  runCount: 0,
  startedAt: undefined,
  finishedAt: undefined,
  updatedAt: undefined,
  pollCount: 0,
  progress: undefined,
  queuedCount: 0,
  isFetching: false,
  isLoading: false,
  isOptimistic: false,
  isPreviousData: false,
  isPlaceholder: false,
}

describe('the state', () => {
  it('begins idle, with these fields and no others', () => {
    expect(write().state()).toStrictEqual(idle)
    expect(read({ args: null }).state()).toStrictEqual(idle)
  })

  it.each(bothKinds)('of %s follows a retry and a poll, field by field', async (_, start) => {
    const environment = createTestEnvironment({ now: 5000 })
    const { calls, state, advance } = start({ retry: 1, poll: 300, environment })
    const running = { ...idle, status: 'pending', phase: 'running', isFetching: true, isLoading: true }
    const first = { ...running, args: [1], attempt: 1, runCount: 1, startedAt: 5000 }
    expect(state()).toEqual(first)

    await advance(10)
    await calls[0].reject(boom)
    expect(state()).toEqual({ ...first, phase: 'backoff', lastError: boom, nextRunAt: 6010 })

    await advance(1000)
    expect(state()).toEqual({ ...first, attempt: 2, lastError: boom })

    await advance(10)
    await calls[1].resolve('a')
    const settled = { ...first, status: 'success', data: 'a', isLoading: false, finishedAt: 6020, updatedAt: 6020 }
    expect(state()).toEqual({ ...settled, phase: 'scheduled', attempt: 2, isFetching: false, nextRunAt: 6320 })

    await advance(300)
    expect(state()).toEqual({ ...settled, runCount: 2, startedAt: 6320 })
  })

  it.each(bothKinds)('of %s keeps data through pending, error and cancelled', async (_, start) => {
    const { request, calls, state } = start()
    await calls[0].resolve('a')
    request.run(1)
    expect(state()).toMatchObject({ status: 'pending', data: 'a' })
    await calls[1].reject(boom)
    expect(state()).toMatchObject({ status: 'error', data: 'a', error: boom })
    request.run(1)
    expect(state()).toMatchObject({ status: 'pending', data: 'a', error: undefined, lastError: boom })
    request.cancel()
    expect(state()).toMatchObject({ status: 'cancelled', data: 'a', error: undefined, lastError: boom })
  })

  it.each([
    ['a success', ({ request, calls }) => (request.reload(), calls[1].resolve('a'))],
    ['setData', ({ request }) => request.setData('a')],
    ['reset', ({ request }) => request.reset()],
    ['new args', ({ request }) => request.setArgs([2])],
    ['null args', ({ request }) => request.setArgs(null)],
  ])('loses error and lastError at %s', async (_, act) => {
    const rig = read()
    await rig.calls[0].reject(boom)
    await act(rig)
    expect(rig.state()).toMatchObject({ error: undefined, lastError: undefined })
  })

  it('loses an error that was set before the first args', () => {
    const { request, state } = read({ args: null })
    request.setError(boom)
    request.setArgs([1])
    expect(state()).toMatchObject({ status: 'pending', error: undefined, lastError: undefined })
  })

  it('counts only the runs whose task was called', async () => {
    const { request, state, advance } = write({ debounce: 10 })
    request.run(1)
    request.run(2)
    expect(state()).toMatchObject({ runCount: 0, attempt: 0, startedAt: undefined, args: [2] })
    await advance(10)
    expect(state()).toMatchObject({ runCount: 1, attempt: 1, startedAt: 10 })
  })

  it('keeps its identity until a field changes', () => {
    const { calls, state, environment } = startedWrite({ retry: 1 })
    calls[0].progress(1)
    const before = state()
    calls[0].progress(1)
    environment.setVisible(false)
    expect(state()).toBe(before)
    calls[0].progress(2)
    expect(state()).not.toBe(before)
    expect(before.progress).toBe(1)
  })

  it('is a state of the chart at each step', async () => {
    const { request, calls, advance, environment } = write({ debounce: 10, retry: 1, poll: 100 })
    const states = recordStates(request)
    request.run()
    await advance(10)
    await calls[0].reject(boom)
    expect(['backoff', 'active', 'active.backoff', 'running'].map(request.matches)).toEqual([true, true, true, false])
    environment.setOnline(false)
    await advance(1000)
    environment.setOnline(true)
    await calls[1].resolve('a')
    environment.setVisible(false)
    request.cancel()
    expect(states).toEqual([
      'idle',
      'delayed',
      'active.running',
      'active.backoff',
      'active.paused',
      'active.running',
      'settled.polling.scheduled',
      'settled.polling.paused',
      'settled.success',
    ])
  })
})

describe.each([
  ['a poll', ({ advance }) => advance(100)],
  ['focus', ({ environment }) => environment.focus()],
  ['a reconnect', ({ environment }) => (environment.setOnline(false), environment.setOnline(true))],
])('the background run after %s', (_, trigger) => {
  const options = { poll: 100, reloadOnFocus: 0, reloadOnReconnect: true, log: true }

  it('leaves status alone until it settles', async () => {
    const rig = await loadedRead(options)
    await trigger(rig)
    expect(rig.state()).toMatchObject({ status: 'success', phase: 'running', isFetching: true, isLoading: false })
    await rig.calls[1].resolve('second')
    expect(rig.state()).toMatchObject({ status: 'success', data: 'second', isFetching: false })
  })

  it('does not blank the page when it fails', async () => {
    const rig = await loadedRead(options)
    await trigger(rig)
    await rig.calls[1].reject(boom)
    expect(rig.state()).toMatchObject({ status: 'success', data: 'first', error: undefined, lastError: boom })
    expect(rig.log).toContainEqual(['onError', boom, [1]])
  })

  it('keeps an error on show until it has a newer outcome', async () => {
    const rig = read(options)
    await rig.calls[0].reject(boom)
    await trigger(rig)
    expect(rig.state()).toMatchObject({ status: 'error', error: boom, isFetching: true })
    await rig.calls[1].reject('again')
    expect(rig.state()).toMatchObject({ status: 'error', error: 'again' })
    await trigger(rig)
    await rig.calls[2].resolve('a')
    expect(rig.state()).toMatchObject({ status: 'success', error: undefined, lastError: undefined })
  })

  it('is skipped while a run is under way, its backoff included', async () => {
    const rig = read({ ...options, retry: 1 })
    await trigger(rig)
    await rig.calls[0].reject(boom)
    await trigger(rig)
    expect(rig.calls).toHaveLength(1)
    await rig.advance(1000)
    await rig.calls[1].resolve('a')
    expect(rig.calls).toHaveLength(2)
  })
})

describe.each(bothKinds)('shareStructure on %s', (_, start) => {
  const page = (title) => ({ user: { name: 'Ada' }, posts: [{ title: 'one' }, { title }] })

  async function loadTwice(options, title) {
    const { request, calls, state } = start(options)
    await calls[0].resolve(page('two'))
    const before = state().data
    request.reload()
    await calls[1].resolve(page(title))
    return [before, state().data]
  }

  it('keeps the identity of equal data', async () => {
    const [before, after] = await loadTwice({}, 'two')
    expect(after).toBe(before)
  })

  it('keeps the identity of equal parts', async () => {
    const [before, after] = await loadTwice({}, 'changed')
    expect(after).toEqual(page('changed'))
    expect(after.user).toBe(before.user)
    expect(after.posts[0]).toBe(before.posts[0])
    expect(before).toEqual(page('two'))
  })

  it('can be turned off', async () => {
    const [before, after] = await loadTwice({ shareStructure: false }, 'two')
    expect(after.user).not.toBe(before.user)
  })
})
