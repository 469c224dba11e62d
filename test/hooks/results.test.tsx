import { act } from '@testing-library/react'
import { useLayoutEffect, useMemo, version } from 'react'
import { describe, expect, test, vi } from 'vitest'
import { createRequest, useAsync, useAsyncCallback, useAsyncPages, useAsyncPool } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { mountHook, settle } from './harness'

// As it loads, React DOM looks for these, and then logs each component's changed props.
const measure = vi.hoisted(() => {
  const measure = vi.fn()
  Object.assign(console, { timeStamp() {} })
  Object.assign(performance, { measure })
  return measure
})

const paging = { firstPage: 1, nextPage: () => 2 }

describeInBothModes('a result that a closure keeps', (mode) => {
  function mountUnread(useRead) {
    const task = createTestTask()
    const { result, rerender } = mode.renderHook((id) => useRead(task, id), { initialProps: 1 as number | null })
    return { calls: task.calls, kept: result.current, result, rerender }
  }
  const useRead = (task, id) => useAsync(task, id && [id])

  test('follows its own args, and not later ones', async () => {
    const { calls, kept, rerender } = mountUnread(useRead)
    await calls[0].resolve('one')
    rerender(2)
    expect([kept.status, kept.data, kept.args, kept.matches('success')]).toEqual(['success', 'one', [1], true])
    await calls[1].resolve('two')
    expect({ ...kept }).toMatchObject({ data: 'one', args: [1], runCount: 1 })
  })

  test('keeps its failure', async () => {
    const { calls, kept, rerender } = mountUnread(useRead)
    await calls[0].reject('down')
    rerender(2)
    expect([kept.error, kept.matches('error'), kept.matches('running')]).toEqual(['down', true, false])
  })

  test('keeps its data when the hook is turned off', async () => {
    const { calls, kept, result, rerender } = mountUnread(useRead)
    await calls[0].resolve('one')
    rerender(null)
    expect([kept.data, result.current.data]).toEqual(['one', undefined])
  })

  test('keeps its pages', async () => {
    const { calls, kept, rerender } = mountUnread(function usePages(task, id) {
      return useAsyncPages(task, [id], paging)
    })
    await calls[0].resolve('one')
    rerender(2)
    expect([kept.data, kept.hasMore]).toEqual([['one'], true])
  })

  test('has the current value of an unread field when it is frozen, and the next result moves on', async () => {
    const { calls, kept, result } = mountUnread(useRead)
    await calls[0].resolve('one')
    Object.freeze(kept)
    act(() => kept.setData('two'))
    expect([kept.data, { ...kept }.data, Object.isFrozen(kept)]).toEqual(['one', 'one', true])
    expect(result.current.data).toBe('two')
  })
})

describeInBothModes('a load that falls between a commit and its effects', (mode) => {
  const causes = {
    'a poll': ({ fireTimers }) => fireTimers(),
    focus: ({ environment }) => environment.focus(),
    'an invalidation': ({ read }) => createRequest(() => 'saved', { invalidates: () => read }).run(),
  }

  /** Loads the id 1, and returns the ids that are loaded once `cause` has struck in the commit of `next`. */
  async function loadedAfter(cause, next: number | undefined, options?) {
    const environment = createTestEnvironment()
    const timers = []
    const clock = { ...environment, setTimeout: (callback) => timers.push(callback), clearTimeout() {} }
    const fireTimers = () => timers.splice(0).forEach((callback) => callback())
    const task = createTestTask()
    const seen = { read: undefined }
    function Reader({ id }) {
      const read = useAsync(task, [id], { environment: clock, poll: 100, reloadOnFocus: 0, ...options })
      useLayoutEffect(() => void (seen.read = read))
      return null
    }
    function Page({ id }) {
      useLayoutEffect(() => void (id !== 1 && cause({ environment, fireTimers, read: seen.read })), [id])
      return id && <Reader id={id} />
    }
    const { rerender } = mode.render(<Page id={1} />)
    await task.calls[0].resolve('one')
    rerender(<Page id={next} />)
    await settle()
    return task.calls.slice(1).map(({ args }) => args[0])
  }

  test.each(Object.keys(causes))('has the committed args, if %s starts it', async (name) => {
    expect(new Set(await loadedAfter(causes[name], 2))).toEqual(new Set([2]))
  })

  test('does not hold up the new args under queueLatest', async () => {
    expect(await loadedAfter(causes.focus, 2, { concurrency: 'queueLatest' })).toEqual([2])
  })

  test.each(Object.keys(causes))('is not made for a hook that the commit removed, if %s starts it', async (name) => {
    expect(await loadedAfter(causes[name], undefined)).toEqual([])
  })
})

