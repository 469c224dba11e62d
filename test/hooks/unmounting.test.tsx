import { act } from '@testing-library/react'
import { expect, test, vi } from 'vitest'
import { useAsync, useAsyncCallback } from 'xstate-async-hooks'
import { muteErrors } from '../adapters/muteErrors'
import { describeInBothModes } from '../support/modes'
import { mountHook, settle } from './harness'

const unmounted = { name: 'CancelledError', reason: 'unmounted' }

describeInBothModes('unmounting a read', (mode) => {
  const everything = { timeout: 9000, retry: 2, poll: 500, debounce: 50, loadingDelay: 10, minLoading: 700 }
  const mountRead = (options?) => mountHook(mode, (task, id) => useAsync(task, [id], options), 1)

  test('aborts the run by the next microtask, and rejects its promise without onError', async () => {
    const callbacks = { onError: vi.fn(), onCancel: vi.fn(), onSuccess: vi.fn() }
    const read = mountRead(callbacks)
    await settle()
    const outcome = read.current.reloadAsync().catch((error) => error)
    await read.unmount()
    expect(read.calls[1].signal.reason).toMatchObject(unmounted)
    expect(await outcome).toMatchObject(unmounted)
    await read.calls[1].resolve('late')
    expect(callbacks.onCancel.mock.calls.map(([reason]) => reason)).toEqual(['superseded', 'unmounted'])
    expect(callbacks.onError).not.toHaveBeenCalled()
    expect(callbacks.onSuccess).not.toHaveBeenCalled()
  })

  const waysTo = {
    running: () => {},
    backoff: (read) => read.calls[0].reject('down'),
    scheduled: (read) => read.calls[0].resolve('ok'),
    delayed: (read) => read.calls[0].resolve('ok').then(() => read.update(2)),
    paused: (read) => read.calls[0].resolve('ok').then(() => read.environment.setVisible(false)),
  }
  test.each(Object.keys(waysTo))('in phase %s leaves no timer or listener, and no request follows', async (phase) => {
    const read = mountRead({ ...everything, reloadOnFocus: true, reloadOnReconnect: true })
    const { environment } = read
    await environment.advance(20)
    await waysTo[phase](read)
    await settle()
    expect(read.current.phase).toBe(phase)
    await read.unmount()
    expect([environment.pendingTimers(), environment.listenerCount()]).toEqual([0, 0])
    environment.setVisible(true)
    environment.focus()
    await environment.advance(60_000)
    expect(read.calls).toHaveLength(1)
  })

  test('ends its stream and lets go of what it observes', async () => {
    const unsubscribe = vi.fn()
    const source = { subscribe: (observer) => (observer.next(1), { unsubscribe }) }
    const iterator = { next: () => new Promise(() => {}), return: vi.fn(async () => ({ done: true })) }
    const read = mountHook(mode, () => {
      useAsync(({ observe }) => observe(source), [])
      return useAsync(() => ({ [Symbol.asyncIterator]: () => iterator }), [])
    })
    await settle()
    await read.unmount()
    await settle()
    expect(unsubscribe).toHaveBeenCalledOnce()
    expect(iterator.return).toHaveBeenCalledOnce()
  })

  test('a later action starts nothing, and its promise rejects', async () => {
    const read = mountRead(everything)
    await read.calls[0].resolve('ok')
    await read.unmount()
    read.current.setData('local')
    await expect(read.current.reloadAsync()).rejects.toMatchObject(unmounted)
    await expect(read.current.runAsync(2)).rejects.toMatchObject(unmounted)
    expect([read.calls.length, read.environment.pendingTimers(), read.environment.listenerCount()]).toEqual([1, 0, 0])
  })
})

