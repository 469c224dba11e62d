import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { createRequest } from 'xstate-async-hooks/core'
import { createOutbox } from 'xstate-async-hooks/sync'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { createApi } from '../server/createApi.ts'
import { api } from '../src/data/api.ts'
import { cache } from '../src/data/cache.ts'
import { login } from '../src/data/login.ts'
import { findRow, issue, issues } from '../src/data/resources.ts'
import { addComment, deleteIssue, deleteIssueOptions, editText, setFields, writes } from '../src/data/writes.ts'
import { toText, type Condition, type Issue, type Login } from '../src/model.ts'

// The app's own data layer against its own server, with no React.

const ID = 91
const todo = issues({ status: 'To do', assignee: '', q: '' })
const done = issues({ status: 'Done', assignee: '', q: '' })
const idsIn = (list: typeof todo) => cache.read(list)?.data?.flatMap((page) => page.rows.map((row) => row.id))
const onServer = () => api<Issue>({}, 'GET', `/issues/${ID}`)
const makeServer = (condition: Condition) => api({}, 'PUT', '/server/condition', condition)
const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 20_000 })
let requests: string[]

vi.setConfig({ testTimeout: 30_000 })

beforeEach(async () => {
  const listener = createApi()
  const server = createServer((request, response) => {
    request.url = request.url!.replace('/api', '')
    requests.push(`${request.method} ${request.url}`)
    listener(request, response)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  const stored = new Map<string, string>()
  vi.stubGlobal('location', { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}` })
  vi.stubGlobal('localStorage', {
    getItem: (key: string) => stored.get(key) ?? null,
    setItem: (key: string, value: string) => void stored.set(key, value),
    removeItem: (key: string) => void stored.delete(key),
  })

  requests = []
  login.set(await api<Login>({}, 'POST', '/login', { user: 'Ada', password: 'tracker' }))
  await Promise.all([cache.fetch(todo), cache.fetch(done), cache.fetch(issue(ID))])
  requests = []

  return () => {
    cache.reset()
    server.close().closeAllConnections()
  }
})

function openOutbox() {
  const outbox = createOutbox(cache, { name: 'outbox', writes, storage: localStorage })
  onTestFinished(outbox.stop)
  return outbox
}

test('requests that meet an expired token share one refresh', async () => {
  await api({}, 'DELETE', '/server/tokens')
  const loaded = await Promise.all([1, 2, 3].map((id) => cache.fetch(issue(id))))

  expect(loaded.map(({ id }) => id)).toEqual([1, 2, 3])
  expect(requests.filter((request) => request === 'POST /refresh')).toHaveLength(1)
})

test('a refresh that is refused ends the login', async () => {
  await api({}, 'POST', '/logout', login.get())

  await expect(cache.fetch(issue(1))).rejects.toMatchObject({ status: 401 })
  expect(login.get()).toBeNull()
})

test('a change made offline moves the row between lists, and the next visit sends it', async () => {
  await makeServer('offline')
  const firstVisit = openOutbox()
  await firstVisit.run(setFields(findRow(ID)!, { status: 'Done' }))
  expect(idsIn(todo)).not.toContain(ID)
  expect(idsIn(done)?.[0]).toBe(ID)
  firstVisit.stop()

  await makeServer('normal')
  expect(await onServer()).toMatchObject({ status: 'To do' })
  openOutbox()
  await eventually(onServer).toMatchObject({ status: 'Done' })
})

test('a comment whose answer is lost is sent again, and is added once', async () => {
  await makeServer('flaky')
  await openOutbox().runAsync(addComment(findRow(ID)!, { id: 'mine', author: 'Ada', text: 'On it.' }))
  await makeServer('normal')

  expect(requests.filter((request) => request.endsWith('/comments'))).toHaveLength(2)
  expect((await onServer()).comments.filter(({ id }) => id === 'mine')).toHaveLength(1)
})

test('a delete shows at once, and is sent after five seconds unless it is undone', async () => {
  const environment = createTestEnvironment()
  const remove = createRequest(deleteIssue, { ...deleteIssueOptions, cache, environment })
  const row = findRow(ID)!

  remove.run(row)
  expect(idsIn(todo)).not.toContain(ID)
  await environment.advance(4999)
  remove.send({ type: 'undo' })
  expect(idsIn(todo)).toContain(ID)
  expect(await onServer()).toMatchObject({ id: ID })

  const removed = remove.runAsync(row)
  await environment.advance(5000)
  await removed
  await expect(onServer()).rejects.toMatchObject({ status: 404 })
})

test.each([
  ['overwrite', 'Mine'],
  ['discard', 'Theirs'],
] as const)('after a conflict, %s leaves the title "%s"', async (type, title) => {
  onTestFinished(cache.watch(issue(ID)))
  const from = toText(await onServer())
  await api({}, 'PUT', `/issues/${ID}/text`, { from, to: { ...from, title: 'Theirs' } })
  const outbox = openOutbox()

  await outbox.run(editText(findRow(ID)!, from, { ...from, title: 'Mine' }))
  await eventually(outbox.calls).toMatchObject([{ state: 'conflict' }])
  outbox.send(outbox.calls()[0]!.id, { type })

  await eventually(() => cache.read(issue(ID))).toMatchObject({ data: { title }, isOptimistic: false })
  expect(await onServer()).toMatchObject({ title })
})
