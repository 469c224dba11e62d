import { describe, expect, test, vi } from 'vitest'
import { createRead, createRequest, fetchData, HttpError, requestMachine } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask, recordStates } from 'xstate-async-hooks/testing'
import { withConfirmation, withTokenRefresh, withUndo } from 'xstate-async-hooks/recipes'
import { replyJson, startServer, type ReceivedRequest } from '../support/server'

const reasonOf = (promise: Promise<unknown>) => promise.catch((error) => error.reason)

describe('confirmation', () => {
  const machine = withConfirmation(requestMachine)

  test('the task is called only after confirm', async () => {
    const task = vi.fn((_, id: number) => `deleted ${id}`)
    const remove = createRequest(task, { machine })
    const states = recordStates(remove)
    const result = remove.runAsync(7)
    expect(remove.getState()).toMatchObject({ status: 'pending', phase: 'paused', runCount: 0 })
    expect(task).not.toHaveBeenCalled()
    remove.send({ type: 'confirm' })
    expect(await result).toBe('deleted 7')
    expect(states).toEqual(['idle', 'active.confirming', 'active.running', 'settled.success'])
  })

  test('decline cancels that call alone, and the next one is asked about', async () => {
    const onCancel = vi.fn()
    const remove = createRequest((_, id: number) => id, { machine, onCancel })
    const [first, second] = [reasonOf(remove.runAsync(1)), remove.runAsync(2)]
    remove.send({ type: 'decline' })
    expect(await first).toBe('cancelled')
    expect(remove.matches('confirming')).toBe(true)
    remove.send({ type: 'confirm' })
    expect(await second).toBe(2)
    expect(onCancel.mock.calls).toEqual([['cancelled', [1]]])
  })

  test('a retry is not asked about again', async () => {
    const environment = createTestEnvironment()
    const task = createTestTask()
    const remove = createRequest(task, { machine, environment, retry: 1 })
    remove.run()
    remove.send({ type: 'confirm' })
    await task.calls[0].reject(new Error('down'))
    await environment.advance(1000)
    expect(task.calls).toHaveLength(2)
  })

  test('a poll does not send a write that was declined', async () => {
    const environment = createTestEnvironment()
    const task = vi.fn((_, id: number) => id)
    const save = createRequest(task, { machine, environment, poll: 100 })
    save.run(1)
    save.send({ type: 'confirm' })
    save.run(2)
    save.send({ type: 'decline' })
    save.setData(3)
    await environment.advance(1000)
    expect(task.mock.calls.map(([, id]) => id)).toEqual([1])
  })

  test('a poll repeats a confirmed call unasked, but asks about one that ended with no answer', async () => {
    const environment = createTestEnvironment()
    const task = vi.fn((_, id: number) => id)
    const save = createRequest(task, { machine, environment, poll: 100 })
    save.run(1)
    save.send({ type: 'confirm' })
    await environment.advance(100)
    save.run(2)
    save.actor.send({ type: 'abandon', reason: 'cancelled' })
    save.setData(3)
    await environment.advance(1000)
    expect([task.mock.calls.map(([, id]) => id), save.matches('confirming')]).toEqual([[1, 1], true])
  })
})

describe('undo window', () => {
  function setUp() {
    const environment = createTestEnvironment()
    const list = createRequest(() => [''], { initialData: ['a', 'b'] })
    const task = createTestTask<void, [string]>()
    const remove = createRequest(task, {
      machine: withUndo(requestMachine),
      environment,
      patches: (patch, item) => patch(list, (items) => items.filter((other) => other !== item)),
    })
    return { environment, list, task, remove }
  }

  test('the change shows at once, and the write is sent after 5 s', async () => {
    const { environment, list, task, remove } = setUp()
    remove.run('a')
    expect(list.getState()).toMatchObject({ data: ['b'], isOptimistic: true })
    await environment.advance(4999)
    expect(task.calls).toHaveLength(0)
    await environment.advance(1)
    await task.calls[0].resolve()
    expect(list.getState()).toMatchObject({ data: ['b'], isOptimistic: false })
  })

  test('undo rolls the change back, and nothing is sent', async () => {
    const { environment, list, task, remove } = setUp()
    const reason = reasonOf(remove.runAsync('a'))
    await environment.advance(4999)
    remove.send({ type: 'undo' })
    expect(await reason).toBe('cancelled')
    expect(list.getState()).toMatchObject({ data: ['a', 'b'], isOptimistic: false })
    expect([remove.getState().status, environment.pendingTimers(), task.calls.length]).toEqual(['cancelled', 0, 0])
  })

  test('undo after the write was sent does nothing', async () => {
    const { task, remove } = setUp()
    remove.run('a')
    remove.send({ type: 'sendNow' })
    remove.send({ type: 'undo' })
    expect(task.calls[0].signal.aborted).toBe(false)
    expect(remove.getState().phase).toBe('running')
  })
})

