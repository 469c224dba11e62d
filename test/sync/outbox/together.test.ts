// The outbox with the rest of the library.
import { describe, expect, test, vi } from 'vitest'
import { createCache, createResource, extendMachine, HttpError, persistCache } from 'xstate-async-hooks/core'
import { requestMachine } from 'xstate-async-hooks/core'
import { withConflict, withJob, withTokenRefresh, withUndo } from 'xstate-async-hooks/recipes'
import { createOutbox, createWrite, syncTabs } from 'xstate-async-hooks/sync'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { catchReports, createStorage, ITEM, setUp, throwFull } from './setUp'

describe('reads', () => {
  test('go on under the layer of a call that has not been sent', async () => {
    const { open, server, setOnline, advance } = setUp()
    const { run, cache, notes, shown } = await open()
    setOnline(false)
    await run('mine')
    server.notes.push('theirs')
    cache.invalidate(notes())
    expect(await cache.ensure(notes())).toEqual(['theirs'])
    await advance()
    expect(shown()).toEqual(['theirs', 'mine'])
  })

  test('wait in every tab once it has been sent, also after a reload, so that nothing shows twice', async () => {
    const { open, server, advance } = setUp()
    const [a, b] = [await open(), await open()]
    await a.run('1')
    server.notes.push('1')
    for (const { cache } of [a, b]) cache.invalidate()
    await advance()
    a.tab.close()
    await advance()
    await b.sent[0].resolve(undefined)
    expect(b.history.map(String)).toEqual(['', '1'])
    expect([a.shown(), b.cache.read(b.notes()).isStale]).toEqual([['1'], false])
  })

  test('are not held by an attempt that is made while the browser says that it is offline', async () => {
    const { open, server, environment } = { ...setUp(), environment: createTestEnvironment() }
    const { isOnline: _, ...withHostNetwork } = environment
    const prepare = () => Object.assign(navigator, { onLine: false })
    const { run, sent, cache, notes, shown, listed } = await open({ prepare, cache: { environment: withHostNetwork } })
    await run('mine')
    await sent[0].reject(new TypeError('Failed to fetch'))
    server.notes.push('theirs')
    cache.invalidate(notes())
    await environment.advance()
    expect([shown(), listed()]).toEqual([['theirs', 'mine'], ['mine sending']])
  })

  test('are invalidated in every tab when a call that was sent ends, and not for one that never was', async () => {
    const { open, advance } = setUp()
    const load = vi.fn(() => 0)
    const count = createResource('count', load, { staleTime: Infinity })
    const write = { invalidates: () => count() }
    const [a, b] = [await open({ write }), await open({ write })]
    for (const { cache } of [a, b]) cache.watch(count())
    await a.run('1', '2', '3')
    await a.outbox.discard(a.outbox.calls()[2].id)
    expect(load).toHaveBeenCalledTimes(2)
    await a.accept()
    await a.sent[1].reject(new HttpError(400))
    await advance()
    expect(load).toHaveBeenCalledTimes(6)
  })
})

test('after cache.clear(), calls show again on the new data, and one that was sent still holds reads', async () => {
  const { open, advance, server } = setUp()
  const { run, cache, sent, shown, history } = await open()
  await run('1', '2')
  vi.spyOn(console, 'warn').mockImplementation(() => {})
  cache.clear()
  await advance()
  expect(shown()).toEqual(['1', '2'])
  server.notes.push('1')
  cache.invalidate()
  await advance()
  await sent[0].resolve(undefined)
  expect(shown().join()).toBe('1,2')
  expect(history.map(String)).not.toContain('1,1,2')
})

