import { act } from '@testing-library/react'
import { describe, expect, test, vi } from 'vitest'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { reply, replyJson, stall, startServer } from '../support/server'
import { mountFetch, until } from './fetchHarness'

vi.setConfig({ testTimeout: 30_000 })

describeInBothModes('useFetch', (mode) => {
  const mount = mountFetch(mode)

  describe.each(['GET', 'POST'])('%s on the wire', (method) => {
    function start(input, init, options) {
      const environment = createTestEnvironment()
      const { result } = mount(input, { method, ...init }, { ...options, environment })
      if (method === 'POST') act(() => result.current.run())
      return { result, advance: (ms) => act(() => environment.advance(ms)) }
    }

    test.each(['cancel', 'init.signal'])('%s closes the connection, and is no failure', async (how) => {
      const server = await startServer(stall())
      const controller = new AbortController()
      const onError = vi.fn()
      const { result } = start(server.url, { signal: controller.signal }, { retry: 3, onError })
      const { abandoned } = await server.received()
      act(() => (how === 'cancel' ? result.current.cancel() : controller.abort()))
      await abandoned
      await until(result, { status: 'cancelled', phase: 'none' })
      expect(onError).not.toHaveBeenCalled()
    })

    test('init.signal, aborted during a backoff, cancels the run in place of its next attempt', async () => {
      const server = await startServer(reply(503), replyJson('ok'))
      const controller = new AbortController()
      const { result, advance } = start(
        server.url,
        { signal: controller.signal },
        { retry: { delay: 100, jitter: false } },
      )
      await until(result, { phase: 'backoff' })
      act(() => controller.abort())
      await advance(100)
      await until(result, { status: 'cancelled', phase: 'none' })
      expect(server.requests).toHaveLength(1)
    })

    test('a stalled body times out, with a signal of its own too', async () => {
      const server = await startServer(stall())
      const spy = vi.fn(fetch)
      const { result, advance } = start(
        server.url,
        { fetch: spy, signal: new AbortController().signal },
        { timeout: 5000 },
      )
      const { abandoned } = await server.received()
      await spy.mock.results[0].value
      await advance(4999)
      expect(result.current.status).toBe('pending')
      await advance(1)
      await abandoned
      await until(result, { status: 'error', error: { name: 'TimeoutError' } })
    })

    test.each([
      ['7', 7000],
      ['Sun, 06 Nov 1994 08:49:40 GMT', 3000],
      ['soon', 100],
    ])('Retry-After: %s makes the retry wait %i ms', async (value, wait) => {
      const headers = { 'retry-after': value, date: 'Sun, 06 Nov 1994 08:49:37 GMT' }
      const server = await startServer(reply(429, headers), replyJson('ok'))
      const { result, advance } = start(server.url, {}, { retry: { delay: 100, jitter: false } })
      await until(result, { phase: 'backoff' })
      await advance(wait - 1)
      expect({ ...result.current }).toMatchObject({ phase: 'backoff', attempt: 1 })
      await advance(1)
      await until(result, { status: 'success', data: 'ok', attempt: 2 })
    })

    test.each([
      ['a 422', replyJson({ title: 'required' }, 422), { name: 'HttpError', body: { title: 'required' } }],
      ['broken JSON', reply(200, { 'content-type': 'application/json' }, '{'), { name: 'ParseError' }],
    ])('%s is not retried', async (_, handler, error) => {
      const server = await startServer(handler)
      await until(start(server.url, {}, { retry: 3 }).result, { status: 'error', error, attempt: 1 })
    })
  })

  test.each([
    ['json', (url) => [url, { method: 'POST', json: 12 }]],
    ['a stream', (url) => [url, { method: 'POST', body: new Response('12').body }]],
    ['a Request', (url) => [new Request(url, { method: 'POST', body: '12' }), {}]],
  ])('%s survives a retry', async (_, create) => {
    const server = await startServer(reply(503), ({ response }) => response.destroy(), replyJson('ok'))
    const { result } = mount(...create(server.url), { retry: { delay: 0 } })
    expect(await act(() => result.current.runAsync())).toBe('ok')
    expect(server.requests.map(({ body }) => body)).toEqual(['12', '12', '12'])
  })
})