describeInBothModes('what is memoised on a result', (mode) => {
  test('sees each answer of matches, which is new only then', async () => {
    const write = mountHook(mode, (task) => {
      const { run, matches, progress } = useAsyncCallback(task)
      return { run, matches, progress, isRunning: useMemo(() => matches('running'), [matches]) }
    })
    act(() => write.current.run())
    const { matches, isRunning } = write.current
    act(() => write.calls[0].progress(0.5))
    expect([isRunning, write.current.progress, write.current.matches]).toEqual([true, 0.5, matches])
    await write.calls[0].resolve('saved')
    expect(write.current.isRunning).toBe(false)
  })

  test('sees the answer for new args in their first render', async () => {
    const useRead = (task, id) => {
      const read = useAsync(task, [id])
      return { isDone: useMemo(() => read.matches('success'), [read]) }
    }
    const read = mountHook(mode, useRead, 1)
    await read.calls[0].resolve('one')
    expect(read.current.isDone).toBe(true)
    read.update(2)
    expect(read.renders.filter(({ props, isDone }) => props === 2 && isDone)).toEqual([])
  })

  test("sees each answer of a pool's matches", async () => {
    const pool = mountHook(mode, (task) => {
      const { run, matches } = useAsyncPool(task)
      return { run, isRunning: useMemo(() => matches(1, 'running'), [matches]) }
    })
    act(() => pool.current.run())
    expect(pool.current.isRunning).toBe(true)
    await pool.calls[0].resolve('saved')
    expect(pool.current.isRunning).toBe(false)
  })
})

describeInBothModes('a mount', (mode) => {
  test.each([
    ['a read', (task) => useAsync(task, [{ id: 1 }], { poll: () => 100, retry: 1 })],
    ['a read with inline data', (task) => useAsync(task, [], { initialData: [] })],
    ['an inspected read', (task) => useAsync(task, [], { inspect() {} })],
    ['a write', (task) => useAsyncCallback(task, { poll: 100 })],
    ['pages', (task) => useAsyncPages(task, [], { ...paging })],
  ])('of %s commits once', async (_, useHook) => {
    const commits = new Set()
    const task = createTestTask()
    mode.renderHook(() => {
      const { status, phase, data, isFetching, isLoading, matches } = useHook(task)
      const shown = [status, phase, data, isFetching, isLoading, matches('active')]
      useLayoutEffect(() => void commits.add(shown))
    })
    await settle()
    expect(commits.size).toBe(1)
  })
})

describe.skipIf(version.startsWith('18'))("React's log of changed props", () => {
  describeInBothModes('for a result', (mode) => {
    test('subscribes to nothing', async () => {
      const task = createTestTask()
      const onRender = vi.fn()
      const Child = ({ write }) => <button onClick={() => write.run()}>{write.data}</button>
      function Parent() {
        onRender()
        return <Child write={useAsyncCallback(task)} />
      }
      const button = mode.render(<Parent />).getByRole('button')
      measure.mockClear()
      act(() => button.click())
      await act(() => task.calls[0].resolve('saved'))
      expect([button.textContent, measure.mock.calls.join()]).toEqual(['saved', expect.stringContaining('Child')])

      onRender.mockClear()
      act(() => button.click())
      act(() => task.calls[1].progress(0.5))
      expect(onRender).not.toHaveBeenCalled()
      await act(() => task.calls[1].resolve('again'))
      expect(button.textContent).toBe('again')
    })
  })
})
