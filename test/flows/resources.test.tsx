import { act } from '@testing-library/react'
import { expect, test } from 'vitest'
import { AsyncProvider, createCache, createResource, useAsyncCallback, useResource } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { failure } from './fixtures'

describeInBothModes('a resource as a target', ({ renderHook }) => {
  /** Watches keys 1 and 2, which have loaded, beside a write with these options. */
  async function setUp(optionsFor: (list: any, first: any) => object) {
    const environment = createTestEnvironment()
    const cache = createCache({ environment })
    const load = createTestTask<string[], [number]>()
    const save = createTestTask()
    const list = createResource('list', load, { staleTime: Infinity })
    const view = renderHook(
      (id: number) => {
        const [first, second] = [useResource(list(id)), useResource(list(2))]
        const { run } = useAsyncCallback(save, { onError() {}, ...optionsFor(list, first) })
        return { shown: `${first.data}|${second.data}`, reload: first.reload, run }
      },
      { initialProps: 1, wrapper: ({ children }) => <AsyncProvider cache={cache}>{children}</AsyncProvider> },
    )
    for (const call of load.calls) await act(() => call.resolve([`x${call.args[0]}`]))
    act(() => view.result.current.run())
    return { ...view, cache, environment, list, load, save, shown: () => view.result.current.shown }
  }
  const append = (items: string[]) => [...items, 'a']

  test.each(['key', 'result'])('takes a layer by its %s, which a racing read neither wipes nor doubles', async (by) => {
    const { result, load, save, shown } = await setUp((list, first) => ({
      patches: (patch: any) => patch(by === 'key' ? list(1) : first, append),
    }))
    act(() => result.current.reload())
    await act(() => load.calls[2]!.resolve(['x1', 'a']))
    expect(shown()).toBe('x1,a|x2')
    await act(() => save.calls[0]!.resolve('ok'))
    await act(() => load.calls[3]!.resolve(['x1', 'A']))
    expect([shown(), load.calls.length]).toEqual(['x1,A|x2', 4])
  })

  test('keeps a layer with its key while the component looks at another', async () => {
    const { rerender, save, shown } = await setUp((_, first) => ({ patches: (patch: any) => patch(first, append) }))
    rerender(2)
    expect(shown()).toBe('x2|x2')
    await act(async () => {})
    rerender(1)
    expect(shown()).toBe('x1,a|x2')
    await act(() => save.calls[0]!.reject(failure))
    expect(shown()).toBe('x1|x2')
  })

  test.each([
    ['one key', (list: any) => list(2), [[2]]],
    ['the whole resource', (list: any) => list, [[1], [2]]],
  ])('is invalidated as %s', async (_, target, expected) => {
    const { load, save } = await setUp((list) => ({ invalidates: () => target(list) }))
    await act(() => save.calls[0]!.reject(failure))
    expect(load.calls.slice(2).map((call) => call.args)).toEqual(expected)
  })

  test('makes up for a dropped read when it is next watched', async () => {
    const { result, rerender, load, save } = await setUp((list) => ({
      patches: (patch: any) => patch(list(1), append),
    }))
    act(() => result.current.reload())
    await act(() => load.calls[2]!.resolve(['x1', 'a']))
    await act(async () => rerender(2))
    await act(() => save.calls[0]!.resolve('ok'))
    expect(load.calls).toHaveLength(3)
    await act(async () => rerender(1))
    expect(load.calls).toHaveLength(4)
  })

  test('gets nothing from a write that settles after `clear`', async () => {
    const { cache, load, save, shown } = await setUp((list) => ({ patches: (patch: any) => patch(list(1), append) }))
    await act(async () => cache.clear())
    for (const call of load.calls.slice(2)) await act(() => call.resolve(['new']))
    await act(() => save.calls[0]!.resolve('ok'))
    expect(shown()).toBe('new|new')
  })
})
