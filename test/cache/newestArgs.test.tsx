import { act } from '@testing-library/react'
import { useLayoutEffect, useState } from 'react'
import { expect, onTestFinished, test, vi } from 'vitest'
import { AsyncProvider, createResource, LoopError, TimeoutError, useResource, useResources } from 'xstate-async-hooks'
import { createBoundedTask, waitForQuiet } from '../hooks/harness'
import { describeInBothModes } from '../support/modes'
import { setUp } from './setup'

test('a key keeps its args, whatever its task does to them, and under a fake clock', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  const [day, url] = [new Date(1), new URL('https://a.example/1')]
  const report = createResource('report', (_, ids: number[], from: Date, at: URL) => [ids.pop(), +from, at.pathname])
  const key = report([1, 2], day, url)
  day.setTime(2)
  url.pathname = '/2'
  for (const { cache } of [setUp(), setUp()]) expect(await cache.fetch(key)).toEqual([2, 1, '/1'])
})

const hooks = [
  ['useResource', (key, options?) => useResource(key, options)],
  ['useResources', (key, options?) => useResources([key], options)[0]],
] as [string, (key: any, options?: any) => any][]

describeInBothModes('a hook that moves on', ({ render, renderHook }) => {
  test.each(hooks)('%s starts no load between its unmount and its effects', async (_, useHook) => {
    const { user, wrapper, task, resolve, advance } = setUp()
    let actor
    const Name = () => ((actor = useHook(user(1)).actor), null)
    function Page({ isOpen }) {
      useLayoutEffect(() => void (isOpen || actor.send({ type: 'focus' })), [isOpen])
      return isOpen && <Name />
    }
    const { rerender } = render(<Page isOpen />, { wrapper })
    await resolve(0, 'Ada')
    rerender(<Page isOpen={false} />)
    await advance()
    expect(task.calls).toHaveLength(1)
  })

  test.each(hooks)('a kept result of %s matches the state of its own key', async (_, useHook) => {
    const { user, wrapper, resolve, advance } = setUp()
    const { result, rerender } = renderHook((id) => useHook(user(id)), { wrapper, initialProps: 1 })
    await resolve(0, 'Ada')
    const kept = result.current
    rerender(2)
    await advance()
    expect([kept.matches('success'), kept.matches('running')]).toEqual([true, false])
  })

  test('a reload uses the token that the same handler has set', async () => {
    const { wrapper, advance } = setUp()
    const inbox = createResource('inbox', async (_, token: string) => `mail of ${token}`, { key: () => 'inbox' })
    const useInbox = () => {
      const [token, setToken] = useState('A')
      return { ...useResource(inbox(token)), setToken }
    }
    const { result } = renderHook(useInbox, { wrapper })
    await advance()
    await act(async () => (result.current.setToken('B'), result.current.reload()))
    await advance()
    expect(result.current.data).toBe('mail of B')
  })

  test.each(['changes the key', 'prefetches'])('an onError that %s ends in a LoopError', async (how) => {
    const { cache, wrapper } = setUp()
    const task = createBoundedTask(() => Promise.reject(new Error('down')))
    const item = createResource('item', (_, _id: number) => task())
    const useItem = () => {
      const [id, setId] = useState(0)
      const onError = () => void (how === 'prefetches' ? cache.prefetch(item(id)) : setId(id + 1))
      return useResource(item(id), { onError }).error
    }
    const { result } = renderHook(useItem, { wrapper })
    await waitForQuiet(task)
    expect(result.current).toBeInstanceOf(LoopError)
    expect(task).toHaveBeenCalledTimes(50)
  })

  test("a provider's timeout ends a load that a loader began", async () => {
    const { cache, user, advance } = setUp()
    void cache.prefetch(user(1))
    const wrapper = ({ children }) => (
      <AsyncProvider cache={cache} defaults={{ reads: { timeout: 100 } }}>
        {children}
      </AsyncProvider>
    )
    const { result } = renderHook(() => useResource(user(1)).error, { wrapper })
    await advance()
    await advance(100)
    expect(result.current).toBeInstanceOf(TimeoutError)
  })
})
