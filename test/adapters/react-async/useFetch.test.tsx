import { act, cleanup, renderHook, waitFor } from '@testing-library/react'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { reply, replyJson, startServer } from '../../support/server'
import { describeOnBoth, ours, theirs } from './harness'

const acceptJson = { headers: { Accept: 'application/json' } }
const settled = (result) => waitFor(() => expect(result.current.isSettled).toBe(true), { timeout: 20_000 })
vi.setConfig({ testTimeout: 30_000 })

describeOnBoth('useFetch', (library, strict) => {
  const mountFetch = (...args) =>
    renderHook((args) => library.useFetch(...args), { initialProps: args, reactStrictMode: strict })

  test.each([
    ['Accept', acceptJson, {}, true],
    ['Accept in Headers', { headers: new Headers(acceptJson.headers) }, {}, true],
    ['Accept in a list of pairs', { headers: [['Accept', 'application/json']] }, {}, false],
    ['ACCEPT', { headers: { ACCEPT: 'application/json' } }, {}, false],
    ['json: true', undefined, { json: true }, true],
    ['json: false', acceptJson, { json: false }, false],
    ['neither', undefined, undefined, false],
  ])('with %s, data is JSON or else the response', async (_, init, options, isParsed) => {
    const server = await startServer(replyJson({ id: 1 }))
    const { result } = mountFetch(server.url, init, options)
    await settled(result)
    expect(isParsed ? result.current.data : await result.current.data.json()).toEqual({ id: 1 })
    expect(server.requests).toHaveLength(1)
  })

  test('a status outside 2xx is a FetchError with the response', async () => {
    const server = await startServer(reply(404, {}, 'gone'))
    const { result } = mountFetch(server.url, acceptJson)
    await settled(result)
    const { error } = result.current
    expect(error).toBeInstanceOf(library.FetchError)
    expect([error.message, await error.response.text()]).toEqual(['404 Not Found', 'gone'])
  })

  test('an equal init does not reload; a new URL does, and closes the old connection', async () => {
    const server = await startServer()
    const { rerender } = mountFetch(`${server.url}/1`, { ...acceptJson })
    const first = await server.received()
    rerender([`${server.url}/1`, { ...acceptJson }])
    rerender([`${server.url}/2`, { ...acceptJson }])
    await Promise.all([first.abandoned, server.received(1)])
    expect(server.requests.map(({ path }) => path)).toEqual(['/1', '/2'])
  })

  test.each([
    [{ method: 'POST' }, {}, 'initial'],
    [{ method: 'DELETE' }, {}, 'initial'],
    [{ method: 'POST' }, { defer: false }, 'pending'],
    [{}, { defer: true }, 'initial'],
  ])('%j with %j starts as %s', async (init, options, status) => {
    const server = await startServer()
    expect(mountFetch(server.url, init, options).result.current.status).toBe(status)
  })

  test('run takes nothing, an event, an object or a function', async () => {
    const server = await startServer(reply(204))
    const { result } = mountFetch(`${server.url}/a`, { method: 'PUT', body: 'own', headers: { tag: 'own' } })
    for (const override of [
      undefined,
      { preventDefault() {}, body: 'ignored' },
      { resource: `${server.url}/b`, headers: {} },
      ({ resource, ...init }) => ({ ...init, resource: `${resource}/c`, body: `${init.body}!` }),
    ]) {
      act(() => result.current.run(override))
      await settled(result)
    }
    expect(server.requests.map(({ method, path, body, headers }) => [method, path, body, headers.tag])).toEqual([
      ['PUT', '/a', 'own', 'own'],
      ['PUT', '/a', 'own', 'own'],
      ['PUT', '/b', 'own', undefined],
      ['PUT', '/a/c', 'own!', 'own'],
    ])
  })

  test('reload on a GET asks for the present URL, whatever a run has named', async () => {
    const server = await startServer(reply(204))
    const { result, rerender } = mountFetch(`${server.url}/first`)
    const pathAfterReload = async () => {
      await settled(result)
      act(() => result.current.reload())
      await settled(result)
      return server.requests.at(-1).path
    }
    await settled(result)
    act(() => result.current.run({ resource: `${server.url}/aside` }))
    expect(await pathAfterReload()).toBe('/first')
    rerender([`${server.url}/second`])
    expect(await pathAfterReload()).toBe('/second')
  })

  test('reload repeats the run of a POST, and that of a deferFn beside a GET', async () => {
    const [server, deferFn] = [await startServer(reply(204)), vi.fn(async (_args) => 'own')]
    for (const args of [[{ method: 'POST' }], [{}, { deferFn }]]) {
      const { result } = mountFetch(server.url, ...args)
      await waitFor(() => expect(result.current.isPending).toBe(false), { timeout: 20_000 })
      for (const action of ['run', 'reload']) {
        act(() => result.current[action]({ body: action }))
        await settled(result)
      }
    }
    expect(server.requests.map(({ method, body }) => method + body)).toEqual(['POSTrun', 'POSTrun', 'GET'])
    expect(deferFn.mock.calls.map(([args]) => args)).toEqual(Array(2).fill([{ body: 'run' }]))
  })

  test('needs no Request or Headers class beside a mock', async ({ onTestFinished }) => {
    onTestFinished(() => void vi.unstubAllGlobals())
    for (const name of ['Request', 'Headers']) vi.stubGlobal(name, undefined)
    vi.stubGlobal('fetch', async () => ({ ok: true, json: () => 'mocked' }))
    const { result } = mountFetch('/mocked', acceptJson)
    await settled(result)
    expect(result.current.data).toBe('mocked')
  })

  test('calls a mock that was put on globalScope', async ({ onTestFinished }) => {
    const real = globalThis.fetch
    onTestFinished(() => void (globalThis.fetch = real))
    library.globalScope.fetch = vi.fn(async () => ({ ok: false, status: 500, statusText: 'Mocked' }))
    const { result } = mountFetch('/mocked', { cache: 'no-store' })
    await settled(result)
    expect(result.current.error.message).toBe('500 Mocked')
    expect(library.globalScope.fetch.mock.calls).toEqual([
      ['/mocked', { cache: 'no-store', signal: expect.anything() }],
    ])
  })
})

