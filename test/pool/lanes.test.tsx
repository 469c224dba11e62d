import { act } from '@testing-library/react'
import { expect, test, vi } from 'vitest'
import { createRequest, requestMachine, useAsyncPool } from 'xstate-async-hooks'
import { withUndo } from 'xstate-async-hooks/recipes'
import { muteErrors } from '../adapters/muteErrors'
import { describeInBothModes } from '../support/modes'
import { setUpPool } from './setUp'

describeInBothModes("a pool's lanes", (mode) => {
  test('run side by side, each with its own state', async () => {
    const pool = setUpPool(mode)
    const error = new Error('full')
    const outcomes = pool.outcomes('a1', 'b1', 'c1')
    act(() => pool.callOf('c1').progress(0.5))
    await pool.finish('a1')
    await pool.fail('b1', error)
    expect(pool.statuses()).toEqual({ a: 'success', b: 'error', c: 'pending' })
    expect(pool.result.current.lanes.get('c').progress).toBe(0.5)
    await pool.finish('c1')
    expect(await outcomes).toEqual(['a1 done', error, 'c1 done'])
  })

  test('are numbered when there is no key', () => {
    const pool = setUpPool(mode, { key: undefined })
    pool.run('a', 'a')
    expect(pool.statuses()).toEqual({ 1: 'pending', 2: 'pending' })
  })

  test('queue their own calls', async () => {
    const pool = setUpPool(mode)
    pool.run('a1', 'a2', 'b1')
    expect([pool.started(), pool.counts()]).toEqual(['a1 b1', [2, 1]])
    await pool.finish('a1')
    expect([pool.started(), pool.counts()]).toEqual(['a1 b1 a2', [2, 0]])
  })

  test('debounce their own calls', async () => {
    const pool = setUpPool(mode, { debounce: 100 })
    pool.run('a1', 'b1', 'a2')
    await pool.advance(100)
    expect(pool.started()).toBe('b1 a2')
  })

  test('wait for a slot in order', async () => {
    const pool = setUpPool(mode, { limit: 2 })
    pool.run('a1', 'b1', 'c1', 'd1')
    expect([pool.started(), pool.counts()]).toEqual(['a1 b1', [2, 2]])
    expect(pool.result.current.lanes.get('c')).toMatchObject({ status: 'pending', phase: 'paused', attempt: 0 })
    expect(pool.result.current.matches('c', 'waitingForSlot')).toBe(true)
    expect(pool.result.current.actor.getSnapshot().value).toBe('full')
    await pool.fail('b1', new Error())
    expect(pool.started()).toBe('a1 b1 c1')
    for (const name of ['a1', 'c1', 'd1']) await pool.finish(name)
    expect([pool.counts(), pool.result.current.actor.getSnapshot().value]).toEqual([[0, 0], 'idle'])
  })

  test('cannot starve each other', async () => {
    const pool = setUpPool(mode, { limit: 1 })
    pool.run('a1', 'a2', 'b1')
    await pool.finish('a1')
    await pool.finish('b1')
    expect(pool.started()).toBe('a1 b1 a2')
  })

  test('keep their slot between attempts, and time out only once they have one', async () => {
    const pool = setUpPool(mode, { limit: 1, retry: 1, timeout: 100 })
    pool.run('a1', 'b1')
    await pool.advance(1199)
    expect(pool.started()).toBe('a1 a1')
    await pool.advance(1)
    expect([pool.started(), pool.statuses()]).toEqual(['a1 a1 b1', { a: 'error', b: 'pending' }])
  })

  test('keep their place when a waiting call is replaced', async () => {
    const pool = setUpPool(mode, { limit: 1, concurrency: 'restart' })
    pool.run('a1', 'b1', 'c1', 'b2')
    await pool.finish('a1')
    expect(pool.started()).toBe('a1 b2')
  })

  test('follow a changed limit, which aborts nothing', async () => {
    const pool = setUpPool(mode, { limit: 0 })
    pool.run('a1', 'b1', 'c1')
    expect(pool.started()).toBe('')
    pool.rerender({ limit: 2 })
    pool.rerender({ limit: 1 })
    await pool.finish('a1')
    expect([pool.started(), pool.callOf('b1').signal.aborted]).toEqual(['a1 b1', false])
  })

  test('are cancelled one by one', async () => {
    const pool = setUpPool(mode, { limit: 1 })
    const outcomes = pool.outcomes('a1', 'b1', 'c1')
    act(() => pool.result.current.cancel('unknown'))
    act(() => pool.result.current.cancel('b'))
    act(() => pool.result.current.cancel('a'))
    expect([pool.started(), pool.callOf('a1').signal.aborted]).toEqual(['a1 c1', true])
    await pool.finish('c1')
    expect(await outcomes).toEqual(['cancelled', 'cancelled', 'c1 done'])
  })

  test.each(['nothing', 'an event'])('are all cancelled by cancel with %s, which starts none', async (argument) => {
    const pool = setUpPool(mode, { limit: 1 })
    const outcomes = pool.outcomes('a1', 'a2', 'b1', 'c1')
    act(() => pool.result.current.cancel(argument === 'nothing' ? undefined : new Event('click')))
    expect(await outcomes).toEqual(Array(4).fill('cancelled'))
    expect([pool.started(), pool.counts()]).toEqual(['a1', [0, 0]])
  })

  test('go on reset, unless they have accepted calls', async () => {
    const pool = setUpPool(mode)
    pool.run('a1', 'b1', 'c1')
    await pool.finish('a1')
    await pool.fail('b1', new Error())
    act(() => pool.result.current.reset('a'))
    expect(pool.statuses()).toEqual({ b: 'error', c: 'pending' })
    act(() => pool.result.current.reset())
    await pool.finish('c1')
    expect(pool.statuses()).toEqual({ c: 'success' })
  })

  test('lose no call that a callback makes straight after a reset', async () => {
    const pool = setUpPool(mode, {
      onError() {
        pool.result.current.reset('a')
        pool.result.current.run('a2')
      },
    })
    pool.run('a1')
    await pool.fail('a1', new Error())
    await pool.finish('a2')
    expect(pool.result.current.lanes.get('a').data).toBe('a2 done')
  })

  test('show their layers while they wait, and take back only their own', async () => {
    const list = createRequest(() => [''], { initialData: [] })
    const pool = setUpPool(mode, {
      limit: 1,
      patches: (patch: any, name: string) => patch(list, (all: []) => [...all, name]),
    })
    pool.run('a1', 'b1', 'c1')
    expect(list.getState().data).toEqual(['a1', 'b1', 'c1'])
    act(() => pool.result.current.cancel('b'))
    await pool.fail('a1', new Error())
    await pool.finish('c1')
    expect(list.getState()).toMatchObject({ data: ['c1'], isOptimistic: false })
  })

  test('run an extended chart, and hold no slot in its states', async () => {
    const pool = setUpPool(mode, { limit: 1, machine: withUndo(requestMachine) })
    pool.run('a1', 'b1', 'c1')
    expect([pool.result.current.matches('a', 'undoable'), pool.counts()]).toEqual([true, [0, 0]])
    act(() => pool.result.current.send('a', { type: 'undo' }))
    await pool.advance(5000)
    expect([pool.started(), pool.counts()]).toEqual(['b1', [1, 1]])
  })

  test('ignore an event for a key that has no lane', () => {
    const pool = setUpPool(mode, { machine: withUndo(requestMachine) })
    pool.run('a1')
    act(() => pool.result.current.send('b', { type: 'undo' }))
    expect([[...pool.result.current.lanes.keys()], pool.result.current.matches('a', 'undoable')]).toEqual([['a'], true])
  })

  test('poll, each in a slot, until poll is switched off', async () => {
    const pool = setUpPool(mode, { limit: 1, poll: 100 })
    pool.run('a1', 'b1')
    await pool.finish('a1')
    await pool.advance(100)
    expect(pool.started()).toBe('a1 b1')
    await pool.finish('b1')
    await pool.finish('a1')
    expect(pool.environment.pendingTimers()).toBe(2)
    pool.rerender({ poll: false })
    expect(pool.environment.pendingTimers()).toBe(0)
  })

  test('are made even for a call whose key throws', () => {
    const reported = vi.spyOn(console, 'error').mockImplementation(() => {})
    const pool = setUpPool(mode, { key: (name: any) => name.a.b })
    pool.run('a1', 'a2')
    expect([pool.started(), reported.mock.calls.length]).toEqual(['a1 a2', 2])
  })

  test.each([
    [{ limit: -1 }, '"limit"'],
    [{ limit: NaN }, '"limit"'],
    [{ key: 'id' }, '"key"'],
    [{ retry: -1 }, '"retry"'],
  ])('refuse %o', (options: any, name) => {
    muteErrors()
    expect(() => mode.renderHook(() => useAsyncPool(() => 1, options))).toThrow(name)
  })
})
