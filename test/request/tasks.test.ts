import { describe, expect, it, vi } from 'vitest'
import { boom, bothKinds, explode, outcomeOf, read, startedWrite, write } from './harness'

const FALSY = [undefined, null, 0, false, '', NaN]

describe.each(bothKinds)('the task of %s', (_, start) => {
  it('gets its context first, then the args', () => {
    const { calls } = start()
    expect(calls).toHaveLength(1)
    expect(calls[0]).toMatchObject({ args: [1], attempt: 1, signal: { aborted: false } })
  })

  it.each(FALSY)('succeeds with %s after one call', async (value) => {
    const { calls, state, log } = start({ retry: 2, log: true })
    await calls[0].resolve(value)
    expect(state()).toMatchObject({ status: 'success', data: value, phase: 'none' })
    expect(log).toContainEqual(['onSuccess', value, [1]])
    expect(calls).toHaveLength(1)
  })

  it.each([...FALSY, 'text', { code: 7 }, Symbol('odd')])(
    'is retried after throwing %s, which is kept',
    async (error) => {
      const { calls, state, advance, log } = start({ retry: 1, log: true })
      await calls[0].reject(error)
      await advance(1000)
      await calls[1].reject(error)
      expect(state().status).toBe('error')
      expect(state().error).toBe(error)
      expect(state().lastError).toBe(error)
      expect(log).toContainEqual(['onError', error, [1]])
    },
  )

  it('may throw an error that cannot be looked at', async () => {
    const { proxy, revoke } = Proxy.revocable({}, {})
    revoke()
    const { calls, state, advance } = start({ retry: 1, poll: 5000 })
    await calls[0].reject(proxy)
    await advance(1000)
    await calls[1]?.reject(proxy)
    expect(state().status).toBe('error')
    expect(state().error === proxy).toBe(true)
  })

  it('fails by a synchronous throw as by a rejection', async () => {
    const task = vi.fn(explode)
    const { state, advance } = start({ task, retry: 1 })
    expect(state()).toMatchObject({ status: 'pending', phase: 'backoff' })
    await advance(1000)
    expect(state()).toMatchObject({ status: 'error', error: boom })
    expect(task).toHaveBeenCalledTimes(2)
  })

  it('settles at once on a plain value', () => {
    expect(start({ task: () => 7 }).state()).toMatchObject({ status: 'success', data: 7, isFetching: false })
  })

  it('may succeed with a function, which is data like any other', () => {
    const data = vi.fn()
    expect(start({ task: () => data }).state().data).toBe(data)
    expect(data).not.toHaveBeenCalled()
  })

  it('may return any thenable, whose first answer counts', async () => {
    const then = (resolve, reject) => [resolve(1), resolve(2), reject(boom)]
    const { state, advance } = start({ task: () => ({ then }) })
    await advance()
    expect(state()).toMatchObject({ status: 'success', data: 1, lastError: undefined })
  })

  it('fails if its thenable throws', async () => {
    const { state, advance } = start({ task: () => ({ then: explode }) })
    await advance()
    expect(state()).toMatchObject({ status: 'error', error: boom })
  })

  it('takes an async iterable that arrives through a promise as data', async () => {
    const iterable = (async function* () {})()
    const { calls, state } = start()
    await calls[0].resolve(iterable)
    expect(state().data).toBe(iterable)
  })

  it('keeps its signal live after success, whatever follows', async () => {
    const { request, calls } = start()
    await calls[0].resolve('a')
    request.run(2)
    request.cancel()
    request.dispose()
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([false, true])
  })

  it('has a signal for each attempt, and a runId for each run', async () => {
    const { request, calls, advance } = start({ retry: 1, poll: 50 })
    await calls[0].reject(boom)
    await advance(1000)
    await calls[1].resolve('a')
    await advance(50)
    await calls[2].resolve('b')
    request.reload()
    expect(calls.map(({ attempt }) => attempt)).toEqual([1, 2, 1, 1])
    expect(new Set(calls.map(({ signal }) => signal)).size).toBe(4)
    expect(calls[1].runId).toBe(calls[0].runId)
    expect(new Set(calls.map(({ runId }) => runId)).size).toBe(3)
  })

  it('finds its signal aborted if it first looks after a cancel', () => {
    let context
    const { request } = start({ task: (given) => new Promise(() => (context = given)) })
    request.cancel()
    expect(context.signal).toMatchObject({ aborted: true, reason: { name: 'CancelledError', reason: 'cancelled' } })
  })

  it('reports progress, which each attempt starts without', async () => {
    const { calls, state, advance } = start({ retry: 1 })
    calls[0].progress(0.5)
    expect(state().progress).toBe(0.5)
    await calls[0].reject(boom)
    await advance(1000)
    expect(state().progress).toBeUndefined()
    calls[1].progress(0)
    calls[0].progress(0.9)
    expect(state().progress).toBe(0)
    await calls[1].resolve('a')
    calls[1].progress(1)
    expect(state().progress).toBe(0)
  })

  describe.each([
    ['cancelled', ({ request }) => request.cancel()],
    ['superseded', ({ request }) => request.run(2)],
    ['timed out', ({ advance }) => advance(100)],
    ['disposed of', ({ request }) => request.dispose()],
  ])('once it is %s', (_, end) => {
    it.each(['resolve', 'reject', 'progress'])('changes nothing by %s', async (method) => {
      const rig = start({ concurrency: 'restart', timeout: 100, retry: 1, log: true })
      await end(rig)
      const [before, heard] = [rig.state(), rig.log.length]
      await rig.calls[0][method](1)
      expect(rig.calls[0].signal.aborted).toBe(true)
      expect(rig.state()).toBe(before)
      expect(rig.log).toHaveLength(heard)
    })
  })
})

describe('the context', () => {
  it.each([
    ['a template', (id) => `/users/${id}`],
    ['concatenation', (id) => '/users/' + id],
    ['encodeURIComponent', encodeURIComponent],
    ['JSON', (id) => JSON.stringify({ id })],
  ])('says that it is not the first argument when it is put through %s', (_, task) => {
    const { error } = read({ task }).state()
    expect(error).toBeInstanceOf(TypeError)
    expect(error.message).toMatch(/context.*\(_, id\)/)
  })

  it('can be spread', () => {
    const { data } = read({ task: (context) => ({ ...context }) }).state()
    expect(Object.keys(data).sort()).toEqual(['attempt', 'observe', 'progress', 'runId', 'signal'])
  })

  it('has a long runId that differs between requests, even where random is fixed', () => {
    const ids = Array.from({ length: 200 }, () => startedWrite().calls[0].runId)
    expect(new Set(ids).size).toBe(200)
    expect(ids[0].length).toBeGreaterThan(20)
  })
})

describe('a plain value', () => {
  it('waits when its call has to', async () => {
    const { request, state, advance } = write({ task: (_, n) => n * 2, debounce: 10 })
    const result = outcomeOf(request.runAsync(2))
    expect(state().status).toBe('pending')
    await advance(10)
    expect(await result).toEqual({ data: 4 })
  })
})

describe('the signal of an attempt that has failed', () => {
  it.each([
    ['is aborted for a read, whose other requests are of no use', read, true],
    ['stays live for a write, which may be half done', startedWrite, false],
  ])('%s', async (_, start, isAborted) => {
    const { calls } = start()
    await calls[0].reject(boom)
    expect(calls[0].signal.aborted).toBe(isAborted)
  })
})