describe('cache.reset()', () => {
  test('empties the outbox in every tab, and nothing more is sent', async () => {
    const { open, storage, advance } = setUp()
    const onCancel = vi.fn()
    const [a, b] = [await open({ write: { onCancel } }), await open()]
    await a.run('1', '2')
    const done = []
    for (const { outbox, add } of [a, b]) {
      done.push(outbox.runAsync(add('3')).catch((error) => error.name))
      await advance()
    }
    b.cache.reset()
    expect(b.listed()).toEqual([])
    await advance(60_000)
    expect(await Promise.all(done)).toEqual(['CancelledError', 'CancelledError'])
    expect([a.sent.length, a.sent[0].signal.aborted, b.sent, storage.items.size]).toEqual([1, true, [], 0])
    expect([a.listed(), a.shown(), b.shown(), onCancel.mock.calls.length]).toEqual([[], [], [], 1])
  })

  test('drops a call that is being stored, and keeps one that is made after it', async () => {
    const { open, advance } = setUp()
    const [a, b] = [await open(), await open()]
    await a.run('sent')
    const stored = [a.outbox.run(a.add('old'))]
    a.cache.reset()
    stored.push(a.outbox.run(a.add('new')))
    await advance()
    expect(await Promise.all(stored)).toEqual([false, true])
    for (const { listed, shown } of [a, b]) expect([listed(), shown()]).toEqual([['new sending'], ['new']])
    expect([...a.sent, ...b.sent].map(({ args }) => args[0])).toEqual(['sent', 'new'])
  })

  test('reaches a tab that was frozen with the turn', async () => {
    const { open, advance } = setUp()
    const [a, b] = [await open(), await open()]
    await a.run('1')
    await a.sent[0].reject(new HttpError(503))
    a.tab.freeze()
    b.cache.reset()
    await advance(2000)
    await a.tab.wake()
    await advance(60_000)
    expect([a.sent.length, a.listed()]).toEqual([1, []])
  })

  test('before the outbox is ready, empties it too', async () => {
    const { open, storage, advance } = setUp()
    const { run, outbox: first, cache, add, sent } = await open()
    await run('1')
    first.stop()
    const outbox = createOutbox(cache, { name: 'test', writes: [add], storage })
    cache.reset()
    await advance()
    expect([outbox.calls(), sent.length, storage.items.size]).toEqual([[], 1, 0])
  })

  test('that the store refuses is reported, and this tab still sends none of the calls', async () => {
    const reports = catchReports()
    const { open, storage, advance, setVisible } = setUp()
    const { run, cache, sent, listed } = await open()
    await run('1', '2')
    storage.removeItem.mockImplementationOnce(throwFull)
    cache.reset()
    await advance()
    // A failed read has the whole store loaded again.
    storage.getItem.mockImplementationOnce(throwFull)
    setVisible(false)
    setVisible(true)
    await advance(60_000)
    expect(reports()[0]).toContain('could not be emptied')
    expect([sent.length, listed(), storage.items.size]).toEqual([1, [], 0])
  })
})

describe('extensions', () => {
  const versioned = withConflict(requestMachine, { overwrite: ([note]: [string]) => [`${note}!`] })
  const write = { machine: versioned }

  async function inConflict() {
    const world = setUp()
    const [a, b] = [await world.open({ write }), await world.open({ write })]
    await a.run('1', '2')
    await a.sent[0].reject(new HttpError(409))
    return { ...world, a, b, id: a.sent[0].runId }
  }

  test('a conflict shows in every tab, holds the line, and any tab answers it', async () => {
    const { a, b, id, advance } = await inConflict()
    await advance(60_000)
    for (const { outbox } of [a, b])
      expect(outbox.calls()[0]).toMatchObject({ status: 'sending', state: 'conflict', error: { status: 409 } })
    for (const type of ['cancel', 'run', 'overwrite']) b.outbox.send(id, { type })
    await advance()
    expect(a.sent.map(({ args }) => args[0])).toEqual(['1', '1!'])
    expect(b.outbox.calls()[0]).toEqual({ id, name: 'add', args: ['1!'], status: 'sending', error: undefined })
  })

  test('new args are stored with their new runId before they are sent, and go on in another tab', async () => {
    const { a, b, id, advance, storage } = await inConflict()
    a.outbox.send(id, { type: 'overwrite' })
    await advance()
    const { runId } = a.sent[1]
    expect(runId).not.toBe(id)
    expect(storage.items.get(ITEM)).toContain(runId)
    a.tab.close()
    await advance()
    expect(b.sent).toMatchObject([{ args: ['1!'], runId }])
  })

  test('new args that cannot be stored are not sent, and the call fails', async () => {
    catchReports()
    const { a, id, advance, storage } = await inConflict()
    storage.setItem.mockImplementation(throwFull)
    a.outbox.send(id, { type: 'overwrite' })
    await advance()
    expect([a.sent.map(({ args }) => args[0]).join(), a.listed()[0]]).toEqual(['1,2', '1 failed'])
  })

  test('when the tab with a conflict closes, the next meets it again', async () => {
    const { a, b, id, advance } = await inConflict()
    a.tab.close()
    await advance()
    expect([b.sent[0].runId, b.outbox.calls()[0].state]).toEqual([id, undefined])
  })

  test("an extension's own cancel discards the call", async () => {
    const { open, advance, storage } = setUp()
    const { run, outbox, sent, shown } = await open({ write: { machine: withUndo(requestMachine) } })
    await run('1')
    expect(outbox.calls()).toMatchObject([{ status: 'waiting', state: 'undoable' }])
    outbox.send(outbox.calls()[0].id, { type: 'undo' })
    await advance(60_000)
    expect([sent, shown(), storage.items.size]).toEqual([[], [], 0])
  })

  test("the cache's default chart refreshes a token, and the call keeps its runId", async () => {
    const refresh = vi.fn(async () => {})
    const defaults = { writes: { machine: withTokenRefresh(requestMachine, { refresh }) } }
    const { run, sent, accept, listed } = await setUp().open({ cache: { defaults } })
    await run('1')
    await sent[0].reject(new HttpError(401))
    await accept()
    expect([refresh.mock.calls.length, sent[1].runId, listed()]).toEqual([1, sent[0].runId, []])
  })

  test('a job stays stored until it is done', async () => {
    const { open, advance } = setUp()
    const machine = withJob(requestMachine, { isAccepted: (result) => result === 202, check: async () => 'done' })
    const { outbox, add, accept, listed } = await open({ write: { machine } })
    const done = outbox.runAsync(add('1'))
    await advance()
    await accept(202)
    expect(listed()).toEqual(['1 sending'])
    await advance(1000)
    expect([await done, listed()]).toEqual(['done', []])
  })

  test('args that are replaced before the first attempt are stored too', async () => {
    const machine = extendMachine(requestMachine, {
      reroute: { start: { guard: 'isPlain', target: 'signing' } },
      states: {
        signing: { status: 'pending', phase: 'running', always: { target: '$proceed', args: () => ['signed'] } },
      },
      guards: { isPlain: ({ args }) => args[0] !== 'signed' },
    })
    const { open, advance } = setUp()
    const a = await open({ write: { machine } })
    await a.run('1')
    a.tab.close()
    await advance()
    expect((await open({ write: { machine } })).sent).toMatchObject([{ args: ['signed'], runId: a.sent[0].runId }])
  })
})