describeInBothModes('unmounting a write', (mode) => {
  const mountWrite = (options?) => mountHook(mode, (task) => useAsyncCallback(task, options))

  test('running, queued and debounced calls finish once, with their retries and callbacks', async () => {
    const onSuccess = vi.fn()
    const write = mountWrite({ debounce: 10, retry: 1, onSuccess })
    const outcomes = []
    for (const name of ['a', 'b', 'c']) {
      await write.environment.advance(10)
      outcomes.push(write.current.runAsync(name))
    }
    await write.unmount()
    await write.calls[0].reject('down')
    await write.environment.advance(1000)
    for (const index of [1, 2, 3]) await write.calls[index].resolve(index)
    expect(await Promise.all(outcomes)).toEqual([1, 2, 3])
    expect(write.calls.map(({ args }) => args[0])).toEqual(['a', 'a', 'b', 'c'])
    expect(onSuccess).toHaveBeenCalledTimes(3)
    expect([write.environment.pendingTimers(), write.environment.listenerCount()]).toEqual([0, 0])
  })

  test('a retry that waits for the network goes out when it is back', async () => {
    const write = mountWrite({ retry: 1 })
    write.current.run()
    await write.unmount()
    write.environment.setOnline(false)
    await write.calls[0].reject('offline')
    await write.environment.advance(60_000)
    expect(write.calls).toHaveLength(1)
    write.environment.setOnline(true)
    await write.calls[1].resolve('saved')
    expect(write.environment.listenerCount()).toBe(0)
  })

  test.each([false, true])('a call made afterwards runs too (called before: %s)', async (wasCalled) => {
    const write = mountWrite({ debounce: 10, poll: 100, loadingDelay: 5 })
    if (wasCalled) write.current.run('early')
    await write.environment.advance(10)
    await write.calls[0]?.resolve('done')
    await write.unmount()
    expect(write.environment.pendingTimers()).toBe(0)
    const outcome = write.current.runAsync('late')
    await write.environment.advance(10)
    await write.calls.at(-1).resolve('saved')
    expect(await outcome).toBe('saved')
    expect([write.environment.pendingTimers(), write.environment.listenerCount()]).toEqual([0, 0])
  })

  test('cancelOnUnmount cancels accepted calls, and refuses later ones', async () => {
    const write = mountWrite({ cancelOnUnmount: true })
    const outcomes = Promise.allSettled([write.current.runAsync(1), write.current.runAsync(2)])
    await write.unmount()
    expect(await outcomes).toMatchObject([{ reason: unmounted }, { reason: unmounted }])
    await expect(write.current.runAsync(3)).rejects.toMatchObject(unmounted)
    expect(write.calls).toMatchObject([{ signal: { aborted: true } }])
  })

  test('cancelOnUnmount refuses a later call to a write that was never called', async () => {
    const write = mountWrite({ cancelOnUnmount: true })
    await write.unmount()
    await expect(write.current.runAsync()).rejects.toMatchObject(unmounted)
    expect(write.calls).toHaveLength(0)
  })

  test('a failure that nobody can see any more is logged, unless onError or runAsync got it', async () => {
    const logged = muteErrors()
    const writes = [mountWrite(), mountWrite({ onError: () => {} }), mountWrite()]
    writes[0].current.run()
    writes[1].current.run()
    writes[2].current.runAsync().catch(() => {})
    for (const [index, write] of writes.entries()) {
      await write.unmount()
      await write.calls[0].reject(`failure ${index}`)
    }
    expect(logged.mock.calls).toEqual([[expect.any(String), 'failure 0']])
  })
})

describeInBothModes('a call after unmount', (mode) => {
  test('waits for a network that has gone down since', async () => {
    const write = mountHook(mode, (task) => useAsyncCallback(task, { waitForOnline: true }))
    act(() => write.current.run(1))
    await act(() => write.calls[0].resolve('saved'))
    await write.unmount()
    write.environment.setOnline(false)
    write.current.run(2)
    await settle()
    expect(write.calls).toHaveLength(1)
    write.environment.setOnline(true)
    await write.calls[1].resolve('saved')
    expect(write.environment.listenerCount()).toBe(0)
  })
})
