import { act } from '@testing-library/react'
import { useEffect, useState } from 'react'
import { expect, onTestFinished, test, vi } from 'vitest'
import { LoopError, useAsync, useAsyncEffect } from 'xstate-async-hooks'
import { createTestTask } from 'xstate-async-hooks/testing'
import { muteErrors } from '../adapters/muteErrors'
import { describeInBothModes } from '../support/modes'
import { createBoundedTask, mountHook, settle, waitForQuiet } from './harness'

describeInBothModes('an argument that is new on every render', (mode) => {
  const answers = {
    resolves: async (count) => count,
    'returns at once': (count) => count,
    rejects: (count) => Promise.reject(count),
    'never answers': () => new Promise(() => {}),
  }
  test.each(Object.keys(answers))('ends within 50 runs in a LoopError, when the task %s', async (name) => {
    const task = createBoundedTask(answers[name])
    const read = mountHook(mode, () => useAsync(task, ['id', () => {}]))
    await waitForQuiet(task)
    expect(read.current.status).toBe('error')
    expect(read.current.error).toBeInstanceOf(LoopError)
    expect(read.current.error.message).toContain('index 1')
    expect(task.mock.calls.length).toBeLessThanOrEqual(50)
  })

  test.each(['data', 'status', 'isLoading'])('ends when the component reads only %s', async (field) => {
    const task = createBoundedTask(answers.resolves)
    const { result } = mode.renderHook(() => {
      const read = useAsync(task, [Math.random()])
      read[field]
      return read
    })
    await waitForQuiet(task)
    expect(task.mock.calls.length).toBeLessThanOrEqual(50)
    expect(result.current.actor.getSnapshot().context.error).toBeInstanceOf(LoopError)
  })

  test('ends when it is onSuccess that renders the component', async () => {
    const task = createBoundedTask(answers.resolves)
    mode.renderHook(() => void useAsync(task, [() => {}], { onSuccess: useState()[1] }))
    await waitForQuiet(task)
    expect(task.mock.calls.length).toBeLessThanOrEqual(50)
  })

  test('ends when two hooks of one component keep rendering each other', async () => {
    const task = createBoundedTask(answers.resolves)
    const both = mountHook(mode, () => ({
      reads: [{ ...useAsync(task, [() => {}]) }, { ...useAsync(task, [() => {}]) }],
    }))
    await waitForQuiet(task)
    expect(both.current.reads.map(({ error }) => error?.name)).toEqual(['LoopError', 'LoopError'])
    expect(task.mock.calls.length).toBeLessThanOrEqual(100)
  })

  test.each([2, 3, 4])('ends in %i hooks whose answers come one by one, with no endless renders', async (count) => {
    const task = createBoundedTask(() => new Promise((resolve) => setImmediate(resolve)))
    let renders = 0
    const { result } = mode.renderHook(() => {
      if (++renders > 1000) throw new Error('The hooks keep rendering each other.')
      return Array.from({ length: count }, function useLooping() {
        const read = useAsync(task, [() => {}])
        return read.status === 'error' && read.error.name
      })
    })
    await waitForQuiet(task)
    expect(result.current).toEqual(Array(count).fill('LoopError'))
  })

  test.each([
    ['Date.now()', () => Date.now()],
    ['a date', () => new Date(Date.now() - 1000)],
  ])('ends when it is %s, which renders within a millisecond agree on', async (_, now) => {
    // A clock on which an answer takes 20 ms, and anything else next to no time.
    let time = 0
    vi.spyOn(Date, 'now').mockImplementation(() => Math.floor((time += 0.0001)))
    const task = createTestTask<number, [unknown]>()
    const { result } = mode.renderHook(() => ({ ...useAsync(task, [now()]) }))
    for (let turn = 0; turn < 60; turn++) {
      time += 20
      await act(() => task.calls.at(-1)!.resolve(turn))
    }
    expect(result.current.error).toBeInstanceOf(LoopError)
    expect(task.calls.length).toBeLessThanOrEqual(50)
  })

  test.each([
    ['a URL', () => `/news?since=${Date.now()}`],
    ['an object', () => ({ range: { to: new Date(Date.now()).toISOString() } })],
  ])('ends when it is %s that holds the time', async (_, make) => {
    let time = 1e12
    vi.spyOn(Date, 'now').mockImplementation(() => time)
    const task = createTestTask<number, [unknown]>()
    const { result } = mode.renderHook(() => ({ ...useAsync(task, [make()]) }))
    for (let turn = 0; turn < 60; turn++) {
      time += 20 + turn
      await act(() => task.calls.at(-1)!.resolve(turn))
    }
    expect(result.current.error).toBeInstanceOf(LoopError)
    expect(task.calls.length).toBeLessThanOrEqual(50)
  })

  test('ends in an effect too, where an object literal is new', async () => {
    muteErrors()
    const task = createBoundedTask(answers.resolves)
    const effect = mountHook(mode, () => useAsyncEffect(task, [{}]))
    await waitForQuiet(task)
    expect(effect.current.error).toBeInstanceOf(LoopError)
    expect(task.mock.calls.length).toBeLessThanOrEqual(50)
  })

  test('the hook works again once the argument is stable', async () => {
    const task = createBoundedTask(async () => 'data')
    const read = mountHook(mode, (_, isMended) => useAsync(task, [isMended || (() => {})]), false)
    await waitForQuiet(task)
    expect(read.current.status).toBe('error')
    read.update(true)
    await waitForQuiet(task)
    expect(read.current).toMatchObject({ status: 'success', data: 'data', args: [true] })
  })
})

