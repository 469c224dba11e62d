import { describe, expect, test, vi } from 'vitest'
import { createRead, createRequest, stream, type Sink } from 'xstate-async-hooks/core'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { createFeed, disposed, failure, settle, spyOnReports } from './fixtures'

function watch(options: object = {}) {
  const environment = createTestEnvironment()
  const feed = createFeed()
  const read = disposed(createRead(feed.task, [1], { environment, ...options }))
  async function end(how: 'error' | 'complete') {
    feed.sinks.at(-1)![how](failure)
    await settle()
  }
  return { ...feed, environment, read, end }
}

describe('a task that returns a stream', () => {
  test('makes each value the data, and ends its run with the last', async () => {
    const onSuccess = vi.fn()
    const write = createRequest(
      async function* () {
        yield* [0, undefined, 'last']
      },
      { onSuccess },
    )
    const seen: unknown[] = []
    write.subscribe(({ status, phase, data }) => seen.push([status, phase, data]))
    await expect(write.runAsync()).resolves.toBe('last')
    expect(seen).toEqual([
      ['pending', 'running', undefined],
      ['success', 'streaming', 0],
      ['success', 'streaming', undefined],
      ['success', 'streaming', 'last'],
      ['success', 'none', 'last'],
    ])
    expect(onSuccess.mock.calls).toEqual([['last', []]])
  })

  test('is not one if it comes through a promise', async () => {
    const values = stream(() => {})
    await expect(createRequest(async () => values).runAsync()).resolves.toBe(values)
  })

  test('fails if it ends with no value and no earlier data', async () => {
    const { read, end } = watch()
    await end('complete')
    expect(read.getState().error?.message).toMatch(/ended with no value/)
  })

  test('keeps earlier data if it ends with no value', async () => {
    const { read, end } = watch({ initialData: 'old' })
    await end('complete')
    expect(read.getState()).toMatchObject({ status: 'success', data: 'old', isFetching: false })
  })

  test.each([
    ['has been reset', (write) => write.reset(), 'last'],
    ['has been given other data', (write) => write.setData('set'), 'set'],
  ])('ends a write that %s since its last value', async (_, interfere, data) => {
    const { task, send, sinks } = createFeed()
    const write = disposed(createRequest(task))
    const result = write.runAsync()
    await send('last')
    interfere(write)
    sinks[0].complete()
    await expect(result).resolves.toBe('last')
    expect(write.getState()).toMatchObject({ status: 'success', data })
  })

  test('reports progress between its values', async () => {
    const { task, send } = createFeed()
    let report
    const read = disposed(createRead(({ progress }) => ((report = progress), task()), []))
    await send('one')
    report(0.5)
    expect(read.getState()).toMatchObject({ phase: 'streaming', progress: 0.5 })
  })

  test("does not take other args' data for earlier data", async () => {
    const { read, send, end } = watch({ keepPreviousData: true })
    await send('one')
    read.setArgs([2])
    await end('complete')
    expect(read.getState()).toMatchObject({ status: 'error', isPreviousData: true })
  })

  test("has its iterator's `return` called on cancel, and is not heard again", async () => {
    let give = (_: IteratorResult<number>) => {}
    const iterator = { next: () => new Promise((resolve) => (give = resolve)), return: vi.fn() }
    const read = createRead(() => ({ [Symbol.asyncIterator]: () => iterator }), [])
    give({ value: 1 })
    await settle()
    read.cancel()
    give({ value: 2 })
    await settle()
    expect(iterator.return).toHaveBeenCalledOnce()
    expect(read.getState()).toMatchObject({ status: 'success', phase: 'none', data: 1 })
  })

  test('is retried with its data on show, and each value resets the count and the backoff', async () => {
    const { read, send, end, environment, sinks } = watch({ retry: 1 })
    for (const value of [1, 2, 3]) {
      await send(value)
      expect(read.getState().lastError).toBeUndefined()
      await end('error')
      expect(read.getState()).toMatchObject({ status: 'success', phase: 'backoff', data: value, lastError: failure })
      await environment.advance(1000)
    }
    await end('error')
    expect(read.getState()).toMatchObject({ status: 'error', error: failure, data: 3 })
    expect(sinks).toHaveLength(4)
  })

  test('times out only until its first value', async () => {
    const { read, send, sinks, environment } = watch({ timeout: 100, retry: { delay: 0 } })
    await environment.advance(100)
    expect(sinks[0]!.teardown).toHaveBeenCalledOnce()
    await send(1)
    await environment.advance(10_000)
    expect([read.getState().phase, sinks.length]).toEqual(['streaming', 2])
  })

  test('is left alone by polls, focus and reconnects, but not by a reload', async () => {
    const { read, send, sinks, environment } = watch({ poll: 10, reloadOnFocus: true, reloadOnReconnect: true })
    await send(1)
    environment.focus()
    environment.setOnline(false)
    environment.setOnline(true)
    await environment.advance(100)
    expect(sinks).toHaveLength(1)
    read.reload()
    expect(sinks[0]!.teardown).toHaveBeenCalledOnce()
    expect([read.getState().data, sinks.length]).toEqual([1, 2])
  })

  test.each([{}, { concurrency: 'queueLatest' }, { debounce: 50 }])(
    'gives way to new args, with %o',
    async (options) => {
      const { read, send, sinks, environment } = watch(options)
      await send('one')
      read.setArgs([2])
      sinks[0]!.next('late')
      await environment.advance(50)
      expect(sinks[0]!.teardown).toHaveBeenCalledOnce()
      expect(read.getState()).toMatchObject({ status: 'pending', data: undefined })
      await send('two')
      expect(read.getState()).toMatchObject({ status: 'success', data: 'two' })
    },
  )

  test("goes under a write's own layer, which its last value then replaces", async () => {
    const feed = createFeed<string>()
    const write = disposed(createRequest(feed.task, { optimistic: (text = '') => `${text}…` }))
    write.run()
    await feed.send('He')
    expect(write.getState().data).toBe('He…')
    feed.sinks[0]!.complete()
    await settle()
    expect(write.getState()).toMatchObject({ status: 'success', data: 'He', isOptimistic: false })
  })

  test('goes on while timers stand still, as they nearly do in a hidden tab', async () => {
    const { read, send } = watch()
    for (let value = 0; value < 100; value++) await send(value)
    await vi.waitFor(() => expect(read.getState().data).toBe(99), 4000)
  })
})

