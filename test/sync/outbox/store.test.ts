import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { createCache, HttpError } from 'xstate-async-hooks/core'
import { createOutbox, createWrite } from 'xstate-async-hooks/sync'
import { storageLog } from '../../../src/sync/outbox/storageLog'
import { addRecord } from '../../../src/sync/outbox/storedCalls'
import { catchReports, createStorage, ITEM, setUp, throwFull } from './setUp'

const fixture = readFileSync(new URL('fixtures/outbox-1.txt', import.meta.url), 'utf8')

describe('a call that cannot be stored is not sent or listed', () => {
  test.each([
    ['the store is full', 'a', 'The store is full.'],
    ['its args cannot travel', () => {}, 'Cannot stringify a function'],
  ])('when %s', async (_, note, why) => {
    const reports = catchReports()
    const { open, storage } = setUp()
    const { outbox, add, run, sent, shown, listed } = await open()
    storage.setItem.mockImplementation(throwFull)
    expect(await run(note)).toEqual([false])
    await expect(outbox.runAsync(add(note))).rejects.toThrow(why)
    expect(reports()).toEqual([expect.stringContaining(`"add" could not be stored, and was not sent. ${why}`)])
    expect([sent, shown(), listed()]).toEqual([[], [], []])

    storage.setItem.mockReset()
    expect([await run('b'), listed()]).toEqual([[true], ['b sending']])
  })

  test('when its patches throw', async () => {
    const { outbox, add, listed } = await setUp().open({ write: { patches: (patch: any) => patch('no target') } })
    await expect(outbox.runAsync(add('a'))).rejects.toThrow('"patch" needs')
    expect(listed()).toEqual([])
  })

  test('when 10,000 are waiting', async () => {
    const reports = catchReports()
    const { open, storage, setOnline } = setUp()
    const line = (key: number) => `${key} {"format":1,"type":"add","id":"${key}","name":"add","args":[[]]}`
    storage.items.set(ITEM, Array.from({ length: 9998 }, (_, index) => line(index + 1)).join('\n'))
    setOnline(false)
    const { run, outbox } = await open({ write: { patches: undefined } })
    expect([await run('a', 'b', 'c'), outbox.calls().length]).toEqual([[true, true, false], 10_000])
    expect(reports()).toEqual([expect.stringContaining('10,000 calls are waiting')])
  })

  test('when there is no IndexedDB, as on a server, which is not reported until then', async () => {
    const reports = catchReports()
    const add = createWrite('add', () => {})
    const outbox = createOutbox(createCache(), { name: 'test', writes: [add] })
    await outbox.ready
    await expect(outbox.runAsync(add())).rejects.toThrow('Give the outbox a "storage"')
    expect(reports()).toEqual([])
  })
})

test('a store that takes no more is still drained, past a call that fails', async () => {
  catchReports()
  const { open, storage, setOnline, advance } = setUp()
  const { run, accept, sent, listed, outbox } = await open()
  setOnline(false)
  await run('a', 'b')
  storage.setItem.mockImplementation((key, text) =>
    text.length > storage.items.get(key).length ? throwFull() : storage.items.set(key, text),
  )
  setOnline(true)
  await advance()
  await sent[0].reject(new HttpError(400))
  await accept()
  expect(listed()).toEqual(['a failed'])

  storage.setItem.mockReset()
  await outbox.retry(outbox.calls()[0].id)
  await advance()
  await accept()
  expect([sent.length, storage.items.size]).toEqual([3, 0])
})

test('a store that cannot be read is reported once, is not overwritten, and is tried until it can', async () => {
  const reports = catchReports()
  const { open, storage, advance } = setUp()
  const first = await open()
  await first.run('a')
  first.tab.close()
  storage.getItem.mockImplementation(() => Promise.reject(new Error('Blocked.')) as never)
  const { outbox, run, listed, sent } = await open()
  await outbox.ready
  await advance(600_000)
  expect(reports()).toEqual([expect.stringContaining('could not be read')])
  expect(await run('b')).toEqual([false])

  storage.getItem.mockReset()
  await advance(30_000)
  expect([listed(), sent.length]).toEqual([['a sending'], 1])
})

