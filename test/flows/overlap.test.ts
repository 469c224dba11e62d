import { describe, expect, test, vi } from 'vitest'
import { createRead } from 'xstate-async-hooks/core'
import { adder, adding, createFeed, disposed, failure, loadedList, loadingList, settle, spyOnReports } from './fixtures'

describe('a read that overlaps a layer', () => {
  test('is dropped with no callbacks, and the read after the last layer settles its promise', async () => {
    const onSuccess = vi.fn()
    const onCancel = vi.fn()
    const { list, load, shown } = await loadedList({ onSuccess, onCancel })
    const [a, b] = [adding(list, 'a'), adding(list, 'b')]
    const reloaded = list.reloadAsync()
    await load.calls[1]!.resolve(['x', 'a'])
    await a.resolve('ok')
    expect([shown(), load.calls.length, onSuccess.mock.calls.length]).toEqual([['x', 'a', 'b'], 2, 1])

    await b.reject(failure)
    await load.calls[2]!.resolve(['x', 'a', 'other'])
    await expect(reloaded).resolves.toEqual(['x', 'a', 'other'])
    expect([shown(), load.calls.length, onSuccess.mock.calls.length]).toEqual([['x', 'a', 'other'], 3, 2])
    expect(onCancel).not.toHaveBeenCalled()
  })

  test('is dropped even if the write came and went while it was under way', async () => {
    const { list, load, shown } = await loadedList()
    list.reload()
    await adding(list, 'a').resolve('ok')
    await load.calls[1]!.resolve(['x'])
    expect([shown(), load.calls.length]).toEqual([['x', 'a'], 3])
  })

  test('is followed by none if there was none', async () => {
    const { list, load } = await loadedList()
    await adding(list, 'a').resolve('ok')
    await adding(list, 'b').reject(failure)
    expect(load.calls).toHaveLength(1)
  })

  test('is accepted from a retry that began after the write had settled', async () => {
    const { list, load, shown, environment } = await loadedList({ retry: 1 })
    const a = adding(list, 'a')
    list.reload()
    await load.calls[1]!.reject(failure)
    await a.resolve('ok')
    await environment.advance(1000)
    await load.calls[2]!.resolve(['x', 'A'])
    expect([shown(), load.calls.length]).toEqual([['x', 'A'], 3])
  })

  test('does not time out while it waits, and can be cancelled', async () => {
    const { list, load, environment } = await loadedList({ timeout: 100 })
    const a = adding(list, 'a')
    const reloaded = list.reloadAsync().catch((error) => error.reason)
    await load.calls[1]!.resolve(['x'])
    await environment.advance(1000)
    expect(list.getState()).toMatchObject({ phase: 'paused', isFetching: true, lastError: undefined })
    list.cancel()
    await a.resolve('ok')
    expect([await reloaded, load.calls.length]).toEqual(['cancelled', 2])
  })

  test('is made again only once online, if first attempts wait for that', async () => {
    const { list, load, environment } = await loadedList({ waitForOnline: true })
    const a = adding(list, 'a')
    list.reload()
    await load.calls[1]!.resolve(['x'])
    environment.setOnline(false)
    await a.reject(failure)
    expect(load.calls).toHaveLength(2)
    environment.setOnline(true)
    expect(load.calls).toHaveLength(3)
  })

  test('is kept if it is a stream, whose values go under the layers', async () => {
    const feed = createFeed<string[]>()
    const list = disposed(createRead(feed.task, []))
    await feed.send(['x'])
    const a = adding(list, 'a')
    await feed.send(['x', 'y'])
    expect(list.getState().data).toEqual(['x', 'y', 'a'])
    await a.reject(failure)
    expect([list.getState().data, feed.sinks.length]).toEqual([['x', 'y'], 1])
  })
})

describe('a layer on a target with no data', () => {
  test('waits for the first load, which is accepted, and a read follows', async () => {
    const { list, load, shown } = loadingList()
    const a = adding(list, 'a')
    expect(list.getState()).toMatchObject({ data: undefined, isOptimistic: false })
    await load.calls[0]!.resolve(['x'])
    expect([shown(), load.calls.length]).toEqual([['x', 'a'], 1])
    await a.resolve('ok')
    await load.calls[1]!.resolve(['x', 'A'])
    expect([shown(), load.calls.length]).toEqual([['x', 'A'], 2])
  })

  test('is discarded if its write settles first, and a read still follows', async () => {
    const { list, load, shown } = loadingList()
    await adding(list, 'a').resolve('ok')
    await load.calls[0]!.resolve(['x'])
    expect([shown(), load.calls.length]).toEqual([['x'], 2])
  })

  test('is not put on previous data', async () => {
    const { list, load, shown } = await loadedList({ keepPreviousData: true })
    list.setArgs([2])
    adding(list, 'a')
    expect(shown()).toEqual(['x'])
    await load.calls[1]!.resolve(['y'])
    expect(shown()).toEqual(['y', 'a'])
  })

  test('is still followed by a read if a poll has failed in between', async () => {
    const { list, load, environment } = loadingList({ poll: 60_000 })
    const a = adding(list, 'a')
    await load.calls[0]!.resolve(['x', 'a'])
    await environment.advance(60_000)
    await load.calls[1]!.reject(failure)
    await a.resolve('ok')
    expect(load.calls).toHaveLength(3)
  })
})

