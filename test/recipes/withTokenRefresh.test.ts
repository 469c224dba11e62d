import { expect, test, vi } from 'vitest'
import { createRead, createRequest, HttpError, requestMachine } from 'xstate-async-hooks/core'
import { withTokenRefresh, withUndo } from 'xstate-async-hooks/recipes'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'

const expired = new HttpError(401)
const denied = new Error('signed out')

function setUp(options?: object) {
  const [renewal, task] = [createTestTask(), createTestTask()]
  const refresh = () => renewal({} as never)
  const machine = withTokenRefresh(requestMachine, { refresh, ...options })
  const start = (chart: any = machine) => {
    const write = createRequest(task, { machine: chart, onError() {} })
    write.run()
    return write
  }
  return { renewal, task, refresh, machine, start }
}

test.each([{ status: 401 }, { statusCode: 401 }, { response: { status: 401 } }])('%j is a 401', async (error) => {
  const { task, start } = setUp()
  const write = start()
  await task.calls[0].reject(error)
  expect(write.matches('refreshing')).toBe(true)
})

test('`when` replaces the test for a 401', async () => {
  const { task, start } = setUp({ when: (failure) => failure === 'stale' })
  const writes = [start(), start()]
  await task.calls[0].reject('stale')
  await task.calls[1].reject(expired)
  expect(writes.map((write) => write.getState().status)).toEqual(['pending', 'error'])
})

test('a refresh may be synchronous, and one that throws is tried again by the next run', async () => {
  const refresh = vi.fn().mockImplementationOnce(() => {
    throw denied
  })
  const write = createRequest(({ attempt }) => (attempt > 1 ? 'saved' : Promise.reject(expired)), {
    machine: withTokenRefresh(requestMachine, { refresh }),
  })
  await expect(write.runAsync()).rejects.toBe(denied)
  expect(await write.runAsync()).toBe('saved')
})

test('a late 401 shares the failure of the refresh that it missed', async () => {
  const { task, renewal, start } = setUp()
  const writes = [start(), start()]
  await task.calls[0].reject(expired)
  await renewal.calls[0].reject(denied)
  await task.calls[1].reject(expired)
  expect([writes.map((write) => write.getState().error), renewal.calls.length]).toEqual([[denied, denied], 1])
})

test('an attempt made during a refresh causes no second one', async () => {
  const { task, renewal, start } = setUp()
  start()
  await task.calls[0].reject(expired)
  start()
  await renewal.calls[0].resolve(undefined)
  await task.calls[1].reject(expired)
  expect([task.calls.length, renewal.calls.length]).toEqual([4, 1])
})

test('cancelling the run that began a refresh leaves it to the others', async () => {
  const { task, renewal, start } = setUp()
  const [first, second] = [start(), start()]
  await task.calls[0].reject(expired)
  await task.calls[1].reject(expired)
  first.cancel()
  await renewal.calls[0].resolve(undefined)
  await task.calls[2].resolve('saved')
  expect([first.getState().status, second.getState().data, task.calls.length]).toEqual(['cancelled', 'saved', 3])
})

test('two charts with one function share a refresh', async () => {
  const { task, renewal, refresh, start } = setUp()
  start()
  start(withTokenRefresh(withUndo(requestMachine), { refresh })).send({ type: 'sendNow' } as never)
  await task.calls[0].reject(expired)
  await task.calls[1].reject(expired)
  expect(renewal.calls).toHaveLength(1)
})

test('each queued call and each poll may refresh once', async () => {
  const [environment, refresh] = [createTestEnvironment(), vi.fn()]
  const options = { machine: withTokenRefresh(requestMachine, { refresh }), environment, onError() {} }
  const task = () => Promise.reject(expired)
  const write = createRequest(task, options)
  await Promise.allSettled([write.runAsync(), write.runAsync()])
  expect(refresh).toHaveBeenCalledTimes(2)
  createRead(task, [], { ...options, poll: 100 })
  await environment.advance(250)
  expect(refresh).toHaveBeenCalledTimes(5)
})