test('a call that cannot be removed is not sent again in this visit, and a discard says that it failed', async () => {
  const reports = catchReports()
  const { open, storage, advance } = setUp()
  const { run, accept, sent, listed, outbox } = await open()
  await run('a', 'b')
  storage.setItem.mockImplementationOnce(throwFull)
  await accept()
  storage.setItem.mockImplementationOnce(throwFull)
  expect(await outbox.discard(outbox.calls()[0].id)).toBe(false)
  await advance(60_000)
  expect([sent.filter(({ args }) => args[0] === 'a').length, listed()]).toEqual([1, ['b sending']])
  expect(reports()).toEqual(Array(2).fill(expect.stringContaining('could not be removed')))
})

test.each([
  ['cut short', (line: string) => line.slice(0, -9)],
  ['without its key', () => '<html>'],
  ['with args that are no array', (line: string) => line.replace(/"args":.*/, '"args":["b"]}')],
  ['of a newer format', (line: string) => line.replace('"format":1', '"format":2')],
])('a record that is %s is set aside until it is discarded, and costs no other call', async (_, damage) => {
  const { open, storage, setOnline } = setUp()
  const first = await open()
  setOnline(false)
  await first.run('a', 'b', 'c')
  first.tab.close()
  const [a, b, c] = storage.items.get(ITEM).split('\n')
  storage.items.set(ITEM, [a, damage(b), c].join('\n'))
  setOnline(true)

  const { accept, outbox, shown } = await open()
  await accept()
  await accept()
  const [{ id, status, error }] = outbox.calls()
  expect([shown().join(), status, await outbox.retry(id)]).toEqual(['a,c', 'failed', false])
  expect((error as Error).message).toContain('damaged')
  expect(storage.items.get(ITEM)).toContain(damage(b))
  await outbox.discard(id)
  expect(storage.items.size).toBe(0)
})

test('no damage to one record keeps another call from being read', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(), fc.nat(9), fc.string({ unit: 'binary' }), async (at, length, noise) => {
      const [first, ...rest] = fixture.split('\n')
      const cut = first.indexOf('{') + (at % (first.length - first.indexOf('{')))
      const storage = createStorage()
      storage.items.set(ITEM, [first.slice(0, cut) + noise + first.slice(cut + length), ...rest].join('\n'))
      const calls = new Map()
      for (const [key, text] of await storageLog(ITEM, storage).readAfter(0)) addRecord(calls, key, text)
      expect([...calls.keys()]).toEqual(expect.arrayContaining(['revised', 'retried', 'waiting']))
    }),
  ))

test('a note that has outlived its call is cleared away', async () => {
  const { open, storage } = setUp()
  storage.items.set(ITEM, '5 {"format":1,"type":"attempt","id":"gone","place":4,"isSent":true}')
  expect([(await open()).listed(), storage.items.size]).toEqual([[], 0])
})

test('the fixture of format 1 opens, and its calls go on', async () => {
  const { open, storage } = setUp()
  storage.items.set(ITEM, fixture)
  const { outbox, sent, accept } = await open({ outbox: { version: 3 } })
  expect(outbox.calls()).toMatchObject([
    { id: 'failed', status: 'failed', error: { name: 'HttpError', status: 422, body: { field: 'title' } } },
    { id: 'revised', status: 'sending' },
    { id: 'waiting', status: 'waiting' },
    { id: 'retried', status: 'waiting', error: undefined },
  ])
  for (let count = 0; count < 3; count++) await accept()
  expect(sent.map(({ runId, args }) => [runId, ...args])).toEqual([
    ['revised-2', { title: 'Fern', version: 8 }],
    ['waiting', new Map([['due', new Date('2026-01-02T00:00:00Z')]])],
    ['retried', 'Moss'],
  ])
})
