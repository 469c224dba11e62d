import { act, cleanup, renderHook } from '@testing-library/react'
import { afterEach, expect, test, vi } from 'vitest'
import { AsyncProvider, createCache, createRequest, createResource, extendMachine } from 'xstate-async-hooks'
import { requestMachine, useAsync, useAsyncCallback, useAsyncPages, useAsyncPool } from 'xstate-async-hooks'
import { useFetch, useResource } from 'xstate-async-hooks'
import { createTestTask } from 'xstate-async-hooks/testing'

afterEach(cleanup)

const waiting = { status: 'pending', phase: 'paused' } as const
const captcha = extendMachine(requestMachine, {
  types: {} as { events: { type: 'type'; text: string } },
  context: { answer: '' },
  reroute: { start: 'asking' },
  states: { asking: { ...waiting, on: { type: { actions: 'keep' }, submit: '$proceed' } } },
  actions: { keep: ({ event }) => ({ answer: event?.type === 'type' ? event.text : '' }) },
})
const options = { machine: captcha }
const echo = ({ extension }: any) => extension.answer
const [own, plain] = [createResource('own', echo, options), createResource('plain', echo)]

test.each<[string, () => any, object?]>([
  ['useAsync', () => useAsync(echo, [], options)],
  ['useAsyncCallback', () => useAsyncCallback(echo, options)],
  ['useResource', () => useResource(own())],
  ["useAsync under a provider's chart", () => useAsync(echo, []), options],
  ["useResource under a provider's chart", () => useResource(plain()), options],
])(
  '%s has `extension` from its first render, renders when it changes, and gives it to the task',
  async (_, use, reads) => {
    const [cache, seen] = [createCache(), [] as string[]]
    const wrapper = ({ children }) => <AsyncProvider {...{ cache, defaults: { reads }, children }} />
    const useSeen = () => {
      const result = use()
      seen.push(result.extension.answer)
      return result
    }
    const { result } = renderHook(useSeen, { wrapper })
    await act(async () => result.current.reload())
    if (!result.current.actor.getSnapshot().context.run) await act(async () => result.current.run())
    for (const text of ['4', '4', '42']) await act(async () => result.current.send({ type: 'type', text }))
    await act(async () => result.current.send({ type: 'submit' }))
    expect([seen, result.current.data]).toEqual([['', '4', '42'], '42'])
  },
)

test("a pool's lane has the app's context and no other", () => {
  const { result } = renderHook(() => useAsyncPool(({ extension }) => extension, options))
  act(() => result.current.run())
  act(() => result.current.send(1, { type: 'type', text: '42' }))
  expect(result.current.lanes.get(1)?.extension).toEqual({ answer: '42' })
  act(() => result.current.send(1, { type: 'submit' }))
  expect(result.current.lanes.get(1)?.data).toEqual({ answer: '42' })
})

test('with no extension, neither a state nor a task has the field', () => {
  const has = (value: object) => 'extension' in value
  const write = createRequest(has)
  write.run()
  const { result } = renderHook(() => useAsyncPool(has))
  act(() => result.current.run())
  for (const state of [write.getState(), result.current.lanes.get(1)!]) {
    expect([has(state), state.data]).toEqual([false, false])
  }
})

test('useFetch sends the request that an extension has put in place of its own', async () => {
  const machine = extendMachine(requestMachine, {
    types: {} as { args: [{ url: string }] },
    reroute: { start: { args: ({ args: [request] }) => [{ ...request, url: `${request.url}?v=2` }] } },
  })
  const fetch = vi.fn(async (url) => new Response(String(url)))
  const { result } = renderHook(() => useFetch('/draft', { method: 'PUT' }, { machine }))
  expect(await act(() => result.current.runAsync({ fetch }))).toBe('/draft?v=2')
  expect(result.current.args?.[0].url).toBe('/draft')
})

test('the result of a paged read is the whole list, for a further page too', async () => {
  const machine = extendMachine(requestMachine, {
    reroute: { success: 'held' },
    states: {
      held: {
        ...waiting,
        on: { accept: '$proceed', trim: { target: '$succeed', data: ({ result }: any) => result.slice(1) } },
      },
    },
  })
  const task = createTestTask<string, [number]>()
  const { result } = renderHook(() =>
    useAsyncPages(task, [], { machine, firstPage: 0, nextPage: (_, all) => all.length }),
  )
  const lists = []
  for (const [page, type] of [
    ['a', 'accept'],
    ['b', 'accept'],
    ['c', 'trim'],
  ] as const) {
    await act(() => task.calls.at(-1)!.resolve(page))
    act(() => result.current.send({ type }))
    lists.push(result.current.data)
    act(() => result.current.loadMore())
  }
  expect(lists).toEqual([['a'], ['a', 'b'], ['b', 'c']])
})

test('a reload of pages starts over if its args are replaced halfway', async () => {
  const machine = extendMachine(requestMachine, { reroute: { failure: { target: '$retry', args: () => ['mirror'] } } })
  let isDown = false
  const task = async (_, page: number, host: string) => {
    if (isDown && page === 1 && host === 'main') throw new Error('down')
    return `${host} ${page}`
  }
  const options = { machine, firstPage: 0, nextPage: (_, all) => all.length }
  const { result } = renderHook(() => useAsyncPages(task, ['main'], options))
  await act(() => result.current.loadMoreAsync())
  isDown = true
  expect(await act(() => result.current.reloadAsync())).toEqual(['mirror 0', 'mirror 1'])
})
