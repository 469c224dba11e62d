import { act, fireEvent } from '@testing-library/react'
import { describe, expect, test, vi } from 'vitest'
import { AsyncProvider, useFetch } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { reply, replyJson, stall, startServer } from '../support/server'
import { echo, mountFetch, until } from './fetchHarness'

vi.setConfig({ testTimeout: 30_000 })

describeInBothModes('useFetch', (mode) => {
  const { render, renderHook } = mode
  const mount = mountFetch(mode)

  describe('as a read', () => {
    test.each([undefined, 'get', 'HEAD'])('method %s is pending at once, and is sent once', async (method) => {
      const server = await startServer(echo)
      const { result } = mount(server.url, { method })
      expect(result.current.status).toBe('pending')
      await until(result, { status: 'success', data: method === 'HEAD' ? undefined : 'GET /' })
      expect(server.requests).toHaveLength(1)
    })

    test('null does not run, and later cancels', async () => {
      const server = await startServer()
      const { result, rerender } = mount(null)
      expect(result.current.status).toBe('idle')
      rerender(server.url)
      const { abandoned } = await server.received()
      rerender(null)
      await abandoned
      expect(result.current.status).toBe('idle')
    })

    test('an equal request in another form starts nothing, and actions keep their identity', async () => {
      const server = await startServer(echo)
      const url = `${server.url}/a`
      const { result, rerender } = mount(url, { headers: { A: '1', b: '2' } })
      await until(result, { status: 'success' })
      const { run, runAsync } = result.current

      rerender(new URL(url), { method: 'get', headers: new Headers({ b: '2', a: '1' }), cache: undefined })
      rerender(new Request(url, { headers: { a: '1' } }), { headers: [['B', '2']] })
      rerender(url, { headers: { a: '1', b: '2' }, parse: 'text', signal: new AbortController().signal })
      rerender(url, { headers: { a: '1', b: '2' }, parse: () => 1, fetch: (...args) => fetch(...args) })
      await until(result, { status: 'success', runCount: 1, run, runAsync })
      expect(server.requests).toHaveLength(1)
    })

    test.each([
      ['URL', '/b', {}],
      ['method', '/a', { method: 'PUT' }],
      ['header', '/a', { headers: { a: '2' } }],
      ['json', '/a', { json: { page: 2 } }],
      ['plain value', '/a', { credentials: 'omit' }],
    ])('a new %s closes the old request and sends another', async (_, path, change) => {
      const server = await startServer(() => {}, replyJson('new'))
      const init = { method: 'POST', json: { page: 1 } }
      const { result, rerender } = mount(`${server.url}/a`, init, { manual: false })
      const { abandoned } = await server.received()
      rerender(server.url + path, { ...init, ...change }, { manual: false })
      await abandoned
      await until(result, { status: 'success', data: 'new' })
    })

    test('what is not in the key is taken from the last render', async () => {
      const server = await startServer(replyJson(1))
      const init = (text) => ({ method: 'POST', body: new URLSearchParams({ text }), parse: () => text })
      const { result, rerender } = mount(server.url, init('old'), { manual: false })
      await until(result, { data: 'old' })
      rerender(server.url, init('new'), { manual: false })
      expect(await act(() => result.current.reloadAsync())).toBe('new')
      expect(server.requests.map(({ body }) => body)).toEqual(['text=old', 'text=new'])
    })

    test('run sends overrides, which a re-render does not undo', async () => {
      const server = await startServer(echo)
      const { result, rerender } = mount(`${server.url}/a`)
      await until(result, { data: 'GET /a' })
      act(() => result.current.run({ url: `${server.url}/b` }))
      await until(result, { data: 'GET /b' })
      rerender(`${server.url}/a`)
      await until(result, { status: 'success', data: 'GET /b', runCount: 2 })
    })

    test('unmounting closes the connection', async () => {
      const server = await startServer(stall())
      const { unmount } = mount(server.url)
      const { abandoned, response } = await server.received()
      unmount()
      await abandoned
      expect(response.destroyed).toBe(true)
    })
  })

  describe('as a write', () => {
    test.each([
      ['POST', undefined],
      ['delete', undefined],
      ['GET', true],
    ])('%s with manual: %s waits for run', async (method, manual) => {
      const server = await startServer(echo)
      const { result } = mount(server.url, { method }, { manual })
      expect(result.current.status).toBe('idle')
      expect(await act(() => result.current.runAsync())).toBe(`${method.toUpperCase()} /`)
      expect(server.requests).toHaveLength(1)
    })

    test('overrides merge headers, swap json for body, and last for one call', async () => {
      const server = await startServer(reply(204))
      const onSuccess = vi.fn()
      const { result } = mount(server.url, { method: 'POST', headers: { a: '1', b: '1' }, json: 1 }, { onSuccess })
      await act(() => result.current.runAsync({ url: new URL('/b', server.url), headers: [['B', '2']], body: 'two' }))
      await act(() => result.current.runAsync(({ json, headers }) => ({ json: json + 2, headers: { c: headers.a } })))
      await act(() => result.current.runAsync({ method: undefined, url: undefined }))
      expect(server.requests).toMatchObject([
        { method: 'POST', path: '/b', body: 'two', headers: { a: '1', b: '2' } },
        { method: 'POST', path: '/', body: '3', headers: { a: '1', b: '1', c: '1' } },
        { method: 'POST', path: '/', body: '1' },
      ])
      expect(onSuccess).toHaveBeenLastCalledWith(undefined, [
        { url: server.url, method: 'POST', headers: { a: '1', b: '1' }, json: 1 },
      ])
    })

    test('a Request keeps its body and settings at another URL', async () => {
      const server = await startServer(reply(302, { location: '/c' }))
      const { result } = mount(new Request(server.url, { method: 'PUT', body: 'kept', redirect: 'manual' }))
      act(() => result.current.run({ url: `${server.url}/b` }))
      await until(result, { error: { status: 302 } })
      expect(server.requests).toMatchObject([{ method: 'PUT', path: '/b', body: 'kept' }])
    })

    test('a React or DOM event is not taken for overrides', async () => {
      const server = await startServer(reply(204))
      const result = { current: undefined }
      function Button() {
        result.current = useFetch(server.url, { method: 'POST' })
        return <button onClick={result.current.run} />
      }
      const { getByRole } = render(<Button />)
      const args = [{ url: server.url, method: 'POST', headers: {} }]
      fireEvent.click(getByRole('button'))
      await until(result, { status: 'success' })
      expect(result.current.args).toEqual(args)
      await act(() => result.current.runAsync(new HashChangeEvent('hashchange')))
      expect(result.current.args).toEqual(args)
    })

    test('queued calls go where they were meant to, and finish after unmount', async () => {
      const server = await startServer(() => {}, echo)
      const init = (text) => ({ method: 'PUT', body: new URLSearchParams({ text }) })
      const { result, rerender, unmount } = mount(`${server.url}/1`, init('one'))
      let queued
      act(() => {
        result.current.run()
        queued = result.current.runAsync()
      })
      rerender(`${server.url}/2`, init('two'))
      unmount()
      ;(await server.received()).response.end()
      expect(await queued).toBe('PUT /1')
      expect(server.requests.map(({ body }) => body)).toEqual(['text=one', 'text=one'])
    })

    test("aborting one call's signal keeps the calls behind it", async () => {
      const server = await startServer(stall(), replyJson('second'))
      const controller = new AbortController()
      const { result } = mount(server.url, { method: 'POST' })
      let outcomes
      act(() => {
        const { runAsync } = result.current
        outcomes = Promise.allSettled([runAsync({ signal: controller.signal }), runAsync()])
      })
      await server.received()
      act(() => controller.abort())
      expect(await act(() => outcomes)).toMatchObject([
        { reason: { name: 'CancelledError', reason: 'cancelled' } },
        { value: 'second' },
      ])
    })

    test('optimistic sees the request', async () => {
      const server = await startServer(reply(500))
      const options = { initialData: 'old', optimistic: (_, { json }) => json }
      const { result } = mount(server.url, { method: 'PUT' }, options)
      act(() => result.current.run({ json: 'new' }))
      expect(result.current.data).toBe('new')
      await until(result, { status: 'error', data: 'old' })
    })

    test.each([
      ['no URL', undefined, /URL/],
      ['overrides that throw', () => JSON.parse('{'), /JSON/],
      ['an invalid header', { url: '/', headers: { 'a b': '1' } }, /header/],
      ['a URL in place of overrides', '/todos', /\{ url/],
    ])('%s fails the call, and run does not throw', async (_, overrides, message) => {
      const fetch = vi.fn()
      const { result } = mount(null, { method: 'POST', fetch })
      act(() => result.current.run(overrides))
      await until(result, { status: 'error', error: { message: expect.stringMatching(message) } })
      expect(fetch).not.toHaveBeenCalled()
    })

    test("a provider's defaults for reads do not repeat it", async () => {
      const server = await startServer(reply(500))
      const defaults = { reads: { retry: { limit: 1, delay: 0 } } }
      const wrapper = ({ children }) => <AsyncProvider defaults={defaults}>{children}</AsyncProvider>
      const read = renderHook(() => useFetch(server.url), { wrapper })
      const write = renderHook(() => useFetch(server.url, { method: 'POST' }), { wrapper })
      act(() => write.result.current.run())
      await until(read.result, { status: 'error', attempt: 2 })
      await until(write.result, { status: 'error', attempt: 1 })
    })
  })

  describe('changing between read and write', () => {
    test('the read is aborted, and nothing is written until run', async () => {
      const server = await startServer(() => {}, echo)
      const { result, rerender } = mount(server.url)
      const { run } = result.current
      const { abandoned } = await server.received()
      rerender(server.url, { method: 'POST' })
      await abandoned
      expect({ ...result.current }).toMatchObject({ status: 'idle', run })
      act(() => run())
      await until(result, { data: 'POST /' })
      expect(server.requests).toHaveLength(2)
    })

    test('the write finishes, and the read starts', async () => {
      const server = await startServer(() => {}, echo)
      const { result, rerender } = mount(server.url, {}, { manual: true })
      let written
      act(() => void (written = result.current.runAsync()))
      const write = await server.received()
      rerender(server.url, {}, { manual: false })
      await until(result, { status: 'success', data: 'GET /' })
      replyJson('written')(write, 0)
      expect(await written).toBe('written')
      expect(result.current.data).toBe('GET /')
    })
  })
})