describe('where useFetch differs', () => {
  afterEach(cleanup)

  /** What a server has received from each package when `scenario` is over. */
  async function onBoth(scenario: (useFetch, url: string) => Promise<unknown>) {
    const received = []
    for (const { useFetch } of [theirs, ours]) {
      const server = await startServer(reply(204))
      await scenario(useFetch, server.url)
      received.push(server.requests.map(({ method, path, body }) => `${method} ${path} ${body}`.trim()))
    }
    return received
  }

  test('run sends a GET again', async () => {
    const received = await onBoth(async (useFetch, url) => {
      const { result } = renderHook(() => useFetch(url))
      await settled(result)
      act(() => result.current.run({ resource: `${url}/next` }))
      await settled(result)
    })
    expect(received).toEqual([['GET /'], ['GET /', 'GET /next']])
  })

  test('a method in lower case waits for run too', async () => {
    const received = await onBoth(async (useFetch, url) => {
      const { result } = renderHook(() => useFetch(url, { method: 'post' }))
      await waitFor(() => expect(result.current.isPending).toBe(false), { timeout: 20_000 })
    })
    expect(received).toEqual([['POST /'], []])
  })

  test('a POST init waits for run, beside a GET Request too', async () => {
    const received = await onBoth(async (useFetch, url) => {
      const { result } = renderHook(() => useFetch(new Request(url), { method: 'POST' }))
      await waitFor(() => expect(result.current.isPending).toBe(false), { timeout: 20_000 })
    })
    expect(received).toEqual([['POST /'], []])
  })

  test('a new Request reloads', async () => {
    const received = await onBoth(async (useFetch, url) => {
      const { result, rerender } = renderHook((id) => useFetch(new Request(`${url}/${id}`)), { initialProps: 1 })
      for (const id of [1, 2]) {
        rerender(id)
        await settled(result)
      }
    })
    expect(received).toEqual([['GET /1'], ['GET /1', 'GET /2']])
  })

  test('run sends the newest body, of whatever type', async () => {
    const received = await onBoth(async (useFetch, url) => {
      const useSave = (id) => useFetch(url, { method: 'POST', body: new URLSearchParams({ id }) })
      const { result, rerender } = renderHook(useSave, { initialProps: 'old' })
      rerender('new')
      act(() => result.current.run())
      await settled(result)
    })
    expect(received).toEqual([['POST / id=old'], ['POST / id=new']])
  })

  test("a retry waits for Retry-After, and sends a Request's body again", async () => {
    const server = await startServer(reply(429, { 'retry-after': '7' }), reply(204))
    const [environment, onRetry] = [createTestEnvironment(), vi.fn()]
    const request = new Request(server.url, { method: 'POST', body: 'order' })
    const { result } = renderHook(() =>
      ours.useFetch(request, {}, { asyncOptions: { retry: 1, onRetry, environment } }),
    )
    act(() => result.current.run())
    await waitFor(() => expect(onRetry).toHaveBeenCalled(), { timeout: 20_000 })
    await environment.advance(6999)
    expect(environment.pendingTimers()).toBe(1)
    await environment.advance(1)
    await settled(result)
    expect(server.requests.map(({ body }) => body)).toEqual(['order', 'order'])
  })
})

