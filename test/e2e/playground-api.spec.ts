import { expect, test } from '@playwright/test'
import { startApi, type RunningApi } from '../../visualizer/playground/api/startApi'

let api: RunningApi
test.beforeEach(async () => (api = await startApi()))
test.afterEach(() => api.close())

async function call(line: string, body?: unknown, headers: Record<string, string> = {}) {
  const [method, path] = line.split(' ')
  const response = await fetch(api.url + path, {
    method,
    headers: { 'content-type': 'application/json', ...headers },
    body: typeof body === 'string' || body instanceof Uint8Array ? (body as BodyInit) : JSON.stringify(body),
  })
  const text = await response.text()
  return { status: response.status, headers: response.headers, body: text && JSON.parse(text) }
}

const countTodos = async () => (await call('GET /todos')).body.length
const key = (value: string) => ({ 'Idempotency-Key': value })

test('starts by itself on loopback, and lists its routes', async () => {
  expect(api.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/api$/)
  expect((await call('GET ')).body).toEqual(expect.arrayContaining(['PATCH /api/conditions', 'GET /api/plants/:id']))
})

test.describe('Idempotency-Key', () => {
  test('makes writes that overlap take effect once, with one answer', async () => {
    await call('PATCH /conditions', { latency: 10 })
    const replies = await Promise.all(
      Array.from({ length: 5 }, () => call('POST /todos', { title: 'Sweep' }, key('a'))),
    )
    expect(replies.map(({ body }) => body)).toEqual(Array(5).fill({ id: '5', title: 'Sweep', isDone: false }))
    expect(replies.filter(({ headers }) => headers.has('idempotent-replayed'))).toHaveLength(4)
    expect(await countTodos()).toBe(5)
  })

  test('is what stops a repeat', async () => {
    await call('POST /todos', { title: 'Sweep' })
    await call('POST /todos', { title: 'Sweep' })
    expect(await countTodos()).toBe(6)
  })

  test('gives a lost answer again, as it first was', async () => {
    await call('PATCH /conditions', { lossRate: 1 })
    expect((await call('POST /todos', { title: 'Sweep' }, key('a'))).status).toBe(504)
    await call('PATCH /conditions', { lossRate: 0 })
    await call('PATCH /todos/5', { isDone: true })
    expect((await call('POST /todos', { title: 'Sweep' }, key('a'))).body).toMatchObject({ id: '5', isDone: false })
    expect(await countTodos()).toBe(5)
  })

  test('stays free after a refusal', async () => {
    expect((await call('POST /stock/pots', { add: 1 }, key('a'))).status).toBe(401)
    const reply = await call('POST /stock/pots', { add: 1 }, { ...key('a'), authorization: 'Bearer token-1' })
    expect(reply.body.count).toBe(241)
  })

  test('cannot be used for another request', async () => {
    await call('POST /todos', { title: 'Sweep' }, key('a'))
    expect((await call('POST /todos', { title: 'Rake' }, key('a'))).status).toBe(422)
    expect((await call('POST /jobs', { title: 'Sweep' }, key('a'))).status).toBe(422)
    expect(await countTodos()).toBe(5)
  })
})

test('refuses an edit of an old version with the current record', async () => {
  const saved = await call('PUT /sign', { text: 'First', version: 1 })
  expect(saved).toMatchObject({ status: 200, body: { text: 'First', version: 2 } })
  expect(await call('PUT /sign', { text: 'Second', version: 1 })).toMatchObject({
    status: 409,
    body: { current: saved.body },
  })
  expect((await call('GET /sign')).body).toEqual(saved.body)
})

test('answers 202 until a report is done, also to a repeat of its request', async () => {
  const first = { status: 202, body: { id: 1, step: 'Waiting for a worker' } }
  expect(await call('POST /reports', undefined, key('a'))).toMatchObject(first)
  expect(await call('POST /reports', undefined, key('a'))).toMatchObject(first)
  for (const status of [202, 202, 200]) expect((await call('GET /reports/1')).status).toBe(status)
  expect((await call('GET /reports/1')).body.sales).toHaveLength(2)
})

