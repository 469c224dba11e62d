import { describe, expect, test, vi } from 'vitest'
import { createRead, createRequest } from 'xstate-async-hooks/core'
import { createTestTask } from 'xstate-async-hooks/testing'
import { adder, adding, disposed, failure, loadedList, settle, spyOnReports } from './fixtures'

function counter(options: object = {}) {
  const task = createTestTask<number, [number]>()
  const optimistic = (total = 0, by: number) => total + by
  const count = disposed(createRequest(task, { optimistic, onError: () => {}, ...options }))
  return { count, calls: task.calls }
}

describe('optimistic', () => {
  test('shows at once, even with no data, and gives way to the result', async () => {
    const { count, calls } = counter()
    count.run(1)
    expect(count.getState()).toMatchObject({ status: 'pending', data: 1, isOptimistic: true })
    await calls[0]!.resolve(50)
    expect(count.getState()).toMatchObject({ status: 'success', data: 50, isOptimistic: false })
  })

  test('puts waiting calls on top of the result before them', async () => {
    const { count, calls } = counter({ initialData: 100 })
    count.run(1)
    count.run(10)
    expect(count.getState().data).toBe(111)
    await calls[0]!.resolve(200)
    expect(count.getState()).toMatchObject({ data: 210, isOptimistic: true })
    await calls[1]!.reject(failure)
    expect(count.getState()).toMatchObject({ status: 'error', data: 200, isOptimistic: false })
  })

  test('stays on top of setData, whose updater gets the confirmed value', () => {
    const { count } = counter({ initialData: 100 })
    count.run(1)
    count.setData((confirmed) => confirmed! * 2)
    expect(count.getState()).toMatchObject({ data: 201, isOptimistic: true })
  })

  test('has gone by the time that onError is called', async () => {
    const seen: unknown[] = []
    const { count, calls } = counter({ initialData: 100, onError: () => seen.push(count.getState().data) })
    count.run(1)
    await calls[0]!.reject(failure)
    expect(seen).toEqual([100])
  })

  test('fails only its own call if it throws', async () => {
    const { count, calls } = counter({
      optimistic(_: number, by: number) {
        if (by < 0) throw failure
        return by
      },
    })
    count.run(1)
    await expect(count.runAsync(-1)).rejects.toBe(failure)
    await calls[0]!.resolve(5)
    expect(calls).toHaveLength(1)
    expect(count.getState()).toMatchObject({ status: 'success', data: 5 })
  })
})