describe('token refresh', () => {
  /** The server takes only the newest token, and leaves /slow for the test to answer. */
  async function setUp({ refreshStatus = 200, acceptsAny = true } = {}) {
    let valid = 1
    let token = 0
    const answer = (request: ReceivedRequest) => {
      const isValid = acceptsAny && request.headers.authorization === `Bearer ${valid}`
      replyJson(`${request.method} ${request.path}`, isValid ? 200 : 401)(request, 0)
    }
    const server = await startServer((request) => {
      if (request.path === '/token') replyJson(valid, refreshStatus)(request, 0)
      else if (request.path !== '/slow' || request.headers.authorization === `Bearer ${valid}`) answer(request)
    })
    const machine = withTokenRefresh(requestMachine, {
      refresh: async () => (token = await fetchData<number>(`${server.url}/token`, { method: 'POST' })),
    })
    const call = (path: string, method = 'GET') =>
      fetchData<string>(server.url + path, { method, headers: { authorization: `Bearer ${token}` } })
    const count = (path: string) => server.requests.filter((request) => request.path === path).length
    return { server, machine, call, count, answer, expire: () => valid++ }
  }

  test('reads and writes share one refresh, and go on', async () => {
    const { machine, call, count } = await setUp()
    const onError = vi.fn()
    const reads = ['/a', '/b', '/c'].map((path) => createRead(() => call(path), [], { machine, onError }))
    const write = createRequest(() => call('/d', 'POST'), { machine, onError })
    const states = recordStates(write)
    expect(await write.runAsync()).toBe('POST /d')
    await vi.waitFor(() => expect(reads.map((read) => read.getState().data)).toEqual(['GET /a', 'GET /b', 'GET /c']), {
      timeout: 4000,
    })
    expect(['/token', '/a', '/d'].map(count)).toEqual([1, 2, 2])
    expect(states).toEqual(['idle', 'active.running', 'active.refreshing', 'active.running', 'settled.success'])
    expect(onError).not.toHaveBeenCalled()
  })

  test('a 401 that arrives after the refresh causes no second one', async () => {
    const { server, machine, call, count, answer } = await setUp()
    const slow = createRequest(() => call('/slow'), { machine }).runAsync()
    const held = await server.received(0)
    await createRequest(() => call('/fast'), { machine }).runAsync()
    answer(held)
    expect(await slow).toBe('GET /slow')
    expect(count('/token')).toBe(1)
  })

  test('a token that expires again is refreshed again', async () => {
    const { machine, call, count, expire } = await setUp()
    const write = createRequest(() => call('/a', 'POST'), { machine })
    await write.runAsync()
    expire()
    await write.runAsync()
    expect(count('/token')).toBe(2)
  })

  test('a new token that is rejected too fails the run with the 401', async () => {
    const { machine, call, count } = await setUp({ acceptsAny: false })
    await expect(createRequest(() => call('/a'), { machine }).runAsync()).rejects.toMatchObject({ status: 401 })
    expect(['/token', '/a'].map(count)).toEqual([1, 2])
  })

  test('a refresh that fails ends the run with its error', async () => {
    const { machine, call, count } = await setUp({ refreshStatus: 403 })
    const write = createRequest(() => call('/a'), { machine, retry: 3 })
    await expect(write.runAsync()).rejects.toBeInstanceOf(HttpError)
    expect(write.getState()).toMatchObject({ status: 'error', error: { status: 403 }, lastError: { status: 403 } })
    expect(count('/a')).toBe(1)
  })

  test('all three compose, outermost first', async () => {
    const { machine, call } = await setUp()
    const environment = createTestEnvironment()
    const write = createRequest(() => call('/a', 'DELETE'), {
      machine: withConfirmation(withUndo(machine)),
      environment,
    })
    const states = recordStates(write)
    const result = write.runAsync()
    write.send({ type: 'confirm' })
    await environment.advance(5000)
    expect(await result).toBe('DELETE /a')
    expect(states.map((state) => state.split('.').at(-1)).join(' ')).toBe(
      'idle confirming undoable running refreshing running success',
    )
  })
})
