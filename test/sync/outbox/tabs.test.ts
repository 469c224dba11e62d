import { describe, expect, test, vi } from 'vitest'
import { HttpError } from 'xstate-async-hooks/core'
import { ITEM, setUp } from './setUp'

test('any tab adds calls offline; all show them in one order, one tab sends, and each confirms once', async () => {
  const { open, setOnline, advance, server } = setUp()
  const onSuccess = vi.fn()
  const [a, b] = [await open({ write: { onSuccess } }), await open()]
  setOnline(false)
  await a.run('1')
  await b.run('2')
  await a.run('3')
  for (const { shown, listed } of [a, b])
    expect([shown().join(), listed().join()]).toEqual(['1,2,3', '1 waiting,2 waiting,3 waiting'])

  setOnline(true)
  await advance()
  expect(b.listed()).toEqual(['1 sending', '2 waiting', '3 waiting'])
  for (let count = 0; count < 3; count++) await a.accept()
  expect([server.notes.join(), b.sent, onSuccess.mock.calls.length]).toEqual(['1,2,3', [], 3])
  for (const { history, cache, notes, load } of [a, b]) {
    expect(history.map(String)).toEqual(['', '1', '1,2', '1,2,3'])
    expect([cache.read(notes()).isOptimistic, load.mock.calls.length]).toEqual([false, 1])
  }
})

test('a layer that was shown early moves behind a call that another tab stored first', async () => {
  const { open, setOnline, storage, advance } = setUp()
  const [a, b] = [await open(), await open()]
  setOnline(false)
  b.tab.freeze()
  await a.run('first')
  void b.outbox.run(b.add('second'))
  expect(b.shown()).toEqual(['second'])
  await advance()
  expect([a.shown().join(), b.shown().join(), storage.items.size]).toEqual(['first,second', 'first,second', 1])
})

describe('runAsync settles with the call, whichever tab sends it', () => {
  async function sentElsewhere() {
    const { open, advance } = setUp()
    const patches = (patch: any, note: string) =>
      patch(
        a.notes(),
        (old: string[]) => [...old, note],
        (old: string[], result: unknown) => [...old, result],
      )
    const a = await open({ write: { patches } })
    const b = await open({ write: { patches } })
    await a.run('first')
    const done = b.outbox.runAsync(b.add('mine')).catch((error) => error)
    await advance()
    await a.accept('first')
    return { a, b, done }
  }

  test('with a result, which also confirms the layer', async () => {
    const { a, b, done } = await sentElsewhere()
    await a.accept(new Date(7))
    expect([await done, b.shown()]).toEqual([new Date(7), ['first', new Date(7)]])
  })

  test('with undefined for a result that cannot travel, and the tab loads its data again', async () => {
    const { a, b, done } = await sentElsewhere()
    await a.accept(new Response())
    expect([await done, b.shown(), b.load.mock.calls.length]).toEqual([undefined, ['first', 'mine'], 2])
  })

  test('with a failure', async () => {
    const { a, b, done } = await sentElsewhere()
    await a.sent[1].reject(new HttpError({ status: 403, body: 'No.' }))
    expect(await done).toMatchObject({ name: 'HttpError', status: 403, body: 'No.' })
    expect([b.shown(), b.listed()]).toEqual([['first'], ['mine failed']])
  })
})

test('retry and discard work from any tab, and two retries at once are one', async () => {
  const { open, advance } = setUp()
  const [a, b] = [await open(), await open()]
  await a.run('1', '2')
  await a.sent[0].reject(new HttpError(400))
  const [first, second] = b.outbox.calls()
  await Promise.all([b.outbox.retry(first.id), b.outbox.retry(first.id)])
  await b.outbox.discard(second.id)
  await advance()
  expect(a.sent.map(({ args, signal }) => [args[0], signal.aborted]).join(' ')).toBe('1,false 2,true 1,false')
  expect([a.shown(), a.listed()]).toEqual([['1'], ['1 sending']])
})