test.describe('conditions', () => {
  test('fail the next requests, which change nothing', async () => {
    await call('PATCH /conditions', { failNext: 2 })
    expect((await call('POST /todos', { title: 'Sweep' })).status).toBe(503)
    expect((await call('GET /todos')).status).toBe(503)
    expect(await countTodos()).toBe(4)
  })

  test('fail a share of requests, as `random` decides', async () => {
    const draws = [0.1, 0.5, 0.39, 0.4]
    await api.close()
    api = await startApi({ conditions: { failureRate: 0.4 }, random: () => draws.shift()! })
    for (const status of [503, 200, 503, 200]) expect((await call('GET /todos')).status).toBe(status)
  })

  test('limit the rate, and say how long to wait', async () => {
    await call('PATCH /conditions', { rateLimit: 2 })
    const replies = await Promise.all([1, 2, 3].map(() => call('GET /todos')))
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 429])
    expect(replies.find(({ status }) => status === 429)!.headers.get('retry-after')).toMatch(/^[1-5]$/)
  })

  test('delay requests, but never the controls', async () => {
    await call('PATCH /conditions', { latency: 60_000, failureRate: 1 })
    const slow = fetch(`${api.url}/todos`, { signal: AbortSignal.timeout(200) })
    await expect(slow).rejects.toMatchObject({ name: 'TimeoutError' })
    expect((await call('POST /reset')).status).toBe(204)
    expect(await countTodos()).toBe(4)
  })
})

test('refuses bad input with the reason, and changes nothing', async () => {
  await call('POST /uploads', { name: 'a.bin', size: 2 })
  const cases: [line: string, body: unknown, status: number, message: string, headers?: Record<string, string>][] = [
    ['GET /nothing', undefined, 404, 'There is nothing at /api/nothing.'],
    ['GET /plants/99', undefined, 404, 'There is no plant with the id "99".'],
    ['PUT /todos', {}, 405, '/api/todos takes GET or POST, not PUT.'],
    ['POST /todos', 'title=a', 415, 'Content-Type: application/json', { 'content-type': 'text/plain' }],
    ['POST /todos', '{"title":', 400, 'not valid JSON'],
    ['POST /todos', Buffer.from('{"title":"café"}', 'latin1'), 400, 'not valid JSON in UTF-8'],
    ['POST /todos', null, 400, 'must be a JSON object'],
    ['POST /todos', {}, 400, '"title" must be text of 1 to 80 characters.'],
    ['POST /todos', { title: '  ' }, 400, '"title" must be text'],
    ['POST /todos', { title: 'a', constructor: 1 }, 400, '"constructor" is not a field. The fields are: title.'],
    ['POST /todos', { title: 'a'.repeat(2 ** 20) }, 413, 'at most 1048576 bytes'],
    ['POST /todos', { title: 'a' }, 400, '"Idempotency-Key" must be text of 1 to 255', key('')],
    ['PATCH /todos/1', { isDone: 'yes' }, 400, '"isDone" must be true or false.'],
    ['PATCH /conditions', { failureRate: 1, latency: -1 }, 400, '"latency" must be a whole number from 0 to 60000.'],
    ['PATCH /conditions', { failureRate: 2 }, 400, '"failureRate" must be a number from 0 to 1.'],
    ['GET /deliveries?before=x', undefined, 400, '"before" must be a whole number'],
    ['PUT /uploads/1?offset=1', 'a', 400, '"offset" must be a whole number from 0 to 0.'],
    ['PUT /uploads/1?offset=0', 'abc', 400, 'This part ends at byte 3 of a file of 2.'],
  ]
  for (const [line, body, status, message, headers] of cases) {
    expect(await call(line, body, headers), line).toMatchObject({
      status,
      body: { message: expect.stringContaining(message) },
    })
  }
  expect(await countTodos()).toBe(4)
})