describe('useFetch on a mocked fetch', () => {
  afterEach(() => {
    cleanup()
    vi.unstubAllGlobals()
  })

  function mockFetch(answer: () => object = () => ({ ok: true })) {
    const fetch = vi.fn(async (_resource, _init) => answer())
    vi.stubGlobal('fetch', fetch)
    return fetch
  }

  function formOf(text: string) {
    const form = new FormData()
    form.set('q', text)
    return form
  }

  test.each([
    ['URLSearchParams', (q) => new URLSearchParams({ q })],
    ['FormData', formOf],
    ['ArrayBuffer', (q) => new Uint8Array([q.length]).buffer],
    ['File', (q) => new File([q], 'query')],
  ])('an inline %s body loads again when its value changes, and only then', async (_, bodyOf) => {
    for (const [{ useFetch }, expected] of [
      [theirs, 1],
      [ours, 2],
    ] as const) {
      const fetch = mockFetch()
      const useSearch = (text) => useFetch('/search', { method: 'POST', body: bodyOf(text) }, { defer: false })
      const { rerender } = renderHook(useSearch, { initialProps: 'a' })
      for (const text of ['a', 'ab', 'ab']) await act(async () => rerender(text))
      expect(fetch).toHaveBeenCalledTimes(expected)
    }
  })

  test('a reload does not take the aborted signal of an earlier render', async () => {
    const [fetch, fresh] = [mockFetch(), new AbortController().signal]
    const useList = (signal) => ours.useFetch('/list', { signal })
    const { result, rerender } = renderHook(useList, { initialProps: AbortSignal.abort() })
    rerender(fresh)
    await act(async () => result.current.reload())
    expect(fetch.mock.calls.map(([, { signal }]) => signal === fresh)).toEqual([false, true])
  })

  test('a Request is cloned on a platform that does not tell whether it has a body', async () => {
    const fetch = mockFetch()
    const request: any = { method: 'PUT', url: '/save', clone: () => 'clone' }
    const { result } = renderHook(() => ours.useFetch(request))
    await act(async () => result.current.run())
    expect(fetch.mock.calls[0][0]).toBe('clone')
  })

  test.each([
    ['an opaque answer', 1, () => ({ ok: false, status: 0 })],
    ['a 303', 1, () => new Response(null, { status: 303 })],
    ['a 200 that is no JSON', 1, () => new Response('<html>')],
    ['a 404', 3, () => new Response(null, { status: 404 })],
    ['a 503', 3, () => new Response(null, { status: 503 })],
  ])('with two retries, a POST that gets %s is sent %i times', async (_, expected, answer) => {
    const [fetch, environment] = [mockFetch(answer), createTestEnvironment()]
    const options = { json: true, asyncOptions: { retry: 2, environment } }
    const { result } = renderHook(() => ours.useFetch('/pay', { method: 'POST' }, options))
    act(() => result.current.run())
    await act(() => environment.advance(60_000))
    await settled(result)
    expect([result.current.status, fetch.mock.calls.length]).toEqual(['rejected', expected])
  })
})
