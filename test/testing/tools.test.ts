import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createRead, createRequest } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask, recordStates } from 'xstate-async-hooks/testing'

describe('createTestEnvironment', () => {
  test('fires timers by time, then by age, each at its own moment', async () => {
    const { setTimeout, clearTimeout, advance, now, pendingTimers } = createTestEnvironment({ now: 1000 })
    const fired: string[] = []
    const set = (name: string, ms: number) => setTimeout(() => fired.push(`${name} ${now()}`), ms)
    Object.entries({ c: 30, a: 10, b: 10, late: 51 }).forEach(([name, ms]) => set(name, ms))
    clearTimeout(set('cleared', 20))
    await advance(50)
    expect([fired, now(), pendingTimers()]).toEqual([['a 1010', 'b 1010', 'c 1030'], 1050, 1])
  })

  test.each(['with', 'without'])('lets chains of promises settle between timers, %s MessageChannel', async (has) => {
    if (has === 'without') vi.stubGlobal('MessageChannel', undefined)
    onTestFinished(() => void vi.unstubAllGlobals())
    const environment = createTestEnvironment()
    const times: number[] = []
    async function task() {
      times.push(environment.now())
      for (let turn = 0; turn < 50; turn++) await null
      throw new Error('down')
    }
    createRead(task, [], { retry: 3, environment })
    await environment.advance(60_000)
    expect(times).toEqual([0, 1000, 3000, 7000])
  })

  test('gives its random source to jitter', async () => {
    const environment = createTestEnvironment({ random: () => 0 })
    const read = createRead(() => Promise.reject(), [], { retry: 1, environment })
    await environment.advance()
    expect(read.getState().nextRunAt).toBe(500)
  })

  test('tells listeners of real changes only', () => {
    const { subscribe, setOnline, setVisible, focus, isOnline, isVisible, listenerCount } = createTestEnvironment()
    const heard: string[] = []
    const unsubscribe = subscribe((event) => heard.push(event))
    for (const set of [setOnline, setVisible]) [true, false, false, true, false].forEach((value) => set(value))
    focus()
    expect(heard).toEqual(['offline', 'online', 'offline', 'hidden', 'visible', 'hidden', 'focus'])
    expect([isOnline(), isVisible(), listenerCount()]).toEqual([false, false, 1])
    unsubscribe()
    expect(listenerCount()).toBe(0)
  })

  test.each([-1, NaN, Infinity, '5'])('refuses to advance by %s', async (ms) => {
    await expect(createTestEnvironment().advance(ms as number)).rejects.toThrow('"ms"')
  })

  test('ends timers that set each other for ever', async () => {
    // Microtasks are the quicker way through 100,000 turns.
    vi.stubGlobal('MessageChannel', undefined)
    onTestFinished(() => void vi.unstubAllGlobals())
    const { setTimeout, advance } = createTestEnvironment()
    const again = () => setTimeout(again, 0)
    again()
    await expect(advance(1)).rejects.toThrow('no time passes')
  }, 60_000)
})

test('a test task records each attempt, and the state has changed once it is settled', async () => {
  const task = createTestTask()
  const request = createRequest(task, { concurrency: 'restart' })
  request.run('a')
  request.run('b', 2)
  expect(task.calls).toMatchObject([
    { args: ['a'], attempt: 1, signal: { aborted: true } },
    { args: ['b', 2], attempt: 1, signal: { aborted: false } },
  ])
  await task.calls[1].reject('down')
  expect(request.getState().error).toBe('down')
})

test('recordStates takes a request or its actor, and skips changes that stay in one state', async () => {
  const task = createTestTask()
  const request = createRequest(task)
  const records = [recordStates(request), recordStates(request.actor)]
  request.run()
  task.calls[0].progress(0.5)
  await task.calls[0].resolve('done')
  expect(records).toEqual(Array(2).fill(['idle', 'active.running', 'settled.success']))
})

test("a test task works under the runner's own fake timers", async () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const task = createTestTask()
  createRead(task, [], { retry: { jitter: false } })
  await task.calls[0].reject(new Error('down'))
  await vi.advanceTimersByTimeAsync(999)
  expect(task.calls).toHaveLength(1)
  await vi.advanceTimersByTimeAsync(1)
  expect(task.calls).toHaveLength(2)
})
