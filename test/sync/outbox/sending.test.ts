import { describe, expect, test, vi } from 'vitest'
import { createCache, HttpError } from 'xstate-async-hooks/core'
import { createOutbox, createWrite } from 'xstate-async-hooks/sync'
import { catchReports, createStorage, ITEM, setUp } from './setUp'

describe('a call', () => {
  test('shows at once, is stored before it is sent, and is removed only after it has succeeded', async () => {
    const { open, storage, advance } = setUp()
    const { outbox, add, sent, shown, listed, accept, load } = await open()
    let finishWrite: () => void
    storage.setItem.mockImplementationOnce((key, text) =>
      new Promise<void>((resolve) => (finishWrite = resolve)).then(() => storage.items.set(key, text)),
    )
    const stored = outbox.run(add('a'))
    expect(shown()).toEqual(['a'])
    await advance(60_000)
    expect([sent, listed()]).toEqual([[], []])

    finishWrite()
    expect(await stored).toBe(true)
    await advance(60_000)
    expect(listed()).toEqual(['a sending'])
    expect(storage.items.get(ITEM)).toContain(sent[0].runId)

    await accept()
    expect([shown(), listed(), storage.items.size]).toEqual([['a'], [], 0])
    expect(load).toHaveBeenCalledOnce()
  })

  test('goes out alone, in the order of storing', async () => {
    const { run, sent, listed, accept } = await setUp().open()
    await run('a', 'b', 'c')
    expect(listed()).toEqual(['a sending', 'b waiting', 'c waiting'])
    for (const count of [1, 2, 3]) {
      expect(sent).toHaveLength(count)
      await accept()
    }
    expect(sent.map(({ args }) => args[0])).toEqual(['a', 'b', 'c'])
    expect(new Set(sent.map(({ runId }) => runId)).size).toBe(3)
  })

  test('keeps the args of the moment it was made, with their types', async () => {
    const { open, setOnline, advance } = setUp()
    const { outbox, add, sent } = await open()
    const note = { at: new Date(5), tags: new Set(['x']), count: 10n, gone: undefined }
    setOnline(false)
    void outbox.run(add(note))
    note.tags.add('later')
    setOnline(true)
    await advance()
    expect(sent[0].args).toStrictEqual([{ ...note, tags: new Set(['x']) }])
  })

  test('settles runAsync with its own result, after callbacks that find the data confirmed', async () => {
    const { open, advance } = setUp()
    const seen: unknown[] = []
    const onSuccess = (...given: unknown[]) => seen.push(...given, cache.read(notes()).isOptimistic)
    const { outbox, add, accept, cache, notes } = await open({ write: { onSuccess } })
    const result = new Response()
    const done = outbox.runAsync(add('a'))
    await advance()
    await accept(result)
    expect(await done).toBe(result)
    expect(seen).toEqual([result, ['a'], false])
  })

  test('is a run of the cache, with its name, meta and runId', async () => {
    const { cache, run, outbox, listed, sent } = await setUp().open({ write: { meta: { isQuiet: true } } })
    await run('a', 'b')
    const [record] = cache.runs({ kind: 'write' })
    expect(record).toMatchObject({ label: 'add', meta: { isQuiet: true }, runId: outbox.calls()[0].id })
    record.cancel()
    await run()
    expect([sent[0].signal.aborted, listed()]).toEqual([true, ['b sending']])
  })
})

