import { act } from '@testing-library/react'
import { useDebugValue, useEffect, useState } from 'react'
import { expect, test, vi } from 'vitest'
import { LoopError, useAsync, useAsyncCallback, useAsyncPool, useFetch } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { createBoundedTask, mountHook, settle, waitForQuiet } from './harness'

const answers = {
  resolves: async (count) => count,
  'returns at once': (count) => count,
  'answers later': (count) => new Promise((resolve) => setImmediate(resolve, count)),
}

describeInBothModes('an effect that calls whenever the result is new', (mode) => {
  /** Renders `useHook`'s status and data, and makes the call in an effect that depends on the whole result. */
  async function mountLoop(task, useHook, call) {
    const { result } = mode.renderHook(() => {
      const hook = useHook()
      useDebugValue([hook.status, hook.data, hook.lanes])
      useEffect(() => void call(hook), [hook])
      return hook
    })
    await waitForQuiet(task)
    expect(task.mock.calls.length).toBeLessThanOrEqual(50)
    return result
  }

  test.each(Object.keys(answers))('ends in a LoopError, for a write that %s', async (name) => {
    const task = createBoundedTask(answers[name])
    const useWrite = () => useAsyncCallback(task)
    const write = await mountLoop(task, useWrite, ({ run }) => run())
    expect(write.current.error).toBeInstanceOf(LoopError)
  })

  test('ends when each call has other args', async () => {
    const task = createBoundedTask(answers.resolves)
    const useWrite = () => useAsyncCallback(task)
    const write = await mountLoop(task, useWrite, ({ run }) => run(Math.random()))
    expect(write.current.error).toBeInstanceOf(LoopError)
  })

  test('rejects the promise of the call that it refuses', async () => {
    const task = createBoundedTask(answers.resolves)
    const errors = []
    const useWrite = () => useAsyncCallback(task)
    const write = await mountLoop(task, useWrite, ({ runAsync }) => runAsync().catch((error) => errors.push(error)))
    expect(errors).toContain(write.current.error)
  })

  test("ends for a write's reload", async () => {
    const task = createBoundedTask(answers.resolves)
    const useWrite = () => useAsyncCallback(task)
    const write = await mountLoop(task, useWrite, ({ status, run, reload }) => (status === 'idle' ? run() : reload()))
    expect(write.current.error).toBeInstanceOf(LoopError)
  })

  test("ends for a read's reload", async () => {
    const task = createBoundedTask(answers['answers later'])
    const useRead = () => useAsync(task, [])
    const read = await mountLoop(task, useRead, ({ reload }) => reload())
    expect(read.current.error).toBeInstanceOf(LoopError)
  })

  test.each([undefined, () => 'one'])('ends in a pool, in the lane of the call (key: %s)', async (key) => {
    const task = createBoundedTask(answers.resolves)
    const usePool = () => useAsyncPool(task, { key })
    const pool = await mountLoop(task, usePool, ({ run }) => run())
    expect([...pool.current.lanes.values()].at(-1).error).toBeInstanceOf(LoopError)
    expect(pool.current.activeCount).toBe(0)
  })

  test('ends in useFetch', async () => {
    const fetch = createBoundedTask(async (count) => Response.json(count))
    const usePost = () => useFetch('/notes', { method: 'POST', fetch: fetch as never })
    const post = await mountLoop(fetch, usePost, ({ run }) => run())
    await vi.waitFor(() => expect(post.current.error).toBeInstanceOf(LoopError))
    expect(fetch.mock.calls.length).toBeLessThanOrEqual(50)
  })

  test('ends when the effect has no deps', async () => {
    const task = createBoundedTask(answers.resolves)
    const write = mountHook(mode, () => {
      const write = useAsyncCallback(task)
      useEffect(() => write.run())
      return write
    })
    await waitForQuiet(task)
    expect(write.current.error).toBeInstanceOf(LoopError)
    expect(task.mock.calls.length).toBeLessThanOrEqual(50)
  })

  test('never begins if only onSuccess renders the component', async () => {
    const task = createBoundedTask(answers.resolves)
    mode.renderHook(() => {
      const write = useAsyncCallback(task, { onSuccess: useState()[1] })
      useEffect(() => write.run(), [write])
    })
    await waitForQuiet(task)
    expect(task).toHaveBeenCalledTimes(mode.strict ? 2 : 1)
  })

  test('a later call from elsewhere is made', async () => {
    const task = createBoundedTask(answers.resolves)
    let isLooping = true
    const useWrite = () => useAsyncCallback(task)
    const write = await mountLoop(task, useWrite, ({ run }) => isLooping && run())
    isLooping = false
    await act(() => write.current.runAsync())
    expect(write.current.status).toBe('success')
  })
})

describeInBothModes('repeated calls that are no loop', (mode) => {
  test.each(Object.keys(answers))('a hundred equal clicks, when the task %s', async (name) => {
    const task = createBoundedTask(answers[name])
    const write = mountHook(mode, () => useAsyncCallback(task))
    for (let count = 0; count < 100; count++) act(() => write.current.run())
    await waitForQuiet(task)
    expect(write.current).toMatchObject({ status: 'success', data: 100 })
  })

  test('a hundred that each await the one before', async () => {
    const task = createBoundedTask(answers.resolves)
    const write = mountHook(mode, () => useAsyncCallback(task))
    for (let count = 1; count <= 100; count++) expect(await write.current.runAsync()).toBe(count)
    await settle()
    expect(write.current.data).toBe(100)
  })

  test('an effect that asks for the next batch after each answer', async () => {
    const task = createBoundedTask(answers['answers later'])
    const { result } = mode.renderHook(() => {
      const { data = 0, run } = useAsyncCallback<any>(task)
      useEffect(() => void (data < 100 && task.mock.calls.length === data && run()), [data, run])
      return data
    })
    await waitForQuiet(task)
    expect(result.current).toBe(100)
  })

  test('an effect that saves each step of a value', async () => {
    const task = createBoundedTask(answers.resolves)
    const write = mountHook(mode, () => {
      const [level, setLevel] = useState(0)
      const write = useAsyncCallback<unknown, [number]>(task)
      const { run } = write
      useEffect(() => void (level < 45 && (run(level), setLevel(level + 1))), [level, run])
      return write
    })
    await waitForQuiet(task)
    expect(write.current).toMatchObject({ status: 'success', args: [44] })
  })

  test('typing, with an effect that depends on a result of which nothing is read', async () => {
    const task = createBoundedTask(answers.resolves)
    const { rerender } = mode.renderHook(
      (text) => {
        const write = useAsyncCallback(task)
        useEffect(() => void (text && write.run()), [text, write])
      },
      { initialProps: '' },
    )
    for (let length = 1; length <= 60; length++) await act(async () => rerender('a'.repeat(length)))
    expect(task).toHaveBeenCalledTimes(60)
  })
})