describe('a patch', () => {
  test('is on before its call has left the debounce, and goes with a call that is replaced', async () => {
    const { list, shown, environment } = await loadedList()
    const add = adder(list, { debounce: 100, environment })
    add.run('a')
    expect([shown(), add.calls.length]).toEqual([['x', 'a'], 0])
    add.run('b')
    expect(shown()).toEqual(['x', 'b'])
    await environment.advance(100)
    expect([shown(), add.calls.length]).toEqual([['x', 'b'], 1])
  })

  test('stays through retries, while `patches` runs once', async () => {
    const { list, shown, environment } = await loadedList()
    const patches = vi.fn((patch, item) => patch(list, (items: string[]) => [...items, item]))
    const add = adder(list, { retry: 1, environment, patches })
    add.run('a')
    await add.calls[0]!.reject(failure)
    expect(shown()).toEqual(['x', 'a'])
    await environment.advance(1000)
    await add.calls[1]!.resolve('ok')
    expect(list.getState()).toMatchObject({ data: ['x', 'a'], isOptimistic: false })
    expect(patches).toHaveBeenCalledOnce()
  })

  test.each([
    ['queue', ['x', 'a', 'b', 'c', 'b']],
    ['restart', ['x', 'b']],
    ['queueLatest', ['x', 'a', 'b']],
    ['drop', ['x', 'a']],
    ['once', ['x', 'a', 'b', 'c']],
  ])('shows for just the calls that "%s" keeps', async (concurrency, expected) => {
    const { list, shown } = await loadedList()
    const add = adder(list, { concurrency })
    for (const item of 'abcb') add.run(item)
    expect(shown()).toEqual(expected)
    for (const call of add.calls) await call.resolve('ok')
    expect(list.getState()).toMatchObject({ data: expected, isOptimistic: false })
  })

  test('is not made again by a call that shares a success', async () => {
    const { list } = await loadedList()
    const add = adder(list, { concurrency: 'once' })
    add.run('a')
    await add.calls[0]!.resolve('ok')
    add.run('a')
    expect(list.getState()).toMatchObject({ data: ['x', 'a'], isOptimistic: false })
  })

  test('becomes `confirm`, in place of `update`', async () => {
    const { list, shown } = await loadedList()
    const a = adding(list, 'a', {
      patches: (patch: any) =>
        patch(
          list,
          (items: any) => [...items, 'draft'],
          (items: any, saved: any) => [...items, saved],
        ),
    })
    adding(list, 'b')
    await a.resolve('saved')
    expect(shown()).toEqual(['x', 'saved', 'b'])
  })

  test('joins the confirmed value only when all before it have settled', async () => {
    const { list, shown } = await loadedList()
    const confirmed = () => list.actor.getSnapshot().context.confirmed
    const a = adding(list, 'a')
    await adding(list, 'b').resolve('ok')
    expect([confirmed(), shown()]).toEqual([['x'], ['x', 'a', 'b']])
    await a.resolve('ok')
    expect(confirmed()).toEqual(['x', 'a', 'b'])
  })

  test.each(['failure', 'cancellation', 'timeout'])('is taken off alone by a %s', async (ending) => {
    const { list, shown, environment } = await loadedList()
    adding(list, 'a')
    const b = adding(list, 'b', { timeout: 50, environment })
    adding(list, 'c')
    if (ending === 'failure') await b.reject(failure)
    else if (ending === 'cancellation') b.cancel()
    else await environment.advance(50)
    expect(shown()).toEqual(['x', 'a', 'c'])
    await b.resolve('late')
    expect(shown()).toEqual(['x', 'a', 'c'])
  })

  test.each(['dispose', 'stop'])('is taken off when its write meets %s', async (ending) => {
    const { list } = await loadedList()
    const add = adder(list)
    add.run('a')
    add.run('b')
    if (ending === 'dispose') add.dispose()
    else add.actor.stop()
    expect(list.getState()).toMatchObject({ data: ['x'], isOptimistic: false })
  })

  test('may go on several targets, and twice on one', async () => {
    const [one, two] = [await loadedList(), await loadedList()]
    const call = adding(one.list, 'a', {
      patches(patch: any) {
        patch(one.list, (items: string[]) => [...items, 'a'])
        patch(one.list, (items: string[]) => [items[1]!.toUpperCase()])
        patch(two.list, () => [])
      },
    })
    expect([one.shown(), two.shown()]).toEqual([['A'], []])
    await call.reject(failure)
    expect([one.shown(), two.shown()]).toEqual([['x'], ['x']])
  })

  test("may go on a write's handle", async () => {
    const draft = disposed(createRequest(() => ['x']))
    draft.run()
    const call = adding(draft, 'a')
    expect(draft.getState()).toMatchObject({ status: 'success', data: ['x', 'a'], isOptimistic: true })
    await call.reject(failure)
    expect(draft.getState().data).toEqual(['x'])
  })

  test('outlives its target quietly', async () => {
    const { list } = await loadedList()
    const add = adder(list, { invalidates: () => list })
    const result = add.runAsync('a')
    list.dispose()
    await add.calls[0]!.resolve('ok')
    await expect(result).resolves.toBe('ok')
  })

  test('keeps the identity of what it does not change, and of all when it is confirmed', async () => {
    const rows = disposed(createRequest(() => [{ done: false }, { done: false }]))
    const before = await rows.runAsync()
    const tick = disposed(
      createRequest(settle, {
        patches: (patch) => patch(rows, (all) => all.map((row, at) => ({ done: at === 0 || row.done }))),
      }),
    )
    const saved = tick.runAsync()
    const during = rows.getState().data!
    expect(during[1]).toBe(before[1])
    await saved
    expect(rows.getState().data).toBe(during)
  })

  test('is applied once more when it is confirmed, and those on top of it are not', async () => {
    const { list, shown } = await loadedList()
    const applied: string[] = []
    const [a, b, c] = [...'abc'].map((item) =>
      adding(list, item, { patches: (patch: any) => patch(list, (items) => (applied.push(item), [...items, item])) }),
    )
    const during = shown()
    applied.length = 0
    await a!.resolve('ok')
    expect([applied, shown() === during]).toEqual([['a'], true])
    await c!.resolve('ok')
    expect([applied, shown() === during]).toEqual([['a'], true])
    await b!.reject(failure)
    expect(list.getState()).toMatchObject({ data: ['x', 'a', 'c'], isOptimistic: false })
  })

  test('never shows a gap when one call replaces another', async () => {
    const { list, load } = await loadedList()
    const add = adder(list, { concurrency: 'restart' })
    add.run('a')
    list.reload()
    await load.calls[1]!.resolve(['x'])
    const lengths: number[] = []
    list.subscribe(({ data }) => lengths.push(data!.length))
    add.run('b')
    expect(Math.min(...lengths)).toBe(2)
    expect(load.calls).toHaveLength(2)
  })
})