describe('a failure', () => {
  test('that may pass is retried without limit, with the same runId, and waits of at most 30 s', async () => {
    const { open, advance } = setUp()
    const { run, sent, listed } = await open()
    await run('a', 'b')
    for (let count = 1; count <= 40; count++) {
      await sent.at(-1).reject(count % 2 ? new TypeError('Failed to fetch') : { response: { status: 503 } })
      await advance(Math.min(1000 * 2 ** (count - 1), 30_000) - 1)
      expect(sent).toHaveLength(count)
      await advance(1)
    }
    expect(new Set(sent.map(({ runId }) => runId)).size).toBe(1)
    expect([sent.length, listed()]).toEqual([41, ['a sending', 'b waiting']])
  })

  test('waits out any Retry-After', async () => {
    const { open, advance } = setUp()
    const { run, sent } = await open()
    await run('a')
    await sent[0].reject(new HttpError({ status: 429, retryAfter: 3_600_000 }))
    await advance(3_599_999)
    expect(sent).toHaveLength(1)
    await advance(1)
    expect(sent).toHaveLength(2)
  })

  test.each([
    ['its own retry', { write: { retry: 1 }, cache: { defaults: { writes: { retry: 5 } } } }],
    ["the cache's defaults", { cache: { defaults: { writes: { retry: { limit: 1 }, debounce: 500 } } } }],
  ])('is final when %s says so', async (_, options) => {
    const { open, advance } = setUp()
    const { run, sent, listed } = await open(options)
    await run('a')
    await sent[0].reject(new HttpError(503))
    await advance(1000)
    await sent[1].reject(new HttpError(503))
    expect(listed()).toEqual(['a failed'])
  })

  test('that is final is rolled back and stays; later calls go on, and retry puts it last with its runId', async () => {
    const { outbox, add, run, sent, shown, listed, accept } = await setUp().open()
    const error = new HttpError(422)
    const done = outbox.runAsync(add('a')).catch((thrown) => thrown)
    await run('b', 'c')
    await sent[0].reject(error)
    expect(await done).toBe(error)
    expect(outbox.calls()[0]).toEqual({ id: sent[0].runId, name: 'add', args: ['a'], status: 'failed', error })
    expect([shown().join(), listed()]).toEqual(['b,c', ['a failed', 'b sending', 'c waiting']])

    expect(await Promise.all(outbox.calls().map(({ id }) => outbox.retry(id)))).toEqual([true, false, false])
    expect([shown().join(), listed()]).toEqual(['b,c,a', ['b sending', 'c waiting', 'a waiting']])
    for (let count = 0; count < 3; count++) await accept()
    expect(sent[3]).toMatchObject({ args: ['a'], runId: sent[0].runId })
    expect([shown().join(), listed()]).toEqual(['b,c,a', []])
  })

  test.each([undefined, 'text', { status: 400 }])('can be any value: %j', async (error) => {
    const { open } = setUp()
    const first = await open({ write: { retry: 0 } })
    await first.run('a')
    await first.sent[0].reject(error)
    expect(first.outbox.calls()).toMatchObject([{ status: 'failed', error }])
    expect((await open()).outbox.calls()).toMatchObject([{ status: 'failed', error: expect.any(Error) }])
  })
})

test('discard removes a call in any status, and aborts one that is being sent', async () => {
  const { open, storage, advance } = setUp()
  const onCancel = vi.fn()
  const { outbox, add, run, sent, shown } = await open({ write: { onCancel } })
  await run('a')
  const done = outbox.runAsync(add('b')).catch((error) => error.name)
  await run('c')
  await sent[0].reject(new HttpError(400))
  const ids = outbox.calls().map(({ id }) => id)
  for (const id of ids.toReversed()) expect(await outbox.discard(id)).toBe(true)
  await advance()
  expect([await done, sent.length, sent[1].signal.aborted]).toEqual(['CancelledError', 2, true])
  expect([shown(), outbox.calls(), storage.items.size]).toEqual([[], [], 0])
  expect(onCancel.mock.calls).toEqual([['cancelled', ['b']]])
  expect(await outbox.discard(ids[0])).toBe(false)
})

