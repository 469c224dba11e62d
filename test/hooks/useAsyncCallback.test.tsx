import { useEffect, useLayoutEffect, useRef } from 'react'
import { expect, test, vi } from 'vitest'
import { useAsync, useAsyncCallback } from 'xstate-async-hooks'
import { createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { changesIn, mountHook, settle } from './harness'

function useOnce(useSomeEffect, effect) {
  const hasRun = useRef(false)
  useSomeEffect(() => {
    if (!hasRun.current) effect()
    hasRun.current = true
  })
}

describeInBothModes('useAsyncCallback', (mode) => {
  const mountWrite = (options?) => mountHook(mode, (task) => useAsyncCallback(task, options))

  test('runs only when called', async () => {
    const write = mountWrite()
    write.current.reload()
    await expect(write.current.reloadAsync()).rejects.toMatchObject({ reason: 'dropped' })
    expect(write.calls).toHaveLength(0)
    const outcome = write.current.runAsync('a', 1)
    await settle()
    await write.calls[0].resolve('saved')
    expect(await outcome).toBe('saved')
    expect(write.calls).toMatchObject([{ args: ['a', 1] }])
    expect(changesIn(write.renders.map(({ status }) => status))).toEqual(['idle', 'pending', 'success'])
  })

  test('a failure that nobody awaits is in the state, and is neither unhandled nor logged', async () => {
    const logged = vi.spyOn(console, 'error')
    const write = mountWrite()
    write.current.run()
    await write.calls[0].reject('refused')
    expect(write.current).toMatchObject({ status: 'error', error: 'refused' })
    expect(logged).not.toHaveBeenCalled()
  })

  for (const [name, useSomeEffect] of Object.entries({ useEffect, useLayoutEffect })) {
    test.each(['own', "child's"])(`started once from its %s ${name}, it runs once and succeeds`, async (whose) => {
      const task = createTestTask()
      function Child({ run }) {
        useOnce(useSomeEffect, () => whose !== 'own' && run())
        return null
      }
      function Parent() {
        const { run, status } = useAsyncCallback(task, { cancelOnUnmount: true })
        useOnce(useSomeEffect, () => whose === 'own' && run())
        return [status, <Child key="child" run={run} />]
      }
      const { container } = mode.render(<Parent />)
      await settle()
      expect(container.textContent).toBe('pending')
      await task.calls[0].resolve('done')
      expect(container.textContent).toBe('success')
      expect(task.calls).toHaveLength(1)
    })
  }

  test("a child's layout effect calls the task of the render that it belongs to", () => {
    const task = createTestTask()
    function Child({ run, record }) {
      useLayoutEffect(() => void (record > 1 && run()), [run, record])
      return null
    }
    function Parent({ record }) {
      return <Child record={record} run={useAsyncCallback((context) => task(context, record)).run} />
    }
    mode.render(<Parent record={1} />).rerender(<Parent record={2} />)
    expect(task.calls.map(({ args }) => args)).toEqual([[2]])
  })

  test('queued, debounced and retried calls keep the task and callbacks of the moment they were made', async () => {
    const saved = []
    const write = mountHook(
      mode,
      (task, record) =>
        useAsyncCallback((context, text) => task(context, record, text), {
          debounce: 10,
          retry: record === 'A' ? 1 : 0,
          onSuccess: () => saved.push(record),
        }),
      'A',
    )
    write.current.run('first')
    await write.environment.advance(10)
    write.current.run('second')
    write.update('B')
    await write.calls[0].reject('down')
    await write.environment.advance(1000)
    write.current.run('third')
    await write.environment.advance(10)
    for (const index of [1, 2, 3]) await write.calls[index].resolve('ok')
    expect(write.calls.map(({ args }) => args.join(' '))).toEqual(['A first', 'A first', 'A second', 'B third'])
    expect(saved).toEqual(['A', 'A', 'B'])
  })

  test('a call that is cancelled or debounced away rejects, and onError is silent', async () => {
    const onError = vi.fn()
    const write = mountWrite({ debounce: 10, onError })
    const outcomes = Promise.allSettled([write.current.runAsync(1), write.current.runAsync(2)])
    await write.environment.advance(10)
    write.current.cancel()
    expect((await outcomes).map(({ reason }) => reason.reason)).toEqual(['superseded', 'cancelled'])
    expect(write.current.status).toBe('cancelled')
    expect(onError).not.toHaveBeenCalled()
  })

  test('an option that a later render turns on reaches a write that has not run yet', async () => {
    const write = mountHook(mode, (task, waitForOnline) => useAsyncCallback(task, { waitForOnline }), false)
    write.current.actor.getSnapshot()
    write.environment.setOnline(false)
    write.update(true)
    write.current.run()
    await settle()
    expect([write.current.phase, write.calls.length]).toEqual(['paused', 0])
  })
})

describeInBothModes("a write that patches another hook's result", (mode) => {
  async function mountList(options?) {
    const load = createTestTask()
    const list = mountHook(
      mode,
      (save, id) => {
        const todos = useAsync(load, [id], options)
        const add = useAsyncCallback(save, {
          patches: (patch, todo) => patch(todos, (data) => [...data, todo]),
          onError: () => {},
        })
        return { data: todos.data, isOptimistic: todos.isOptimistic, add: add.run }
      },
      1,
    )
    await load.calls[0].resolve([])
    return Object.assign(list, { loads: load.calls })
  }

  test('a failed write takes only its own change away', async () => {
    const list = await mountList()
    list.current.add('a')
    list.current.add('b')
    await settle()
    expect(list.current).toMatchObject({ data: ['a', 'b'], isOptimistic: true })
    await list.calls[0].reject('refused')
    expect(list.current.data).toEqual(['b'])
    await list.calls[1].reject('refused')
    expect(list.current).toMatchObject({ data: [], isOptimistic: false })
  })

  test('a poll that answers meanwhile neither removes nor doubles the change', async () => {
    const list = await mountList({ poll: 100 })
    list.current.add('a')
    list.renders.length = 0
    await list.environment.advance(100)
    await list.loads[1].resolve(['a'])
    await list.calls[0].resolve('saved')
    await list.loads[2].resolve(['a'])
    expect(changesIn(list.renders.map(({ data }) => data.join()))).toEqual(['a'])
  })

  test("the change never shows on the next args' data", async () => {
    const list = await mountList()
    list.current.add('a')
    list.update(2)
    await list.loads[1].resolve(['x'])
    await list.calls[0].resolve('saved')
    const shown = list.renders.filter(({ props }) => props === 2).map(({ data }) => data?.join())
    expect(changesIn(shown)).toEqual([undefined, 'x'])
  })
})
