import { getEventListeners } from 'node:events'
import { inspect } from 'node:util'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { fetchData, HttpError, ParseError } from 'xstate-async-hooks/core'
import { reply, replyJson, stall, startServer, type Handler } from '../support/server'

afterEach(() => {
  vi.unstubAllGlobals()
  vi.unstubAllEnvs()
})

async function failureOf(handler: Handler, init = {}) {
  const server = await startServer(handler)
  return fetchData(server.url, init).then(
    () => expect.unreachable(),
    (error) => error,
  )
}

const cutOff =
  (status: number): Handler =>
  ({ response }) =>
    response.writeHead(status, { 'content-type': 'application/json' }).write('{', () => response.destroy())

describe('a status outside 2xx is an HttpError', () => {
  test('502 with an HTML page', async () => {
    const error = await failureOf(reply(502, { 'content-type': 'text/html', 'x-trace': '7' }, '<h1>Bad Gateway</h1>'))
    expect(error).toBeInstanceOf(HttpError)
    expect(error).toMatchObject({ name: 'HttpError', status: 502, body: '<h1>Bad Gateway</h1>', retryAfter: undefined })
    expect(error.headers.get('X-Trace')).toBe('7')
  })

  test.each(['auto', 'text', 'blob', 'response', () => 'unused'])('422 with JSON, under parse: %s', async (parse) =>
    expect(await failureOf(replyJson({ title: 'required' }, 422), { parse })).toMatchObject({
      status: 422,
      body: { title: 'required' },
    }),
  )

  test.each([
    ['broken JSON', reply(500, { 'content-type': 'application/json' }, 'Oops'), 'Oops'],
    ['no content type', reply(500, {}, 'Oops'), 'Oops'],
    ['JSON and no content type', reply(500, {}, '{"code":7}'), { code: 7 }],
    ['JSON that is called HTML', reply(500, { 'content-type': 'text/html' }, '{"code":7}'), { code: 7 }],
    ['undeclared Latin-1', reply(500, {}, Buffer.from('café', 'latin1')), 'caf\ufffd'],
    ['no body', reply(500), undefined],
    ['a body that is cut off', cutOff(500), undefined],
  ])('with %s', async (_, handler, body) =>
    expect(await failureOf(handler)).toMatchObject({ name: 'HttpError', status: 500, body }),
  )
})

test.each([
  [401, 'The request'],
  [{ status: 401 }, 'The request'],
  [{ status: 401, url: '/me?token=secret' }, 'GET /me'],
  [{ status: 401, method: 'PUT', url: '/me' }, 'PUT /me'],
])('an HttpError can be made from %j', (details, subject) => {
  const error = new HttpError(details)
  expect(error).toMatchObject({ status: 401, headers: expect.any(Headers), body: undefined })
  expect(error.message).toMatch(`${subject} failed with status 401.`)
})

test('broken JSON in a 2xx is a ParseError that keeps the text', async () => {
  const error = await failureOf(reply(200, { 'content-type': 'application/json' }, '<html>secret'))
  expect(error).toBeInstanceOf(ParseError)
  expect(error).toMatchObject({ name: 'ParseError', status: 200, body: '<html>secret', cause: expect.any(SyntaxError) })
  expect(error.message).toMatch(/^GET http:\S+ answered 200, but its body cannot be read as JSON/)
  expect(error.message).not.toContain('secret')
})

test('a 2xx that is cut off is a network failure, which a retry may mend', async () => {
  expect(await failureOf(cutOff(200))).toBeInstanceOf(TypeError)
})

describe('Retry-After', () => {
  const date = 'Sun, 06 Nov 1994 08:49:37 GMT'

  test.each([
    ['120', 120_000],
    ['0', 0],
    ['1.5', 1500],
    ['Sun, 06 Nov 1994 08:50:07 GMT', 30_000],
    ['Sun, 06 Nov 1994 09:50:07 +0100', 30_000],
    ['Sunday, 06-Nov-94 08:50:07 GMT', 30_000],
    ['Sun Nov  6 08:50:07 1994', 30_000],
    ['Sun, 06 Nov 1994 08:00:00 GMT', 0],
    ...['', 'soon', 'soon 5', '-1', '1e3', '0x10', '5s', 'Sun, 66 Nov 1994 08:50:07 GMT'].map((junk) => [junk]),
  ])("%j is %s ms, on the server's clock and in any time zone", async (value, ms) => {
    vi.stubEnv('TZ', 'Asia/Tokyo')
    expect(await failureOf(reply(429, { 'Retry-After': value, date }))).toHaveProperty('retryAfter', ms)
  })

  test("a date is read on the device's clock when the server does not show its own", async () => {
    vi.spyOn(Date, 'now').mockReturnValue(Date.parse(date) - 4000)
    const error = await failureOf(({ response }) => {
      response.sendDate = false
      response.writeHead(503, { 'retry-after': date }).end()
    })
    expect(error.retryAfter).toBe(4000)
  })
})

