import { describe, expect, it, vi } from 'vitest'
import { boom, bothKinds, explode, outcomeOf, read, takeReports, write } from './harness'

describe.each(bothKinds)('the callbacks of %s', (_, start) => {
  it('fire once for a run that succeeds after a retry', async () => {
    const { calls, log, advance } = start({ retry: 1, log: true })
    await calls[0].reject(boom)
    await advance(1000)
    await calls[1].resolve('a')
    expect(log).toEqual([
      ['onStart', [1]],
      ['onRetry', boom, 1],
      ['onSuccess', 'a', [1]],
      ['onSettled', [1]],
    ])
  })

  it('fire once for a run that fails, with no onRetry for its last attempt', async () => {
    const { calls, log, advance } = start({ retry: 1, log: true })
    await calls[0].reject('first')
    await advance(1000)
    await calls[1].reject('second')
    expect(log).toEqual([
      ['onStart', [1]],
      ['onRetry', 'first', 1],
      ['onError', 'second', [1]],
      ['onSettled', [1]],
    ])
  })

  it.each(['onStart', 'onRetry', 'onSuccess', 'onError', 'onSettled', 'onCancel'])(
    'may throw or reject in %s: it is reported, and all else goes on',
    async (name) => {
      for (const callback of [explode, async () => explode()]) {
        const { request, calls, advance } = start({ retry: 1, [name]: callback, concurrency: 'restart' })
        const failed = outcomeOf(request.runAsync(2))
        await calls[1].reject('a')
        await advance(1000)
        await calls[2].reject('b')
        const succeeded = outcomeOf(request.runAsync(3))
        await calls[3].resolve('c')
        expect([await failed, await succeeded]).toEqual([{ error: 'b' }, { data: 'c' }])
        expect(new Set(takeReports())).toEqual(new Set([boom]))
      }
    },
  )
})

describe('a callback', () => {
  it('finds the state already changed', async () => {
    const seen = []
    const note = (name) => [name, () => seen.push(`${name} ${state().status} ${state().phase}`)]
    const callbacks = ['onStart', 'onRetry', 'onError', 'onSuccess', 'onCancel'].map(note)
    const { request, calls, state, advance } = write({ retry: 1, ...Object.fromEntries(callbacks) })
    request.run()
    await calls[0].reject(boom)
    await advance(1000)
    await calls[1].reject(boom)
    request.run()
    await calls[2].resolve('a')
    request.run()
    request.cancel()
    expect([...new Set(seen)]).toEqual([
      'onStart pending running',
      'onRetry pending backoff',
      'onError error none',
      'onSuccess success none',
      'onCancel cancelled none',
    ])
  })

  it('may call an action, which takes effect when it returns', async () => {
    let inside
    const onSuccess = () => {
      request.reset()
      inside = state().status
    }
    const { request, state } = write({ task: () => 'a', onSuccess })
    expect(await request.runAsync()).toBe('a')
    expect([inside, state().status]).toEqual(['success', 'idle'])
  })

  it('may call several actions, which take effect in order', () => {
    const onError = () => [request.setData(1), request.setData((n) => n + 1), request.setData((n) => n * 10)]
    const { request, state } = write({ task: explode, onError })
    request.run()
    expect(state().data).toBe(20)
  })

  it('may change args and change them back', async () => {
    const onSuccess = vi.fn().mockImplementationOnce(() => [request.setArgs([2]), request.setArgs([1])])
    const { request, calls, state } = read({ onSuccess })
    await calls[0].resolve('one')
    expect(state().args).toEqual([1])
  })

  it('may cancel from onRetry', async () => {
    const { request, calls, state, advance } = read({ retry: 3, onRetry: () => request.cancel() })
    await calls[0].reject(boom)
    await advance(60_000)
    expect([state().status, calls.length]).toEqual(['cancelled', 1])
  })

  it('may cancel from onStart, and then no result lands', () => {
    const { request, state } = write({ task: () => 'a', onStart: () => request.cancel() })
    request.run()
    expect(state()).toMatchObject({ status: 'cancelled', data: undefined, runCount: 1 })
  })

  it('may run again, 5,000 times over, without deepening the stack', () => {
    const { request, state } = write({ task: (_, n) => n, onSuccess: (n) => n < 5000 && request.run(n + 1) })
    request.run(1)
    expect(state()).toMatchObject({ status: 'success', data: 5000 })
  })

  it('may dispose of its request, and the calls behind it still settle', async () => {
    const { request, calls } = write({ onSuccess: () => request.dispose() })
    const outcomes = [1, 2, 3].map((n) => outcomeOf(request.runAsync(n)))
    await calls[0].resolve('one')
    expect(await Promise.all(outcomes)).toEqual([
      { data: 'one' },
      { cancelled: 'cancelled' },
      { cancelled: 'cancelled' },
    ])
  })

  it('hears the end of one queued call before the start of the next', async () => {
    const { request, calls, log } = write({ log: true })
    request.run(1)
    request.run(2)
    await calls[0].resolve('one')
    expect(log.map(([name]) => name)).toEqual(['onStart', 'onSuccess', 'onSettled', 'onStart'])
  })
})

describe('a task', () => {
  it('may call an action of its own request', () => {
    const { request, state } = write({ task: (_, n) => (n === 1 && request.run(2), n) })
    request.run(1)
    expect(state()).toMatchObject({ status: 'success', data: 2, runCount: 2 })
  })
})

describe("a write's failure", () => {
  it.each([
    ['is reported if nobody hears of it', {}, 'run', [boom]],
    ['is not reported if onError receives it', { onError() {} }, 'run', []],
    ['is not reported if runAsync receives it', {}, 'runAsync', []],
  ])('that a waiting call hides %s', async (_, options, action, reports) => {
    const { request, calls } = write({ ...options, throttle: 100 })
    request[action](1)?.catch(() => {})
    request.run(2)
    await calls[0].reject(boom)
    expect(takeReports()).toEqual(reports)
  })

  it('in a poll is reported, because status stays success', async () => {
    const { request, calls, advance } = write({ poll: 10 })
    request.run()
    await calls[0].resolve('a')
    await advance(10)
    await calls[1].reject(boom)
    expect(takeReports()).toEqual([boom])
  })
})

describe('a cancel from a callback', () => {
  it.each(['onError', 'onSettled'])('in %s keeps the next queued write from being sent', async (name) => {
    const invalidates = vi.fn(() => [])
    const rig = write({ log: true, invalidates, [name]: () => rig.request.cancel() })
    const outcomes = ['a', 'b', 'c'].map((arg) => outcomeOf(rig.request.runAsync(arg)))
    const { startedAt } = rig.state()
    await rig.advance(10)
    await rig.calls[0].reject(boom)

    expect(rig.sent()).toEqual(['a'])
    expect(await Promise.all(outcomes)).toEqual([
      { error: boom },
      { cancelled: 'cancelled' },
      { cancelled: 'cancelled' },
    ])
    expect(rig.state()).toMatchObject({ status: 'cancelled', runCount: 1, startedAt })
    expect(rig.log.filter(([callback]) => callback === 'onStart')).toHaveLength(1)
    expect(invalidates.mock.calls).toEqual([['a']])
  })

  it('does not hold back a call that the callback makes after it', async () => {
    const rig = write({ onError: () => (rig.request.cancel(), rig.request.run('c')) })
    rig.request.run('a')
    rig.request.run('b')
    await rig.calls[0].reject(boom)
    expect(rig.sent()).toEqual(['a', 'c'])
    expect(rig.state().runCount).toBe(2)
  })
})
