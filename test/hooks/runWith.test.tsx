import { act } from '@testing-library/react'
import { useEffect } from 'react'
import { describe, expect, test, vi } from 'vitest'
import { createRead, createRequest, useAsync, useAsyncCallback, useAsyncPool } from 'xstate-async-hooks'
import { muteErrors } from '../cache/setUpCache'
import { describeInBothModes } from '../support/modes'
import { replyJson, startServer } from '../support/server'
import { mountFetch, until } from './fetchHarness'
import { createBoundedTask, mountHook, settle, waitForQuiet } from './harness'

/** Callbacks that each add what they got to `log`. */
function logging(log: unknown[][], who = 'call'): any {
  const names = ['onSuccess', 'onError', 'onSettled', 'onCancel']
  return Object.fromEntries(names.map((name) => [name, (...args: unknown[]) => log.push([who, name, ...args])]))
}

describeInBothModes('runWith', (mode) => {
  describe.each<[string, (task: any, options: any) => any]>([
    ['useAsyncCallback', useAsyncCallback],
    ['useAsync', (task, options) => useAsync(task, null, options)],
    ['useAsyncPool', useAsyncPool],
  ])('of %s', (_, useHook) => {
    function start(callbacksFor = logging) {
      const log: unknown[][] = []
      const hook = mountHook(mode, (task) => useHook(task, logging(log, 'hook')))
      act(() => hook.current.runWith(callbacksFor(log), 'a'))
      return { hook, log }
    }

    test.each([
      ['resolve', 'onSuccess'],
      ['reject', 'onError'],
    ] as const)("follows the hook's callbacks on %s, for that call alone", async (end, name) => {
      const { hook, log } = start()
      await act(() => hook.calls[0][end]('answer'))
      const from = (who: string) => [
        [who, name, 'answer', ['a']],
        [who, 'onSettled', ['a']],
      ]
      expect(log.splice(0)).toEqual([...from('hook'), ...from('call')])
      act(() => hook.current.run('a'))
      await act(() => hook.calls[1][end]('answer'))
      expect(log).toEqual(from('hook'))
    })

    test('calls onCancel', () => {
      const { hook, log } = start()
      act(() => hook.current.cancel())
      expect(log).toEqual(['hook', 'call'].map((who) => [who, 'onCancel', 'cancelled', ['a']]))
    })

    test('calls nothing once the component has unmounted', async () => {
      const { hook, log } = start()
      await hook.unmount()
      await hook.calls[0].resolve('saved')
      expect(log[0][0]).toBe('hook')
      expect(log.filter(([who]) => who === 'call')).toEqual([])
    })

    test('reports a callback that throws, and goes on', async () => {
      const logged = muteErrors()
      const { hook, log } = start((log) => ({ ...logging(log), onSuccess: () => JSON.parse('') }))
      await act(() => hook.calls[0].resolve('saved'))
      expect(log.at(-1)).toEqual(['call', 'onSettled', ['a']])
      expect(logged).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('onSuccess'), expect.any(SyntaxError))
    })
  })

  test.each([
    ['queue', ['onSuccess', 'second', ['a']]],
    ['once', ['onSuccess', 'first', ['a']]],
    ['drop', ['onCancel', 'dropped', ['a']]],
  ])('a second call under %s gets its own outcome', async (concurrency: any, expected) => {
    const log: unknown[][] = []
    const write = mountHook(mode, (task) => useAsyncCallback(task, { concurrency }))
    act(() => write.current.run('a'))
    act(() => write.current.runWith(logging(log), 'a'))
    await act(() => write.calls[0].resolve('first'))
    await act(async () => write.calls[1]?.resolve('second'))
    expect(log[0]).toEqual(['call', ...expected])
  })

  test('a failure that comes after the unmount is logged, since nobody has heard it', async () => {
    const logged = muteErrors()
    const write = mountHook(mode, (task) => useAsyncCallback(task))
    for (let count = 0; count < 2; count++) act(() => write.current.runWith({ onError() {} }))
    await act(() => write.calls[0].reject('heard'))
    await write.unmount()
    await write.calls[1].reject('unheard')
    expect(logged).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('failed unseen'), 'unheard')
  })

  test('an effect that calls it after every render is stopped', async () => {
    const task = createBoundedTask(async (count) => count)
    const write = mountHook(mode, () => {
      const result = useAsyncCallback(task)
      useEffect(() => result.runWith({ onSuccess() {} }))
      return result
    })
    await waitForQuiet(task)
    expect(write.current.error.name).toBe('LoopError')
  })

  test('of useFetch takes overrides, and gives the request that was sent', async () => {
    const server = await startServer(replyJson('made'))
    const { result } = mountFetch(mode)(server.url, { method: 'POST' })
    const [onSuccess, onError] = [vi.fn(), vi.fn()]
    act(() => result.current.runWith({ onSuccess }, { json: 7 }))
    await until(result, { data: 'made' })
    expect(onSuccess).toHaveBeenCalledExactlyOnceWith('made', [expect.objectContaining({ method: 'POST', json: 7 })])
    act(() => result.current.runWith({ onError }, 'not overrides'))
    expect(onError).toHaveBeenCalledExactlyOnceWith(expect.any(TypeError), expect.any(Array))
  })
})

test('a handle has runWith too, and needs no callbacks', () => {
  const onSuccess = vi.fn()
  const double = createRequest((_, count: number) => 2 * count)
  double.runWith(undefined as never, 1)
  double.runWith({ onSuccess }, 2)
  expect(onSuccess.mock.calls).toEqual([[4, [2]]])
})

test('a read whose onError always calls it again is stopped', async () => {
  muteErrors()
  const read = createRead(
    createBoundedTask(() => JSON.parse('')),
    null,
  )
  let count = 0
  const again = () => ++count < 500 && read.runWith({ onError: again })
  again()
  await settle()
  expect([read.getState().error?.name, count < 100]).toEqual(['LoopError', true])
})
