import { Readable } from 'node:stream'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { fetchData } from 'xstate-async-hooks/core'
import { reply, replyJson, startServer } from '../support/server'

const streamOf = (...chunks: string[]) => Readable.toWeb(Readable.from(chunks.map((chunk) => Buffer.from(chunk))))

describe('what is sent', () => {
  test.each([[{ title: 'Crème' }], [null], [0], [false], ['']])('json: %j becomes the body', async (json) => {
    const server = await startServer(reply(204))
    await fetchData(server.url, { method: 'POST', json })
    expect(server.requests).toMatchObject([
      { body: JSON.stringify(json), headers: { 'content-type': 'application/json' } },
    ])
  })

  test('json keeps a content type that the caller chose', async () => {
    const server = await startServer(reply(204))
    await fetchData(server.url, { method: 'POST', json: [], headers: { 'Content-TYPE': 'application/ld+json' } })
    expect(server.requests[0].headers['content-type']).toBe('application/ld+json')
  })

  test.each([
    ['an object', { 'X-Token': 'a' }],
    ['pairs', [['X-Token', 'a']]],
    ['Headers', new Headers({ 'X-Token': 'a' })],
  ])('headers may be %s, and are left as they were', async (_, headers) => {
    const server = await startServer(reply(204))
    await fetchData(new URL(server.url), Object.freeze({ method: 'PUT', json: 1, headers }))
    expect(server.requests[0].headers['x-token']).toBe('a')
    expect([...new Headers(headers)]).toEqual([['x-token', 'a']])
  })

  test('a method in lower case is understood', async () => {
    const server = await startServer(reply(204))
    await fetchData(server.url, { method: 'patch' })
    expect(server.requests[0].method).toBe('PATCH')
  })

  test("init adds to a Request's headers, and keeps its method and referrer", async () => {
    const server = await startServer(reply(204))
    const request = new Request(server.url, {
      method: 'PUT',
      headers: { a: '1', b: '1' },
      referrer: `${server.url}/private`,
      referrerPolicy: 'origin',
    })
    await fetchData(request, { headers: { B: '2' }, json: 5 })
    expect(server.requests).toMatchObject([
      { method: 'PUT', body: '5', headers: { a: '1', b: '2', referer: `${server.url}/` } },
    ])
  })

  test('init.fetch replaces fetch, and gets only what fetch knows', async () => {
    const fetch = vi.fn(async () => Response.json('stubbed'))
    expect(await fetchData('/users', { fetch, parse: 'json', credentials: 'include' })).toBe('stubbed')
    const [input, init] = fetch.mock.calls[0]
    expect(input).toBe('/users')
    expect(Object.keys(init).sort()).toEqual(['credentials', 'headers', 'method', 'signal'])
    // A browser's own fetch throws "Illegal invocation" when it is called as a method of init.
    expect(fetch.mock.contexts).toEqual([undefined])
  })
})

describe('sending again', () => {
  test.each([
    ['a string', () => 'one two'],
    ['bytes', () => new TextEncoder().encode('one two')],
    ['a Blob', () => new Blob(['one two'])],
    ['a web stream', () => streamOf('one ', 'two')],
    ['a Node stream', () => Readable.from([Buffer.from('one '), Buffer.from('two')])],
    [
      'an async generator',
      async function* () {
        yield Buffer.from('one ')
        yield Buffer.from('two')
      },
    ],
  ])('%s survives a failure and a reset connection', async (_, createBody) => {
    const server = await startServer(reply(503), ({ response }) => response.destroy(), replyJson('saved'))
    const init = { method: 'POST', body: createBody() }
    await expect(fetchData(server.url, init)).rejects.toMatchObject({ status: 503 })
    await expect(fetchData(server.url, init)).rejects.toThrow(TypeError)
    expect(await fetchData(server.url, init)).toBe('saved')
    expect(server.requests.map(({ body }) => body)).toEqual(['one two', 'one two', 'one two'])
  })

  test('a stream survives an abort', async () => {
    const server = await startServer(() => controller.abort(), reply(204))
    const controller = new AbortController()
    const init = { method: 'POST', body: streamOf('one ', 'two') }
    await expect(fetchData(server.url, { ...init, signal: controller.signal })).rejects.toThrow(/abort/)
    await fetchData(server.url, init)
    expect(server.requests[1].body).toBe('one two')
  })

  test('FormData gets a boundary that fits each time', async () => {
    const server = await startServer(reply(204))
    const body = new FormData()
    body.set('name', 'Ada')
    await fetchData(server.url, { method: 'POST', body })
    await fetchData(server.url, { method: 'POST', body })
    const forms = server.requests.map(({ body, headers }) => new Response(body, { headers }).formData())
    expect((await Promise.all(forms)).map((form) => form.get('name'))).toEqual(['Ada', 'Ada'])
  })

  test.each([
    ['text', () => 'one two'],
    ['a stream', () => streamOf('one ', 'two')],
  ])('a Request that holds %s survives, also when its copies are collected', async (_, createBody) => {
    setFlagsFromString('--expose-gc')
    const collect = runInNewContext('gc')
    const server = await startServer(reply(204))
    const request = new Request(server.url, { method: 'POST', body: createBody(), duplex: 'half' })
    for (let round = 0; round < 3; round++) {
      await fetchData(request)
      for (let pass = 0; pass < 3; pass++) await new Promise(setImmediate).then(() => collect())
    }
    expect(server.requests.map(({ body }) => body)).toEqual(['one two', 'one two', 'one two'])
    expect(request.bodyUsed).toBe(false)
  })
})

describe("where a response has no body, as React Native's", () => {
  const NodeResponse = Response
  beforeEach(() => void vi.stubGlobal('Response', class {}))
  afterEach(() => void vi.unstubAllGlobals())

  test('a stream is refused before anything is sent', async () => {
    const server = await startServer(reply(204))
    await expect(fetchData(server.url, { method: 'POST', body: streamOf('a') })).rejects.toThrow('cannot send a stream')
    expect(server.requests).toEqual([])
  })

  test("a stream goes to the app's own fetch, whole each time", async () => {
    const init = { method: 'POST', body: streamOf('a', 'b'), fetch: async (_, { body }) => new NodeResponse(body) }
    const send = () => fetchData('/', { ...init, parse: 'text' })
    expect([await send(), await send()]).toEqual(['ab', 'ab'])
  })
})

describe('bad input is refused before anything is sent', () => {
  test.each([
    ['an unknown parse', '/', { parse: 'JSON' }, /"parse" must be .* json/],
    ['json beside body', '/', { method: 'POST', json: 1, body: '1' }, /"json" or "body"/],
    ['json that cannot be written', '/', { method: 'POST', json: 1n }, /BigInt/],
    ['no input', undefined, {}, /string, a URL or a Request/],
    ['an options object as input', { url: '/' }, {}, /string, a URL or a Request/],
  ])('%s', async (_, input, init, message) => {
    const fetch = vi.fn()
    const error = await fetchData(input, { ...init, fetch }).catch((error) => error)
    expect(error).toBeInstanceOf(TypeError)
    expect(error.message).toMatch(message)
    expect(fetch).not.toHaveBeenCalled()
  })
})
