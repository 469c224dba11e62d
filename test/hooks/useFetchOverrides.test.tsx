import { act } from '@testing-library/react'
import { describe, expect, test, vi } from 'vitest'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { startServer } from '../support/server'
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

  test('that are not valid fail a write with no retry, and reload cannot send what was refused', async () => {
    const fetch = vi.fn()
    const { result } = mount('/todos', { method: 'POST', fetch }, { retry: 2, environment: createTestEnvironment() })
    act(() => result.current.run({ headers: { 'a b': '1' } }))
    expect({ ...result.current }).toMatchObject({ status: 'error', phase: 'none' })
    await act(() => expect(result.current.reloadAsync()).rejects.toMatchObject({ reason: 'dropped' }))
    expect(fetch).not.toHaveBeenCalled()
  })
})