describe('a patch that throws', () => {
  const broken = () => {
    throw failure
  }

  test.each([
    ['`patches`', (patch: any, list: any) => (patch(list, () => []), broken())],
    ['`update`', (patch: any, list: any) => patch(list, broken)],
  ])('in %s fails the call before anything shows', async (_, patches) => {
    const { list, shown } = await loadedList()
    const add = adder(list, { patches: (patch: any) => patches(patch, list) })
    await expect(add.runAsync('a')).rejects.toBe(failure)
    expect([shown(), add.calls.length, add.getState().status]).toEqual([['x'], 0, 'error'])
  })

  test('for want of a target says so', async () => {
    const add = adder(['x'] as never)
    await expect(add.runAsync('a')).rejects.toThrow(/"patch" needs a hook's result/)
  })

  test('only when it is applied again is reported and left out', async () => {
    const reports = spyOnReports()
    const { list, shown } = await loadedList()
    const a = adding(list, 'a')
    adding(list, 'b', { patches: (patch: any) => patch(list, (items: any) => [items[1].toUpperCase()]) })
    adding(list, 'c')
    await a.reject(failure)
    expect(shown()).toEqual(['x', 'c'])
    expect(reports).toHaveBeenCalled()
  })

  test('in `confirm` is reported, and `update` stands', async () => {
    const reports = spyOnReports()
    const { list } = await loadedList()
    await adding(list, 'a', { patches: (patch: any) => patch(list, () => ['a'], broken) }).resolve('ok')
    expect(list.getState()).toMatchObject({ data: ['a'], isOptimistic: false })
    expect(reports).toHaveBeenCalledWith(expect.stringContaining('confirm'), failure)
  })
})

test("a second patch of one target is tried on the first's result, and fails the call if it throws", () => {
  const list = disposed(createRead(() => ['a'], []))
  const task = vi.fn()
  const second = vi.fn((): never => {
    throw failure
  })
  const patches = (patch) => [(items) => [...items, 'b'], second].forEach((update) => patch(list, update))
  const write = disposed(createRequest(task, { patches }))
  write.run()
  expect(second.mock.calls).toEqual([[['a', 'b']]])
  expect(task).not.toHaveBeenCalled()
  expect([write.getState().error, list.getState().data]).toEqual([failure, ['a']])
})
