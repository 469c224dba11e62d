// @vitest-environment node
import { Suspense, type ReactNode } from 'react'
import { renderToString } from 'react-dom/server'
import { afterEach, expect, test, vi } from 'vitest'
import { AsyncProvider, createCache, createResource, dehydrate, Hydrate, type Cache } from 'xstate-async-hooks'
import { useCache, useResource, useResources, useSuspenseResource } from 'xstate-async-hooks'
import { createTestTask } from 'xstate-async-hooks/testing'
import { muteErrors, setUpCache } from './setUpCache'
import { renderStream, textOf } from './serverHtml'

afterEach(() => void vi.useRealTimers())

function Plain({ of }: any) {
  const { data, status } = useResource<string, []>(of)
  return data ?? status
}
const Suspending = ({ of }: any) => useSuspenseResource<string, []>(of).data
const provide = (cache: Cache, children: ReactNode) => <AsyncProvider cache={cache}>{children}</AsyncProvider>

test('with no cache, hooks render pending and call nothing', () => {
  const { user, task } = setUpCache()
  const List = () => useResources([user(1), null]).map(({ status }) => `,${status}`)
  expect(textOf(renderToString([<Plain key="a" of={user(1)} />, <List key="b" />]))).toBe('pending,pending,idle')
  expect(task.calls).toEqual([])
})

test('with no cache, useSuspenseResource asks for one', () => {
  const { user } = setUpCache()
  expect(() => renderToString(<Suspending of={user(1)} />)).toThrow(/createCache\(\).*<AsyncProvider cache>/)
})

test('what one render puts in useCache or <Hydrate>, the next does not see', () => {
  const { user, cache } = setUpCache()
  cache.set(user(1), 'Ada')
  const Leak = () => void useCache().set(user(1), 'Grace')
  const first = (
    <Hydrate state={dehydrate(cache)}>
      <Leak />
      <Plain of={user(1)} />
      <Suspending of={user(1)} />
    </Hydrate>
  )
  expect(textOf(renderToString(first))).toBe('AdaAda')
  expect(renderToString(<Plain of={user(1)} />)).toBe('pending')
})

test('a render shows prefetched data, however stale, and loads nothing', async () => {
  const task = vi.fn(async () => 'Ada')
  const me = createResource('me', task)
  const cache = createCache()
  await cache.prefetch(me())
  const page = provide(cache, [<Plain key="a" of={me()} />, <Suspending key="b" of={me()} />])
  expect([textOf(renderToString(page)), task.mock.calls.length]).toEqual(['AdaAda', 1])
})

test('two streams at once load one key, each into its own cache', async () => {
  const task = createTestTask<string, [string]>()
  const me = createResource('me', task, { key: () => 'me' })
  const requests = ['first token', 'second token'].map((token) => {
    const cache = createCache()
    const page = (
      <main>
        <Suspense fallback="waiting">
          <Suspending of={me(token)} />
        </Suspense>
      </main>
    )
    return { cache, ...renderStream(provide(cache, page)) }
  })
  for (const { shell } of requests) expect(textOf(await shell)).toBe('waiting')
  expect(task.calls.map(({ args }) => args)).toEqual([['first token'], ['second token']])
  await task.calls[1].resolve('Grace')
  await task.calls[0].resolve('Ada')
  expect(await Promise.all(requests.map(({ rest }) => rest.then(textOf)))).toEqual(['Ada', 'Grace'])
  expect(requests.map(({ cache }) => dehydrate(cache).match(/Ada|Grace|token/g))).toEqual([['Ada'], ['Grace']])
})

test('a failed load ends the stream with its error, after one call', async () => {
  const task = vi.fn(() => Promise.reject(new Error('down')))
  const page = (
    <main>
      <Suspense>
        <Suspending of={createResource('me', task)()} />
      </Suspense>
    </main>
  )
  const { rest, errors } = renderStream(provide(createCache(), page))
  await rest
  expect([errors, task.mock.calls.length]).toEqual([[new Error('down')], 1])
})

test('1,000 renders that prefetch, suspend and hydrate leave no timer', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval'] })
  const logged = muteErrors()
  const echo = createResource('echo', async (_, text: string) => text, { poll: 100, timeout: 5000, retry: 2 })
  for (let index = 0; index < 1000; index++) {
    const cache = createCache()
    await cache.prefetch(echo('a'))
    const page = (
      <Hydrate state={dehydrate(cache)}>
        <Plain of={echo('a')} />
        <Suspending of={echo(`${index}`)} />
      </Hydrate>
    )
    const { shell, rest } = renderStream(provide(cache, page))
    expect(textOf((await shell) + (await rest))).toBe(`a${index}`)
  }
  expect(vi.getTimerCount()).toBe(0)
  expect(logged).not.toHaveBeenCalled()
}, 120_000)

test('timeout and retry work on the real clock, and leave no timer either', async () => {
  vi.useFakeTimers()
  const task = createTestTask<string, []>()
  const loaded = createCache().fetch(createResource('me', task, { timeout: 50, retry: 1, poll: 100 })())
  await vi.advanceTimersByTimeAsync(50)
  expect(task.calls[0].signal.aborted).toBe(true)
  await vi.advanceTimersToNextTimerAsync()
  await task.calls[1].resolve('Ada')
  expect([await loaded, vi.getTimerCount()]).toEqual(['Ada', 0])
})

test('a stream gives a render its first value, and is closed', async () => {
  const closed = vi.fn()
  const ticks = createResource('ticks', async function* () {
    try {
      for (;;) yield 'tick'
    } finally {
      closed()
    }
  })
  const { shell } = renderStream(provide(createCache(), <Suspending of={ticks()} />))
  expect(textOf(await shell)).toBe('tick')
  await expect.poll(() => closed.mock.calls.length).toBe(1)
})