describe('the sending tab', () => {
  async function inMidRequest() {
    const world = setUp()
    const onCancel = vi.fn()
    const [a, b] = [await world.open({ write: { onCancel } }), await world.open()]
    await a.run('1', '2')
    return { ...world, a, b, onCancel }
  }

  test('keeps its turn, however slow its request', async () => {
    const { a, b, advance } = await inMidRequest()
    await advance(600_000)
    expect([a.sent.length, a.sent[0].signal.aborted, b.sent]).toEqual([1, false, []])
  })

  test('closes: another goes on at once, with the same runId', async () => {
    const { a, b, advance } = await inMidRequest()
    a.tab.close()
    await advance()
    expect(b.sent).toMatchObject([{ args: ['1'], runId: a.sent[0].runId }])
  })

  test.each([
    ['while the other still sends', 0],
    ['after the other has sent all', 2],
  ])('freezes in a backoff, and wakes %s: it sends nothing more', async (_, accepted) => {
    const { a, b, advance, onCancel } = await inMidRequest()
    await a.sent[0].reject(new HttpError(503))
    a.tab.freeze()
    await advance(5100)
    expect(b.sent).toMatchObject([{ runId: a.sent[0].runId }])
    for (let count = 0; count < accepted; count++) await b.accept()
    await a.tab.wake()
    await advance(60_000)
    expect([a.sent.length, a.shown(), a.listed()]).toEqual([1, ['1', '2'], b.listed()])
    expect(onCancel).not.toHaveBeenCalled()
  })

  test('freezes, and wakes to an answer that the other tab has had too: each confirms once', async () => {
    const { a, b, advance } = await inMidRequest()
    a.tab.freeze()
    await a.accept()
    await advance(5100)
    await b.sent[0].resolve(undefined)
    await a.tab.wake()
    await b.accept()
    expect([a.sent.length, a.shown().join(), b.shown().join()]).toEqual([1, '1,2', '1,2'])
  })

  test('closes between removing a call and saying so: no other sends it, and they load their data again', async () => {
    const { a, b, advance, browser } = await inMidRequest()
    const post = vi.spyOn(browser, 'post').mockImplementation(() => a.tab.close())
    await a.accept()
    post.mockRestore()
    await advance(1000)
    await b.accept()
    expect([b.sent.map(({ args }) => args[0]), b.shown().join(), b.listed()]).toEqual([['2'], '1,2', []])
    expect(b.load).toHaveBeenCalledTimes(2)
  })
})

test('a tab that slept through a whole call loads the data again', async () => {
  const { open } = setUp()
  const [a, b] = [await open(), await open()]
  b.tab.freeze()
  await a.run('1')
  await a.accept()
  await b.tab.wake()
  expect([b.shown(), b.sent]).toEqual([['1'], []])
})

test.each([
  ['name', { writes: [] }],
  ['version', { version: 2 }],
])('a call whose %s a tab does not know fails there, and is kept for a tab that does', async (_, outbox) => {
  const { open, setOnline, advance } = setUp()
  const first = await open()
  setOnline(false)
  await first.run('old')
  first.tab.close()
  setOnline(true)
  const other = await open({ outbox })
  await advance(60_000)
  const [call] = other.outbox.calls()
  expect([other.sent, other.shown(), await other.outbox.retry(call.id)]).toEqual([[], [], false])
  expect(call).toMatchObject({ status: 'failed', error: { message: expect.stringContaining('no write "add"') } })

  await (await open()).accept()
  expect(other.listed()).toEqual([])
})

test('tabs of two versions each send their own calls', async () => {
  const { open } = setUp()
  const [old, fresh] = [await open({ outbox: { version: 1 } }), await open({ outbox: { version: 2 } })]
  await old.run('old')
  await fresh.run('new')
  await old.accept()
  expect([old.sent.length, fresh.sent.map(({ args }) => args[0])]).toEqual([1, ['new']])
})

test('outboxes with other names share nothing', async () => {
  const { open } = setUp()
  const [ada, bob] = [await open(), await open({ outbox: { name: 'bob' } })]
  await ada.run('1')
  ada.tab.close()
  await bob.run('2')
  expect([bob.listed(), bob.sent.length]).toEqual([['2 sending'], 1])
})

test('at rest, tabs hold no lock and send no message', async () => {
  const { open, browser, advance } = setUp()
  const [a] = [await open(), await open(), await open()]
  await a.run('1')
  await a.accept()
  const count = browser.messages.length
  await advance(600_000)
  expect([browser.claims, browser.messages.length]).toEqual([[], count])
})

test('messages that are not ours change nothing', async () => {
  const { open, browser, advance } = setUp()
  const a = await open()
  await a.run('1')
  const { id } = a.outbox.calls()[0]
  const lines = [{ type: 'end', id }, { type: 'constructor' }, { type: 'send', id, args: [[1], { type: 2 }, 'cancel'] }]
  const texts = lines.map((line) => JSON.stringify({ format: 1, ...line }))
  for (const message of [null, 7, '', '{', 'null', { type: 'reset' }, '{"format":2,"type":"reset"}', ...texts])
    for (const name of [ITEM, `${ITEM}/turn`]) browser.post(name, message)
  await advance()
  expect([a.listed(), a.sent.length, a.sent[0].signal.aborted]).toEqual([['1 sending'], 1, false])
})

test.each(['BroadcastChannel', 'navigator'])('without %s, two tabs may send one call, with one runId', async (name) => {
  const { open, storage, advance } = setUp()
  const prepare = () => vi.stubGlobal(name, undefined)
  const a = await open({ prepare })
  await a.run('1')
  const b = await open({ prepare })
  expect(b.sent).toMatchObject([{ runId: a.sent[0].runId }])
  await a.accept()
  await b.sent[0].resolve(undefined)
  await advance()
  expect([a.listed(), b.listed(), storage.items.size]).toEqual([[], [], 0])
})