test('a poll whose retry begins after the last layer is the read that a first load was owed', async () => {
  const { list, load, environment } = loadingList({ poll: 60_000, retry: 1 })
  const a = adding(list, 'a')
  await load.calls[0]!.resolve(['x', 'a'])
  await environment.advance(60_000)
  await load.calls[1]!.reject(failure)
  await a.resolve('ok')
  await environment.advance(1000)
  await load.calls[2]!.resolve(['x', 'a'])
  expect([list.getState().data, load.calls.length]).toEqual([['x', 'a'], 3])
})

describe('new args', () => {
  test('take the layers away, for good', async () => {
    const { list, load, shown } = await loadedList()
    const a = adding(list, 'a')
    list.setArgs([2])
    await load.calls[1]!.resolve(['y'])
    await a.resolve('ok')
    expect([shown(), load.calls.length]).toEqual([['y'], 2])
  })

  test('cancel the read that the old ones were owed', async () => {
    const { list, load, environment } = loadingList({ debounce: 100 })
    adding(list, 'a')
    await load.calls[0]!.resolve(['x'])
    list.setArgs([2])
    expect(load.calls).toHaveLength(1)
    await environment.advance(100)
    expect(load.calls.map((call) => call.args)).toEqual([[1], [2]])
  })

  test.each(['restart', 'queueLatest'])('end the wait of a dropped read, under "%s"', async (concurrency) => {
    const { list, load, shown } = await loadedList({ concurrency })
    adding(list, 'a')
    const reloaded = list.reloadAsync().catch((error) => error.reason)
    await load.calls[1]!.resolve(['x'])
    list.setArgs([2])
    await load.calls[2]!.resolve(['y'])
    expect([await reloaded, shown(), load.calls.length]).toEqual(['superseded', ['y'], 3])
  })

  test('under "queueLatest" never take the answer for the old ones as theirs', async () => {
    const { list, load, shown } = await loadedList({ concurrency: 'queueLatest' })
    adding(list, 'a')
    list.reload()
    list.setArgs([2])
    await load.calls[1]!.resolve(['x'])
    expect(shown()).toBeUndefined()
    await load.calls[2]!.resolve(['y'])
    expect([shown(), load.calls.length]).toEqual([['y'], 3])
  })
})

describe('invalidates', () => {
  test.each(['success', 'failure', 'timeout', 'cancellation'])(
    'reloads in the background after a %s',
    async (ending) => {
      const { list, load, environment } = await loadedList()
      const invalidates = vi.fn(() => list)
      const a = adding(list, 'a', { patches: undefined, invalidates, timeout: 50, environment })
      expect(load.calls).toHaveLength(1)
      if (ending === 'success') await a.resolve('ok')
      else if (ending === 'failure') await a.reject(failure)
      else if (ending === 'timeout') await environment.advance(50)
      else a.cancel()
      expect(invalidates.mock.calls).toEqual([['a']])
      expect(load.calls).toHaveLength(2)
      expect(list.getState()).toMatchObject({ status: 'success', isFetching: true })
    },
  )

  test('waits for the last attempt', async () => {
    const { list, load, environment } = await loadedList()
    await adding(list, 'a', { invalidates: () => list, retry: 1, environment }).reject(failure)
    expect(load.calls).toHaveLength(1)
  })

  test('does nothing for a call whose task was never called', async () => {
    const { list, load, environment } = await loadedList()
    const add = adder(list, { invalidates: () => list, debounce: 100, environment })
    add.run('a')
    add.run('b')
    add.cancel()
    await settle()
    expect(load.calls).toHaveLength(1)
  })

  test('reaches each target of a list, and supersedes a read that began before', async () => {
    const [one, two] = [await loadedList(), loadingList()]
    await adding(one.list, 'a', { invalidates: () => [one.list, two.list, one.list] }).resolve('ok')
    expect([one.load.calls.length, two.load.calls.length]).toEqual([2, 2])
    expect(two.load.calls[0]!.signal.aborted).toBe(true)
  })

  test('shares the read that follows a dropped one', async () => {
    const { list, load } = await loadedList()
    const a = adding(list, 'a', { invalidates: () => list })
    const reloaded = list.reloadAsync()
    await load.calls[1]!.resolve(['x'])
    await a.resolve('ok')
    await load.calls[2]!.resolve(['x', 'A'])
    expect([await reloaded, load.calls.length]).toEqual([['x', 'A'], 3])
  })

  test('does not share a read that began before the write, in the same tick', async () => {
    const { list, load } = await loadedList()
    const add = adder(list, { patches: undefined, invalidates: () => list })
    list.reload()
    add.run('a')
    add.cancel()
    expect(load.calls).toHaveLength(3)
  })

  test('leaves a disabled read and a write alone', async () => {
    const { list, load } = await loadedList()
    const other = adder(list, { patches: undefined })
    other.run('b')
    await other.calls[0]!.resolve('ok')
    list.setArgs(null)
    await adding(list, 'a', { invalidates: () => [list, other] }).resolve('ok')
    expect([load.calls.length, other.calls.length]).toEqual([1, 1])
  })

  test('reports a wrong target, and still reaches the rest', async () => {
    const reports = spyOnReports()
    const { list, load } = await loadedList()
    await adding(list, 'a', { invalidates: () => ['todos', list] }).resolve('ok')
    expect(reports).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('invalidates'), expect.any(TypeError))
    expect(load.calls).toHaveLength(2)
  })
})