describe('stream()', () => {
  async function collect(values: AsyncIterable<unknown>) {
    const seen = []
    try {
      for await (const value of values) seen.push(value)
    } catch (error) {
      seen.push({ error })
    }
    return seen
  }

  test('connects only when it is read, and anew for each reader', async () => {
    const connect = vi.fn(({ next, complete }: Sink<number>) => (next(1), complete()))
    const values = stream(connect)
    expect(connect).not.toHaveBeenCalled()
    expect([await collect(values), await collect(values)]).toEqual([[1], [1]])
  })

  test.each([failure, undefined])('gives the values before the error %s, and nothing after it', async (error) => {
    const teardown = vi.fn()
    const values = stream((sink) => {
      sink.next(1)
      sink.next(2)
      sink.error(error)
      sink.next(3)
      sink.error('again')
      sink.complete()
      return teardown
    })
    expect(await collect(values)).toEqual([1, 2, { error }])
    expect(teardown).toHaveBeenCalledOnce()
  })

  test('ends a waiting reader on `return`, and unsubscribes once', async () => {
    const subscription = { unsubscribe: vi.fn() }
    const iterator = stream(() => subscription)[Symbol.asyncIterator]()
    const waiting = iterator.next()
    await iterator.return!()
    await iterator.return!()
    expect(await waiting).toEqual({ done: true, value: undefined })
    expect(subscription.unsubscribe.mock.contexts).toEqual([subscription])
  })

  test.each([
    [
      'throws',
      () => {
        throw failure
      },
    ],
    ['rejects', () => Promise.reject(failure)],
  ])('fails if `connect` %s', async (_, connect) => {
    expect(await collect(stream(connect))).toEqual([{ error: failure }])
  })

  test('calls a teardown that arrives after the cancel', async () => {
    const teardown = vi.fn()
    createRead(() => stream(async () => teardown), []).cancel()
    await settle()
    expect(teardown).toHaveBeenCalledOnce()
  })

  test('reports a teardown that throws', async () => {
    const reports = spyOnReports()
    const values = stream(
      (sink) => (
        sink.complete(),
        () => {
          throw failure
        }
      ),
    )
    expect(await collect(values)).toEqual([])
    expect(reports).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('teardown'), failure)
  })

  test('keeps the newest 1,000 values for a reader that is behind', async () => {
    const seen = await collect(
      stream((sink) => {
        for (let value = 1; value <= 100_000; value++) sink.next(value)
        sink.complete()
      }),
    )
    expect([seen.length, seen[0], seen.at(-1)]).toEqual([1000, 99_001, 100_000])
  })

  test('says what to do with something that is not a function', () => {
    expect(() => stream({ subscribe() {} } as never)).toThrow(/"connect" must be a function/)
  })
})
