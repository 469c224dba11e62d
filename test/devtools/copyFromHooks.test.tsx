import { act } from '@testing-library/react'
import { expect, onTestFinished, test } from 'vitest'
import { AsyncProvider, createCache, createResource, dehydrate, hydrate } from 'xstate-async-hooks'
import { useAsyncPages, useAsyncPool, useFetch, useResource } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { Recorder } from '../../visualizer/devtools/recording/Recorder'
import { describeInBothModes } from '../support/modes'
import { copy, marksIn, phasesIn } from './copied'

describeInBothModes('Copy as test', ({ render }) => {
  function setUp<Result>(useHook: () => Result, cache = createCache({ environment: createTestEnvironment() })) {
    const recorder = new Recorder()
    onTestFinished(() => recorder.release())
    const hook = {} as { result: Result }
    function App() {
      hook.result = useHook()
      return null
    }
    const show = () =>
      render(
        <AsyncProvider cache={cache} inspect={recorder}>
          <App />
        </AsyncProvider>,
      )
    const copyLast = () => copy({ recorder, record: [...recorder.records.values()].at(-1)! })
    return { hook, show, copyLast }
  }

  test('an entry loads for a focus or a new watcher only where it was stale', async () => {
    const environment = createTestEnvironment()
    const task = createTestTask<string, [number]>()
    const user = createResource('user', task, { staleTime: 60_000 })
    const { show, copyLast } = setUp(() => useResource(user(1)), createCache({ environment }))
    const first = show()
    await act(() => task.calls[0]!.resolve('Ada'))
    await act(async () => environment.focus())
    await act(() => environment.advance(60_000))
    await act(async () => environment.focus())
    await act(() => task.calls[1]!.resolve('Grace'))
    await act(async () => first.unmount())
    const second = show()
    await act(async () => second.unmount())
    await act(() => environment.advance(60_000))
    show()
    await act(() => task.calls[2]!.resolve('Edsger'))

    const source = await copyLast()
    expect([phasesIn(source), marksIn(source)], source).toEqual(['running none running none running none', []])
  })

  test('an entry that was hydrated begins with that data', async () => {
    const environment = createTestEnvironment()
    const task = createTestTask<string, [number]>()
    const user = createResource('user', task)
    const [server, cache] = [createCache({ environment }), createCache({ environment })]
    server.set(user(1), 'Ada')
    hydrate(cache, dehydrate(server))
    const { show, copyLast } = setUp(() => useResource(user(1)), cache)
    show()
    await act(() => task.calls[0]!.resolve('Grace'))

    const source = await copyLast()
    expect([source.match(/(?<=toEqual\(')\w+/g), marksIn(source)], source).toEqual([['Ada', 'Grace'], []])
  })

  test('a further page is a reload that gives all the pages', async () => {
    const task = createTestTask<number, [number]>()
    const { hook, show, copyLast } = setUp(() => useAsyncPages(task, [], { firstPage: 1, nextPage: (n) => n + 1 }))
    show()
    await act(() => task.calls[0]!.resolve(1))
    await act(async () => hook.result.loadMore())
    await act(() => task.calls[1]!.resolve(2))

    const source = await copyLast()
    expect([source.match(/(?<=toEqual\().*(?=\))/g), marksIn(source)], source).toEqual([['[1]', '[1, 2]'], []])
  })

  test('a lane is a write, which has not had to wait for its slot', async () => {
    const task = createTestTask<string, [string]>()
    const { hook, show, copyLast } = setUp(() => useAsyncPool(task, { key: (name) => name, limit: 1 }))
    show()
    await act(async () => ['a', 'b', 'b'].forEach((name) => hook.result.run(name)))
    for (const index of [0, 1, 2]) await act(() => task.calls[index]!.resolve(`answer ${index}`))

    const source = await copyLast()
    expect(source.match(/(?<=toEqual\(')[^']+/g), source).toEqual(['answer 1', 'answer 2'])
    expect(marksIn(source).filter((mark) => !mark.includes('waitingForSlot'))).toEqual([])
  })

  test('a fetch keeps its request, and the answer that failed it', async () => {
    const fetch = async () => Response.json({ field: 'title' }, { status: 422 })
    const init = { method: 'POST', fetch }
    const { hook, show, copyLast } = setUp(() => useFetch('http://127.0.0.1/todos', init))
    show()
    await act(() => hook.result.runAsync({ json: { title: '' } }).catch(() => {}))

    const source = await copyLast()
    expect(source).toMatch(/json: \{ title: '' \}.*name: 'HttpError'.*status: 422.*body: \{ field: 'title' \}/s)
    expect(source).toContain("status: 'error'")
  })
})