describe('after a reload', () => {
  test('calls show again and go on in order, with the same runId; a failed one stays failed', async () => {
    const { open } = setUp()
    const before = await open()
    await before.run('a', 'b', 'c')
    await before.sent[0].reject(new HttpError({ status: 422, body: { field: 'title' } }))
    before.tab.close()

    const { shown, listed, sent, outbox, accept } = await open()
    expect([shown().join(), listed()]).toEqual(['b,c', ['a failed', 'b sending', 'c waiting']])
    expect(outbox.calls()[0].error).toBeInstanceOf(HttpError)
    expect(outbox.calls()[0].error).toMatchObject({ status: 422, body: { field: 'title' } })
    expect(sent[0].runId).toBe(before.sent[1].runId)
    await accept()
    await accept()
    expect([shown().join(), sent.length]).toEqual(['b,c', 2])
  })

  test('a call that is made before ready comes behind the stored ones', async () => {
    const { open, storage, setOnline, advance } = setUp()
    setOnline(false)
    const { run, outbox: first, cache, add, shown } = await open()
    await run('a')
    first.stop()
    const outbox = createOutbox(cache, { name: 'test', writes: [add], storage })
    void outbox.run(add('b'))
    await advance()
    expect([shown().join(), outbox.calls().flatMap(({ args }) => args)]).toEqual(['a,b', ['a', 'b']])
  })
})

describe('stop', () => {
  test('aborts the attempt and takes the layers off, keeps the calls, and leaves nothing running', async () => {
    const { open, browser, advance } = setUp()
    const onCancel = vi.fn()
    const { outbox, add, sent, shown, cache } = await open({ write: { onCancel } })
    const [listeners, timers] = [browser.environment.listenerCount(), browser.environment.pendingTimers()]
    const done = outbox.runAsync(add('a')).catch((error) => error.reason)
    await advance()
    const stored = outbox.run(add('b'))
    outbox.stop()
    await advance()
    expect([await done, await stored, sent[0].signal.aborted, shown()]).toEqual(['unmounted', true, true, []])
    expect([browser.claims, browser.channels.size, cache.runs(), outbox.calls()]).toEqual([[], 0, [], []])
    expect([browser.environment.listenerCount(), browser.environment.pendingTimers()]).toEqual([listeners - 1, timers])
    expect(onCancel).not.toHaveBeenCalled()

    cache.reset()
    expect((await open()).listed()).toEqual(['a sending', 'b waiting'])
  })

  test('refuses later calls', async () => {
    const reports = catchReports()
    const { outbox, run, shown } = await setUp().open()
    outbox.stop()
    expect([await run('a'), shown()]).toEqual([[false], []])
    expect(reports().join()).toContain('has been stopped')
  })

  test('from onSuccess still removes that call, and sends no other', async () => {
    const { open, advance } = setUp()
    const { outbox, add, run, accept, sent } = await open({ write: { onSuccess: () => outbox.stop() } })
    const done = outbox.runAsync(add('a'))
    await run('b')
    await accept('saved')
    await advance()
    expect([await done, sent.length, (await open()).listed()]).toEqual(['saved', 1, ['b sending']])
  })
})

test('calls() and its items keep their identity until they change, and listeners hear each change', async () => {
  const { outbox, run, listed, accept } = await setUp().open()
  const heard: string[] = []
  const unsubscribe = outbox.subscribe(() => heard.push(listed().join()))
  await run('a')
  const before = outbox.calls()
  expect(outbox.calls()).toBe(before)
  await run('b')
  expect(outbox.calls()[0]).toBe(before[0])
  unsubscribe()
  await accept()
  expect(heard).toEqual(['a waiting', 'a sending', 'a sending,b waiting'])
})

const write = createWrite('add', () => {})

test.each([
  ['name', undefined],
  ['name', { name: '', writes: [] }],
  ['writes', { name: 'a' }],
  ['writes', { name: 'a', writes: [() => {}] }],
  ['writes', { name: 'a', writes: [write, createWrite('add', () => {})] }],
  ['storage', { name: 'a', writes: [], storage: {} }],
  ['version', { name: 'a', writes: [], version: NaN }],
])('a wrong %s is named', (name, options) => {
  expect(() => createOutbox(createCache(), options as any)).toThrow(`"${name}" must be`)
})

test.each([write, createWrite('other', () => {})(), undefined])(
  'what is no call of its writes is refused',
  async (call) => {
    const outbox = createOutbox(createCache(), { name: 'a', writes: [write], storage: createStorage() })
    await expect(outbox.runAsync(call as any)).rejects.toThrow('"call" must be made by calling one of "writes"')
    outbox.stop()
  },
)
