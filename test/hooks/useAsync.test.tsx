import { expect, test, vi } from 'vitest'
import { useAsync } from 'xstate-async-hooks'
import { muteErrors } from '../adapters/muteErrors'
import { describeInBothModes } from '../support/modes'
import { changesIn, mountHook, settle } from './harness'

const actionNames = 'run runAsync reload reloadAsync cancel reset setData setError send matches actor'.split(' ')

describeInBothModes('useAsync', (mode) => {
  const mountRead = (options?, id: unknown = 1) =>
    mountHook(mode, (task, id) => useAsync(task, id === null ? null : [id], options), id)

  test('is pending from its first render, and calls its task once, with a signal that stays live', async () => {
    const read = mountRead()
    expect(read.renders[0]).toMatchObject({ status: 'pending', isLoading: true, isFetching: true, args: [1] })
    await settle()
    await read.calls[0].resolve('one')
    expect(read.calls).toMatchObject([{ args: [1], signal: { aborted: false } }])
    expect(changesIn(read.renders.map(({ status }) => status))).toEqual(['pending', 'success'])
    expect(read.current).toMatchObject({ data: 'one', phase: 'none', runCount: 1, isLoading: false })
  })

  test('needs no provider', async () => {
    const { result } = mode.renderHook(() => ({ ...useAsync(async (_, n) => n * 2, [21]) }))
    await settle()
    expect(result.current).toMatchObject({ status: 'success', data: 42 })
  })

  test.each([undefined, null, 0, false, ''])('%j is data', async (value) => {
    const read = mountRead()
    await read.calls[0].resolve(value)
    expect(read.current).toMatchObject({ status: 'success', data: value })
    expect(read.calls).toHaveLength(1)
  })

  test.each([undefined, null, 0, ''])('a synchronous throw of %j is an error, and is retried', async (value) => {
    const task = vi.fn(() => {
      throw value
    })
    const read = mountHook(mode, () => useAsync(task, [], { retry: 1 }))
    await read.environment.advance(1000)
    expect(read.current).toMatchObject({ status: 'error', error: value })
    expect(task).toHaveBeenCalledTimes(2)
  })

  test('an inline task and 50 renders with equal args make one call, and actions keep their identity', async () => {
    const read = mountHook(mode, (task) => useAsync((context, query) => task(context, query), [{ tags: ['a'] }]))
    const first = read.current
    for (let count = 0; count < 50; count++) read.update()
    await read.calls[0].resolve('done')
    expect(read.calls).toHaveLength(1)
    for (const name of actionNames) expect(read.current[name], name).toBe(first[name])
  })

  test.each([
    ['arrays', (n) => [[n]]],
    ['plain objects', (n) => ({ page: { n } })],
    ['dates', (n) => new Date(n)],
    ['maps', (n) => new Map([['n', { n }]])],
    ['sets', (n) => new Set([n])],
    ['instances with toJSON', (n) => new URL(`https://example.test/${n}`)],
  ])('%s compare by value', (_, create) => {
    const read = mountRead({}, create(1))
    read.update(create(1))
    expect(read.calls).toHaveLength(1)
    read.update(create(2))
    expect(read.calls.map(({ args }) => args)).toEqual([[create(1)], [create(2)]])
  })

  test('other instances compare by identity, and NaN equals itself', () => {
    class Client {}
    const read = mountRead({}, new Client())
    for (const next of [new Client(), NaN, NaN]) read.update(next)
    expect(read.calls).toHaveLength(3)
  })

  test('args of another length are new args', () => {
    const read = mountHook(mode, (task, args) => useAsync(task, args), [1])
    for (const args of [[1, undefined], [1], []]) read.update(args)
    expect(read.calls.map(({ args }) => args.length)).toEqual([1, 2, 1, 0])
  })

  test('a slow answer for the old args never lands', async () => {
    const onSuccess = vi.fn()
    const read = mountRead({ onSuccess })
    read.update(2)
    expect(read.calls[0].signal.reason).toMatchObject({ name: 'CancelledError', reason: 'superseded' })
    await read.calls[1].resolve('two')
    await read.calls[0].resolve('one')
    expect(read.current.data).toBe('two')
    expect(onSuccess.mock.calls).toEqual([['two', [2]]])
  })

  test.each([{}, { debounce: 50 }, { throttle: 50 }, { concurrency: 'queueLatest' }, { initialData: 'first' }])(
    'no render pairs new args with old data or an old error, with %j',
    async (options) => {
      const read = mountRead(options)
      await read.calls[0].resolve('one')
      read.update(2)
      await read.environment.advance(50)
      await read.calls[1].reject('two failed')
      read.update(3)
      await read.environment.advance(50)
      const seen = (id, field) => changesIn(read.renders.filter(({ props }) => props === id).map((r) => r[field]))
      expect(seen(2, 'data')).toEqual([undefined])
      expect(seen(2, 'status')).toEqual(['pending', 'error'])
      expect(seen(3, 'status')).toEqual(['pending'])
      expect([...seen(3, 'error'), ...seen(3, 'lastError')]).toEqual([undefined, undefined])
      for (const { props, args } of read.renders) expect(args).toEqual([props])
    },
  )

  test('keepPreviousData flags old data in every render, until the new data comes', async () => {
    const read = mountRead({ keepPreviousData: true })
    await read.calls[0].resolve('one')
    read.renders.length = 0
    read.update(2)
    read.update(3)
    for (const render of read.renders)
      expect(render).toMatchObject({ status: 'pending', data: 'one', isPreviousData: true })
    await read.calls[2].resolve('three')
    expect(read.current).toMatchObject({ data: 'three', isPreviousData: false })
  })

  test('null args run nothing; going back to null cancels and is idle in that very render', async () => {
    const read = mountRead({}, null)
    expect(read.current).toMatchObject({ status: 'idle', isFetching: false })
    expect(read.calls).toHaveLength(0)
    read.update(1)
    await read.calls[0].resolve('one')
    read.current.reload()
    await settle()
    read.renders.length = 0
    read.update(null)
    expect(read.calls[1].signal.aborted).toBe(true)
    expect(read.renders[0]).toMatchObject({ status: 'idle', data: undefined, args: undefined, isFetching: false })
    read.update(1)
    expect(read.calls).toHaveLength(3)
  })

  test('enabled: false equals null args', () => {
    const read = mountHook(mode, (task, enabled) => useAsync(task, [1], { enabled }), false)
    expect(read.current.status).toBe('idle')
    read.update(true)
    read.update(false)
    expect(read.calls).toMatchObject([{ signal: { aborted: true } }])
    expect(changesIn(read.renders.map(({ status }) => status))).toEqual(['idle', 'pending', 'idle'])
  })

  test('initialData is in the first render, and the first run is a background one or skipped', () => {
    const read = mountRead({ initialData: 0 })
    for (const render of read.renders) expect(render).toMatchObject({ status: 'success', data: 0, isFetching: true })
    expect(read.calls).toHaveLength(1)
    const skipped = mountRead({ initialData: 0, reloadOnMount: false })
    for (const render of skipped.renders) expect(render).toMatchObject({ status: 'success', isFetching: false })
    expect(skipped.calls).toHaveLength(0)
  })

  test.each([false, true])(
    'under queueLatest the old attempt finishes, and shows only if keepPreviousData (%s)',
    async (keepPreviousData) => {
      const read = mountRead({ concurrency: 'queueLatest', keepPreviousData })
      read.update(2)
      read.update(3)
      expect(read.calls).toMatchObject([{ signal: { aborted: false } }])
      await read.calls[0].resolve('one')
      expect(read.calls.map(({ args }) => args)).toEqual([[1], [3]])
      const data = keepPreviousData ? 'one' : undefined
      expect(read.current).toMatchObject({ status: 'pending', data, isPreviousData: keepPreviousData })
    },
  )

  test('under queueLatest the old attempt is not retried, and its error never shows', async () => {
    const read = mountRead({ concurrency: 'queueLatest', retry: 3 })
    read.update(2)
    await read.calls[0].reject('old')
    await read.environment.advance(60_000)
    expect(read.calls.map(({ args }) => args)).toEqual([[1], [2]])
    expect(read.renders.filter(({ error, lastError }) => error || lastError)).toEqual([])
  })

  test('debounce spares the first run, and sends only the last of a burst', async () => {
    const read = mountRead({ debounce: 100 })
    expect(read.calls).toHaveLength(1)
    for (const id of [2, 3, 4]) read.update(id)
    await read.environment.advance(100)
    expect(read.calls.map(({ args }) => args)).toEqual([[1], [4]])
  })

  test('the next retry and the next poll use the closure of the last render', async () => {
    const read = mountHook(
      mode,
      (task, token) => useAsync((context) => task(context, token), [], { retry: 1, poll: 5000 }),
      'a',
    )
    await read.calls[0].reject('expired')
    read.update('b')
    await read.environment.advance(1000)
    await read.calls[1].resolve('ok')
    read.update('c')
    await read.environment.advance(4999)
    expect([read.calls.length, read.environment.pendingTimers()]).toEqual([2, 1])
    await read.environment.advance(1)
    expect(read.calls.map(({ args }) => args[0])).toEqual(['a', 'b', 'c'])
  })

  test('a changed poll applies at once', async () => {
    const read = mountHook(mode, (task, poll) => useAsync(task, [], { poll }), false)
    await read.calls[0].resolve(1)
    read.update(10_000)
    read.update(100)
    await read.environment.advance(100)
    await read.calls[1].resolve(2)
    read.update(0)
    expect([read.current.phase, read.environment.pendingTimers()]).toEqual(['none', 0])
  })

  test('an inline poll function does not put the poll off, however often it renders', async () => {
    const read = mountHook(mode, (task) => useAsync(task, [], { poll: () => 100 }))
    await read.calls[0].resolve(1)
    for (let count = 0; count < 10; count++) {
      read.update()
      await read.environment.advance(10)
    }
    expect(read.calls).toHaveLength(2)
  })

  test('loadingDelay and minLoading shape isLoading, for new args too', async () => {
    const read = mountRead({ loadingDelay: 100, minLoading: 300 })
    for (const call of [0, 1]) {
      read.renders.length = 0
      read.update(call + 1)
      await read.environment.advance(99)
      expect(read.renders.some(({ isLoading }) => isLoading)).toBe(false)
      await read.environment.advance(1)
      await read.calls[call].resolve('done')
      await read.environment.advance(299)
      expect(read.current).toMatchObject({ status: 'success', isLoading: true })
      await read.environment.advance(1)
      expect(read.current.isLoading).toBe(false)
    }
  })

  test('cancel, reset and reload work as event handlers, and a render undoes none of them', async () => {
    const read = mountRead()
    const statuses = []
    for (const action of ['cancel', 'reset', 'reload']) {
      read.current[action](new MouseEvent('click'))
      read.update()
      statuses.push(read.current.status)
    }
    expect(statuses).toEqual(['cancelled', 'idle', 'pending'])
    expect(read.calls.map(({ args }) => args)).toEqual([[1], [1]])
  })

  test('a callback that throws is reported, and the next run works', async () => {
    const logged = muteErrors()
    const read = mountRead({ onSuccess: () => JSON.parse('{') })
    await read.calls[0].resolve('one')
    expect(logged).toHaveBeenCalledOnce()
    read.update(2)
    await read.calls[1].resolve('two')
    expect(read.current.data).toBe('two')
  })

  test.each([
    [{ retry: -1 }, 'retry'],
    [{ poll: NaN }, 'poll'],
    [{ concurrency: 'queue' }, 'concurrency'],
    [{ debounce: 1, throttle: 1 }, 'throttle'],
  ])('%j throws a TypeError that names the option', (options, name) => {
    muteErrors()
    expect(() => mountRead(options)).toThrow(
      expect.objectContaining({ name: 'TypeError', message: expect.stringContaining(name) }),
    )
  })

  test('args that are left out throw a TypeError that names them', () => {
    muteErrors()
    expect(() => mountHook(mode, (task) => useAsync(task, undefined))).toThrow(/args/)
  })
})
