import { act } from '@testing-library/react'
import { describe, expect, test, vi } from 'vitest'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { replyJson, stall, startServer } from '../support/server'
import { echo, mountFetch, until } from './fetchHarness'

vi.setConfig({ testTimeout: 30_000 })

describeInBothModes("useFetch's overrides", (mode) => {
  const mount = mountFetch(mode)

  describe('with the method of a write', () => {
    const refusal = { name: 'TypeError', message: expect.stringMatching(/DELETE.*init.*manual: true/) }

    test('fail on a read at once, unsent and with no retry', async () => {
      const fetch = vi.fn()
      const onError = vi.fn()
      const { result } = mount(null, { fetch }, { retry: 2, onError, environment: createTestEnvironment() })
      act(() => result.current.run({ url: '/todos/1', method: 'delete' }))
      expect({ ...result.current }).toMatchObject({ status: 'error', phase: 'none', error: refusal })
      await act(() => expect(result.current.runAsync(() => ({ method: 'DELETE' }))).rejects.toMatchObject(refusal))
      expect([fetch.mock.calls.length, onError.mock.calls.length]).toEqual([0, 2])
    })

    test('show the failure during a run too, and leave the read its data and its request', async () => {
      const server = await startServer(echo)
      const environment = createTestEnvironment()
      const { result } = mount(server.url, {}, { initialData: 'old', reloadOnFocus: true, environment })
      act(() => result.current.run({ method: 'DELETE' }))
      expect({ ...result.current }).toMatchObject({ status: 'error', data: 'old', error: refusal })
      act(() => void environment.focus())
      await until(result, { status: 'success', data: 'GET /' })
      expect(server.requests.filter(({ method }) => method !== 'GET')).toEqual([])
    })

    test.each([true, false])('are sent with manual: %s', async (manual) => {
      const { url } = await startServer(echo)
      const { result } = mount(null, {}, { manual })
      expect(await act(() => result.current.runAsync({ url, method: 'POST' }))).toBe('POST /')
    })
  })

  describe('that are no part of the key', () => {
    test.each([
      ['signal', { signal: new AbortController().signal }],
      ['parse', { parse: 'json' }],
      ['fetch', { fetch: (...args) => fetch(...args) }],
      ['undefined', { credentials: undefined }],
      ['the current request', (current) => ({ ...current })],
    ])('keep the data of a read: %s', async (_, overrides) => {
      const server = await startServer(echo)
      const init = { method: 'POST', parse: 'auto', cache: undefined, body: new URLSearchParams('a=1') }
      const { result } = mount(server.url, init, { manual: false })
      await until(result, { status: 'success' })
      act(() => result.current.run(overrides))
      expect({ ...result.current }).toMatchObject({ status: 'pending', data: 'POST /' })
      await until(result, { status: 'success' })
    })

    test('hold for retries and reloads, until the next run or request', async () => {
      const server = await startServer(replyJson(1), replyJson(0, 503), replyJson(1))
      const { result, rerender } = mount(server.url, {}, { retry: { delay: 0 } })
      await until(result, { data: 1 })
      expect(await act(() => result.current.runAsync({ parse: 'text' }))).toBe('1')
      expect(await act(() => result.current.reloadAsync())).toBe('1')
      expect(await act(() => result.current.runAsync())).toBe(1)
      expect(await act(() => result.current.runAsync({ parse: 'text' }))).toBe('1')
      rerender(`${server.url}/b`)
      await until(result, { status: 'success', data: 1 })
    })

    test.each(['GET', 'POST'])('a signal cancels its own %s, and no reload', async (method) => {
      const server = await startServer(stall(), echo)
      const controller = new AbortController()
      const { result } = mount(server.url, { method }, { initialData: 'old', reloadOnMount: false })
      act(() => result.current.run({ signal: controller.signal }))
      await server.received()
      act(() => controller.abort())
      expect({ ...result.current }).toMatchObject({ status: 'cancelled', data: 'old' })
      expect(await act(() => result.current.reloadAsync())).toBe(`${method} /`)
    })

    test('do not make once send a write twice', async () => {
      const server = await startServer(echo)
      const { result } = mount(server.url, { method: 'POST' }, { concurrency: 'once' })
      const pay = () => result.current.runAsync({ json: 20, signal: new AbortController().signal })
      await act(() => Promise.all([pay(), pay()]))
      expect(server.requests).toHaveLength(1)
    })
  })

  test('that are not valid fail a write with no retry, and reload cannot send what was refused', async () => {
    const fetch = vi.fn()
    const { result } = mount('/todos', { method: 'POST', fetch }, { retry: 2, environment: createTestEnvironment() })
    act(() => result.current.run({ headers: { 'a b': '1' } }))
    expect({ ...result.current }).toMatchObject({ status: 'error', phase: 'none' })
    await act(() => expect(result.current.reloadAsync()).rejects.toMatchObject({ reason: 'dropped' }))
    expect(fetch).not.toHaveBeenCalled()
  })
})
