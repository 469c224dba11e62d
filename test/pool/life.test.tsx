import { act } from '@testing-library/react'
import { useEffect, useRef } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, requestMachine, useAsyncPool } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { withConfirmation } from 'xstate-async-hooks/recipes'
import { muteErrors } from '../adapters/muteErrors'
import { describeInBothModes } from '../support/modes'
import { setUpPool } from './setUp'

describeInBothModes('a pool in a component', (mode) => {
  test('finishes its accepted calls after unmount, and leaves nothing behind', async () => {
    const pool = setUpPool(mode, { limit: 1, poll: 100 })
    const outcomes = pool.outcomes('a1', 'b1')
    pool.unmount()
    await pool.advance(0)
    const late = pool.outcomes('c1')
    for (const name of ['a1', 'b1', 'c1']) await pool.finish(name)
    expect([await outcomes, await late]).toEqual([['a1 done', 'b1 done'], ['c1 done']])
    expect([pool.environment.pendingTimers(), pool.environment.listenerCount()]).toEqual([0, 0])
  })

  test('cancels all with cancelOnUnmount, and starts none', async () => {
    const pool = setUpPool(mode, { limit: 1 })
    const outcomes = pool.outcomes('a1', 'b1')
    pool.rerender({ cancelOnUnmount: true })
    pool.unmount()
    expect(await outcomes).toEqual(['unmounted', 'unmounted'])
    expect([await pool.outcomes('c1'), pool.started()]).toEqual([['unmounted'], 'a1'])
  })

  test('reports a failure that comes after unmount', async () => {
    const reported = vi.spyOn(console, 'error').mockImplementation(() => {})
    const pool = setUpPool(mode)
    pool.run('a1', 'b1')
    await pool.fail('a1', new Error('seen'))
    pool.unmount()
    await pool.fail('b1', new Error('unseen'))
    expect(reported.mock.calls.map(([, error]) => error.message)).toEqual(['unseen'])
  })

  test('sends a waiting call with the task of the moment it was made', () => {
    const sent: string[] = []
    const { result, rerender } = mode.renderHook(
      ({ record, limit }) => useAsyncPool(() => void sent.push(record), { limit }),
      { initialProps: { record: 'old', limit: 0 } },
    )
    const { run } = result.current
    act(run)
    rerender({ record: 'new', limit: 1 })
    act(run)
    expect([sent, result.current.run]).toEqual([['old', 'new'], run])
  })

  test("runs a call from a child's mount effect once", async () => {
    const task = vi.fn(async () => 'done')
    function Child({ run }: { run: () => void }) {
      const hasRun = useRef(false)
      useEffect(() => {
        if (!hasRun.current) run()
        hasRun.current = true
      }, [run])
      return null
    }
    function Parent() {
      const { run, lanes } = useAsyncPool(task)
      return [<Child key="child" run={run} />, lanes.get(1)?.status]
    }
    await mode.render(<Parent />).findByText('success')
    expect(task).toHaveBeenCalledTimes(1)
  })

  test('renders only for the fields that it reads', () => {
    const task = createTestTask()
    const onRender = vi.fn()
    const { result } = mode.renderHook(() => {
      const pool = useAsyncPool(task)
      onRender(pool.activeCount)
      return pool
    })
    act(() => result.current.run())
    expect(onRender).toHaveBeenLastCalledWith(1)
    onRender.mockClear()
    act(() => task.calls[0].progress(0.5))
    expect(onRender).not.toHaveBeenCalled()
    expect(result.current.lanes.get(1)!.progress).toBe(0.5)
  })

  test('renders when the answer of matches changes', () => {
    const machine = withConfirmation(requestMachine)
    const { result } = mode.renderHook(() => {
      const { run, send, matches } = useAsyncPool(() => 1, { machine, limit: 0 })
      return { run, send, isAsking: matches(1, 'confirming') }
    })
    act(() => result.current.run())
    expect(result.current.isAsking).toBe(true)
    act(() => result.current.send(1, { type: 'confirm' }))
    expect(result.current.isAsking).toBe(false)
  })

  test('never changes the lanes that an earlier render got', async () => {
    const pool = setUpPool(mode)
    pool.run('a1')
    const { lanes } = pool.result.current
    await pool.finish('a1')
    pool.run('b1')
    expect([lanes.size, lanes.get('a').status, [...lanes.keys()]]).toEqual([1, 'pending', ['a']])
  })

  test('has its state up to date in callbacks', () => {
    const seen: unknown[] = []
    const { result } = mode.renderHook(() =>
      useAsyncPool(() => 'done', {
        onSuccess: () => seen.push(result.current.lanes.get(1)!.data, result.current.activeCount),
      }),
    ) as any
    act(() => result.current.run())
    expect(seen).toEqual(['done', 0])
  })

  test("throws a lane's error with throwOnError", () => {
    muteErrors()
    const fail = () => {
      throw new Error('lane failed')
    }
    const { result } = mode.renderHook(() => useAsyncPool(fail, { throwOnError: true }))
    expect(() => act(() => result.current.run())).toThrow('lane failed')
  })

  test("takes a provider's defaults, clock and inspector, with one root actor", async () => {
    const environment = createTestEnvironment()
    const task = createTestTask()
    const actors: any[] = []
    const inspect = (event: any) => event.type === '@xstate.actor' && actors.push(event)
    const { result } = mode.renderHook(() => useAsyncPool(task, { label: 'upload' }), {
      wrapper: (props) => <AsyncProvider {...{ ...props, environment, inspect }} defaults={{ writes: { retry: 1 } }} />,
    })
    act(() => result.current.run())
    await act(() => task.calls[0].reject(new Error()))
    await act(() => environment.advance(1000))
    expect(task.calls).toHaveLength(2)
    const { sessionId } = result.current.actor
    expect(actors.map(({ actorRef, rootId }) => [actorRef.id, rootId])).toEqual([
      ['upload', sessionId],
      ['upload 1', sessionId],
    ])
  })
})

test('a pool renders on the server', () => {
  const Uploads = () => useAsyncPool(() => 1).lanes.size
  expect(renderToString(<Uploads />)).toBe('0')
})