describeInBothModes('real changes of args', (mode) => {
  test('a thousand from the parent are no loop', async () => {
    const read = mountHook(mode, (_, id) => useAsync((_, id) => id, [id]), 0)
    for (let id = 1; id <= 1000; id++) read.update(id)
    await settle()
    expect(read.current).toMatchObject({ status: 'success', data: 1000 })
  }, 60_000)

  test.each([25, 1000])('one that an effect steps up to %i is no loop', { timeout: 60_000 }, async (top) => {
    const task = vi.fn(async (_, level) => level)
    const read = mountHook(mode, () => {
      const [level, setLevel] = useState(0)
      // React allows only 50 updates in a row, so a long climb has to pause.
      useEffect(() => {
        if (level === top) return
        if (level % 40 < 39) return setLevel(level + 1)
        const pause = setImmediate(() => setLevel(level + 1))
        return () => clearImmediate(pause)
      }, [level])
      return useAsync(task, [level])
    })
    await waitForQuiet(task)
    expect(read.current).toMatchObject({ status: 'success', data: top })
    expect(read.renders.filter(({ error }) => error)).toEqual([])
  })

  test('an animation whose frames React batches with the answers is no loop', async () => {
    let time = 1e12
    vi.spyOn(Date, 'now').mockImplementation(() => time)
    const read = mountHook(mode, (task) => {
      const [elapsed, setElapsed] = useState(0)
      return { ...useAsync(task, [elapsed]), setElapsed }
    })
    for (let frame = 1; frame <= 60; frame++) {
      time += 16
      await act(() => (read.current.setElapsed(frame * 16), read.calls.at(-1)!.resolve(frame)))
    }
    expect(read.calls).toHaveLength(61)
    expect(read.renders.filter(({ error }) => error)).toEqual([])
  })

  test('a long poll that keeps the time of its last answer in state is no loop', async () => {
    vi.useFakeTimers({ toFake: ['Date', 'setTimeout'] })
    onTestFinished(() => void vi.useRealTimers())
    const read = mountHook(mode, (task) => {
      const [since, setSince] = useState(Date.now)
      return useAsync(task, [since], { onSuccess: () => setSince(Date.now()) })
    })
    for (let turn = 0; turn < 60; turn++) {
      act(() => void vi.advanceTimersByTime(1000))
      await act(() => read.calls.at(-1)!.resolve(turn))
    }
    expect(read.calls).toHaveLength(61)
    expect(read.renders.filter(({ error }) => error)).toEqual([])
  })

  test.each(['onSuccess', 'an effect'])('a hundred pages that %s turns are no loop', async (turner) => {
    const task = vi.fn(async (_, page) => page)
    const read = mountHook(mode, () => {
      const [page, setPage] = useState(1)
      const turn = (loaded) => loaded < 100 && setPage(loaded + 1)
      const result = useAsync(task, [page], { onSuccess: turner === 'onSuccess' ? turn : undefined })
      useEffect(() => void (turner !== 'onSuccess' && result.data && turn(result.data)))
      return result
    })
    await waitForQuiet(task)
    expect(read.current).toMatchObject({ status: 'success', data: 100, runCount: 100 })
  })
})