test('with persistence, a page that is opened offline shows stored data under the stored calls, each once', async () => {
  const environment = createTestEnvironment()
  const storage = createStorage()
  const notes = createResource('notes', () => ['old'], { staleTime: Infinity })
  const task = createTestTask<void, [string]>()
  const add = createWrite('add', task, { patches: (patch, note) => patch(notes(), (old) => [...old, note]) })
  async function visit(act: (outbox: ReturnType<typeof createOutbox>) => unknown) {
    const cache = createCache({ environment })
    const outbox = createOutbox(cache, { name: 'test', writes: [add], storage })
    const persistence = persistCache(cache, { storage, include: [notes] })
    await cache.ensure(notes())
    await act(outbox)
    await environment.advance(1000)
    const { data } = cache.read(notes())
    persistence.stop()
    outbox.stop()
    return data.join()
  }
  environment.setOnline(false)
  expect(await visit((outbox) => outbox.run(add('new')))).toBe('old,new')
  expect(await visit(() => {})).toBe('old,new')
  environment.setOnline(true)
  expect(await visit(() => environment.advance().then(() => task.calls[0].resolve()))).toBe('old,new')
  expect(await visit(() => {})).toBe('old,new')
  expect(task.calls).toHaveLength(1)
})

test('a patch on a group covers entries that load while the call waits, and holds their reads once it is sent', async () => {
  const { open, setOnline, advance } = setUp()
  let saved: string[] = []
  const list = createResource('list', (_, tag: string) => [tag, ...saved], { staleTime: Infinity })
  const some = list.where((tag) => tag !== 'other')
  const patches = (patch: any, note: string) => patch(some, (old: string[], tag: string) => [...old, tag + note])
  const [a, b] = [await open({ write: { patches } }), await open({ write: { patches } })]
  const shown = () => ['x', 'other'].map((tag) => b.cache.read(list(tag)).data.join())
  setOnline(false)
  await a.run('1')
  for (const tag of ['x', 'other']) b.cache.watch(list(tag))
  saved = ['0']
  b.cache.invalidate(list)
  await advance()
  expect(shown()).toEqual(['x,0,x1', 'other,0'])

  setOnline(true)
  await advance()
  saved = ['0', 'x1']
  b.cache.invalidate(some)
  await advance()
  expect(shown()).toEqual(['x,0,x1', 'other,0'])
  await a.accept()
  expect([shown(), b.cache.read(list('x')).isOptimistic]).toEqual([['x,0,x1', 'other,0'], false])
})

describe('with syncTabs', () => {
  async function synced() {
    const world = setUp()
    async function open() {
      const each = await world.open()
      syncTabs(each.cache, { name: 'tabs', include: [each.notes] })
      await world.advance(1000)
      return each
    }
    return { ...world, a: await open(), b: await open() }
  }

  test('each tab confirms a layer once', async () => {
    const { a, b, advance } = await synced()
    await a.run('1', '2')
    await b.run('3')
    for (let count = 0; count < 3; count++) await advance(10).then(() => a.accept())
    await advance(10_000)
    for (const { history } of [a, b]) expect(history.map(String)).toEqual(['', '1', '1,2', '1,2,3'])
  })

  test('a tab that slept through the answer does too', async () => {
    const { a, b, advance } = await synced()
    await a.run('1')
    b.tab.freeze()
    await advance(10).then(() => a.accept())
    await b.tab.wake()
    await advance(10_000)
    expect(b.history.map(String)).toEqual(['', '1'])
  })

  test('a read under calls that wait reaches every tab', async () => {
    const { a, b, advance, setOnline, server } = await synced()
    setOnline(false)
    await a.run('mine')
    server.notes.push('theirs')
    a.cache.invalidate()
    await advance(10_000)
    for (const { shown } of [a, b]) expect(shown()).toEqual(['theirs', 'mine'])
  })
})
