import { act } from '@testing-library/react'
import { describe, expect, test, vi } from 'vitest'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { reply, replyJson, stall, startServer } from '../support/server'
import { echo, mountFetch, until } from './fetchHarness'

vi.setConfig({ testTimeout: 30_000 })

/** Answers at once, for bodies that only jsdom's own classes can hold. */
const stubFetch = () => vi.fn(async (_input, _init) => Response.json('ok'))

function formOf(fields) {
  const form = new FormData()
  for (const [name, value] of Object.entries(fields)) form.append(name, value)
  return form
}

describeInBothModes('useFetch', (mode) => {
  const mount = mountFetch(mode)

  describe.each([
    ['a query', (url, n) => [url, { method: 'PUT', body: new URLSearchParams({ n }) }], 'n=1'],
    ['a Request', (url, n) => [new Request(url, { method: 'PUT', body: `${n}` }), {}], '1'],
    ['a stream', (url, n) => [url, { method: 'PUT', body: new Response(`${n}`).body }], '1'],
    ['no body at first', (url, n) => [url, { method: 'PUT', json: n > 1 ? n : undefined }], ''],
  ])('a write with %s', (_, create, body) => {
    test('sends the same request in its retry, poll and reload, whatever is rendered since', async () => {
      const server = await startServer(reply(503), echo)
      const environment = createTestEnvironment()
      const options = { environment, poll: 1000, retry: { delay: 10 } }
      const { result, rerender } = mount(...create(`${server.url}/1`, 1), options)
      act(() => result.current.run())
      await until(result, { phase: 'backoff' })
      rerender(...create(`${server.url}/2`, 2), options)
      for (const ms of [10, 1000]) {
        await act(() => environment.advance(ms))
        await until(result, { phase: 'scheduled' })
      }
      await act(() => result.current.reloadAsync())
      expect(server.requests.map(({ path, body }) => [path, body])).toEqual(Array(4).fill(['/1', body]))
    })
  })

  test('a call is safe from later changes to its body', async () => {
    const server = await startServer(echo)
    const { result } = mount(server.url, { method: 'POST' })
    const [json, body] = [{ n: 1 }, new URLSearchParams('n=1')]
    await act(() => {
      const calls = [{}, { json }, { body }].map((overrides) => result.current.runAsync(overrides))
      body.set('n', `${++json.n}`)
      return Promise.all(calls)
    })
    expect(server.requests.map(({ body }) => body)).toEqual(['', '{"n":1}', 'n=1'])
  })

  test.each([
    ['a query', (text) => new URLSearchParams({ text })],
    ['a form', (text) => formOf({ text, file: new Blob(['inline']) })],
    ['bytes', (text) => new TextEncoder().encode(text)],
    ['a buffer', (text) => new TextEncoder().encode(text).buffer],
    ['a file', (name) => new File(['text'], name)],
  ])('a read whose inline body is %s runs again only when that changes', async (_, create) => {
    const fetch = stubFetch()
    const propsFor = (text) => ['/search', { method: 'POST', body: create(text), fetch }, { manual: false }]
    const { result, rerender } = mount(...propsFor('a'))
    await until(result, { status: 'success' })
    rerender(...propsFor('a'))
    act(() => result.current.run())
    expect({ ...result.current }).toMatchObject({ data: 'ok', runCount: 2 })
    await until(result, { status: 'success' })
    rerender(...propsFor('b'))
    expect({ ...result.current }).toMatchObject({ data: undefined, runCount: 3 })
    await until(result, { status: 'success' })
  })

  test('a read sends the newest of two bodies that it cannot tell apart', async () => {
    const server = await startServer(echo)
    const propsFor = (body) => [new Request(server.url, { method: 'POST', body }), {}, { manual: false }]
    const { result, rerender } = mount(...propsFor('old'))
    await until(result, { status: 'success' })
    rerender(...propsFor('new'))
    await act(() => result.current.reloadAsync())
    expect(server.requests.map(({ body }) => body)).toEqual(['old', 'new'])
  })

  describe.each(['GET', 'PUT'])('the signal of a %s', (method) => {
    test('that was superseded does not cancel the next call', async () => {
      const server = await startServer(stall(), echo)
      const old = new AbortController()
      const { result } = mount(null, { method }, { concurrency: 'restart' })
      act(() => result.current.run({ url: server.url, signal: old.signal }))
      await server.received()
      const outcome = await act(() => {
        const next = result.current.runAsync({ url: server.url })
        old.abort()
        return next
      })
      expect(outcome).toBe(`${method} /`)
    })

    test('that waits in a queue cancels that call alone', async () => {
      const { url, requests } = await startServer(echo)
      const { result } = mount(null, { method }, { concurrency: 'queueLatest' })
      const signals = [undefined, AbortSignal.abort()]
      const outcomes = await act(() =>
        Promise.allSettled(signals.map((signal) => result.current.runAsync({ url, signal }))),
      )
      expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected'])
      expect(requests).toHaveLength(1)
    })

    test.each([
      ['run', (url, signal) => [[url, { method }], { signal }]],
      ['an earlier init', (url, signal) => [[url, { method, signal }]]],
      ['an earlier Request', (url, signal) => [[new Request(url, { method, signal }), {}]]],
    ])('that has finished, given to %s, blocks no poll or reload', async (_, create) => {
      const server = await startServer(replyJson('ok'))
      const [old, environment] = [new AbortController(), createTestEnvironment()]
      const options = { environment, poll: 1000 }
      const [props, overrides] = create(server.url, old.signal)
      const { result, rerender } = mount(...props, options)
      await act(() => result.current.runAsync(overrides))
      rerender(...create(server.url, new AbortController().signal)[0], options)
      old.abort()
      const { length } = server.requests
      await act(() => environment.advance(1000))
      await until(result, { status: 'success', phase: 'scheduled' })
      expect([await act(() => result.current.reloadAsync()), server.requests.length]).toEqual(['ok', length + 2])
    })
  })

  test("aborting a read's call does not end its polling", async () => {
    const [fetch, controller, environment] = [stubFetch(), new AbortController(), createTestEnvironment()]
    const { result } = mount('/inbox', { fetch }, { environment, poll: 1000 })
    await until(result, { status: 'success' })
    act(() => (result.current.run({ signal: controller.signal }), controller.abort()))
    expect({ ...result.current }).toMatchObject({ status: 'cancelled', phase: 'scheduled' })
    await act(() => environment.advance(1000))
    await until(result, { status: 'success' })
  })

  test.each([
    ['/notes?page=2&text=old#top', {}, '/notes?page=2&text=a+b', undefined],
    ['/notes', { method: 'PUT', headers: { 'Content-Type': 'application/json' } }, '/notes', '{"text":"a b"}'],
    [
      '/notes',
      { method: 'PUT', headers: { 'content-type': 'application/x-www-form-urlencoded' } },
      '/notes',
      'text=a+b',
    ],
  ])("a form's fields are sent as %s with %j asks", async (url, init, ...expected) => {
    const fetch = stubFetch()
    const { result } = mount(url, { ...init, fetch }, { manual: true })
    await act(() => result.current.runAsync(formOf({ text: 'a b' })))
    expect(fetch.mock.calls.map(([url, { body }]) => [url, body?.toString()])).toEqual([expected])
  })
})