describe('messages keep secrets out', () => {
  test.each([
    [reply(404), 'failed with status 404'],
    [reply(201, { 'content-type': 'application/json' }, '{'), 'answered 201'],
  ])('and name method, URL and status (%#)', async (handler, outcome) => {
    const server = await startServer(handler)
    const error = await fetchData(`${server.url}/a?token=secret#secret`, { method: 'put' }).catch((error) => error)
    expect(error.message).toContain(`PUT ${server.url}/a ${outcome}`)
    expect(inspect(error)).not.toContain('secret')
  })

  test.each([
    ['https://ada:secret@example.test/a', 'https://example.test/a'],
    ['//ada:sec@ret@example.test/a', '//example.test/a'],
    ['https://example.test/@ada?next=//secret@b', 'https://example.test/@ada'],
    ['/a#secret', '/a'],
  ])('%s is shown as %s', async (url, shown) => {
    const fetch = async () => new Response(null, { status: 500 })
    await expect(fetchData(url, { fetch })).rejects.toThrow(`GET ${shown} failed`)
  })

  test('also when fetch itself refuses the URL', async () => {
    const server = await startServer(reply(204))
    for (const url of [server.url.replace('//', '//ada:secret@'), '/relative?token=secret']) {
      const error = await fetchData(url).catch((error) => error)
      expect(error).toBeInstanceOf(TypeError)
      expect(error.message).toMatch(/credentials|parse URL/)
      expect(inspect(error)).not.toContain('secret')
    }
  })
})

describe('aborting closes the connection and rejects with the reason', () => {
  const reason = new Error('enough')

  test.each([
    ['before the headers', () => {}, false],
    ['in the body', stall(), true],
    ['in the body of a failure', stall(500), true],
  ])('%s', async (_, handler, sendsHeaders) => {
    const server = await startServer(handler)
    const controller = new AbortController()
    const spy = vi.fn(fetch)
    const result = fetchData(server.url, { signal: controller.signal, fetch: spy })
    const { abandoned } = await server.received()
    if (sendsHeaders) await spy.mock.results[0].value
    await new Promise(setImmediate)
    controller.abort(reason)
    await expect(result).rejects.toBe(reason)
    await abandoned
  })

  test.each([0, 1])("with both a Request's signal and init's, by either (%i)", async (which) => {
    const server = await startServer()
    const controllers = [new AbortController(), new AbortController()]
    const request = new Request(server.url, { signal: controllers[0].signal })
    const result = fetchData(request, { signal: controllers[1].signal })
    const { abandoned } = await server.received()
    controllers[which].abort(reason)
    await expect(result).rejects.toBe(reason)
    await abandoned
  })

  test('after the response was handed over', async () => {
    const server = await startServer(stall())
    const controller = new AbortController()
    const response = await fetchData(new Request(server.url), { signal: controller.signal, parse: 'response' })
    const text = response.text()
    controller.abort(reason)
    await expect(text).rejects.toBe(reason)
    await server.requests[0].abandoned
  })

  test('before the call, nothing is sent', async () => {
    const server = await startServer(reply(204))
    await expect(fetchData(new Request(server.url), { signal: AbortSignal.abort(reason) })).rejects.toBe(reason)
    expect(server.requests).toEqual([])
  })
})

test('a long-lived signal collects no listeners', async () => {
  const server = await startServer(reply(204), reply(500))
  const { signal } = new AbortController()
  await fetchData(new Request(server.url), { signal })
  await expect(fetchData(new Request(server.url), { signal })).rejects.toThrow(HttpError)
  expect(getEventListeners(signal, 'abort')).toEqual([])
})

test('it works without the globals that React Native lacks', async () => {
  const server = await startServer(replyJson({ name: 'Zoë' }), replyJson('no', 422), () => controller.abort())
  const controller = new AbortController()
  const request = new Request(server.url)
  vi.spyOn(AbortSignal, 'any').mockImplementation(() => expect.unreachable())
  vi.stubGlobal('TextDecoder', undefined)
  const init = { signal: controller.signal }
  expect(await fetchData(request, init)).toEqual({ name: 'Zoë' })
  await expect(fetchData(request, init)).rejects.toMatchObject({ status: 422, body: 'no' })
  await expect(fetchData(request, init)).rejects.toMatchObject({ name: 'AbortError' })
  await server.requests[2].abandoned
})

test('reads JSON under a polyfill of TextDecoder that refuses the fatal option', async () => {
  const response = Response.json({ name: 'Zoë' })
  class LenientDecoder extends TextDecoder {
    constructor(label, options) {
      super(label)
      if (options?.fatal) throw new Error('unsupported')
    }
  }
  vi.stubGlobal('TextDecoder', LenientDecoder)
  onTestFinished(() => void vi.unstubAllGlobals())
  expect(await fetchData('/user', { fetch: async () => response })).toEqual({ name: 'Zoë' })
})
