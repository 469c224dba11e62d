import { expect, test } from 'vitest'
import { createRequest } from 'xstate-async-hooks/core'
import { Recorder } from '../../visualizer/devtools/recording/Recorder'
import { watch } from './watch'

test('with no condition set, a plain return value still settles before `run` returns', () => {
  const request = createRequest(() => 1, { inspect: new Recorder() })
  request.run()
  expect(request.getState().data).toBe(1)
})

test('a held attempt that is cancelled leaves the list, and its task is never called', async () => {
  const { network, request, task, environment } = watch('write')
  network.setHolding(true)
  request.run()
  expect(network.held.size).toBe(1)
  request.cancel()
  expect(network.held.size).toBe(0)
  network.setHolding(false)
  await environment.advance(0)
  expect(task.calls).toHaveLength(0)
})

test('latency puts off the task by the clock of the request, and leaves no timer when cancelled', async () => {
  const { network, request, task, environment } = watch('write')
  network.setLatency(500)
  request.run()
  await environment.advance(499)
  expect(task.calls).toHaveLength(0)
  await environment.advance(1)
  expect(task.calls).toHaveLength(1)

  request.cancel()
  request.run()
  await environment.advance(100)
  request.cancel()
  expect(environment.pendingTimers()).toBe(0)
})

test('the next attempt of the chosen actor fails, and no other', async () => {
  const { network, record, request, task, environment, recorder } = watch('write', { retry: 1 })
  network.setFailing(record, true)
  expect(watch('read', {}, recorder).task.calls).toHaveLength(1)
  request.run()
  expect(request.getState()).toMatchObject({
    phase: 'backoff',
    lastError: { message: 'The devtools failed this attempt.' },
  })
  await environment.advance(1000)
  expect(task.calls).toHaveLength(1)
})

test('an attempt that is cancelled while held does not use up the failure', async () => {
  const { network, record, request, environment } = watch('write')
  network.setHolding(true)
  network.setFailing(record, true)
  request.run()
  request.cancel()
  await environment.advance(0)
  expect(network.willFail(record)).toBe(true)
})

test('offline reaches an actor that comes later, and holds whatever the real network says', async () => {
  const recorder = new Recorder()
  recorder.network.setOffline(true)
  const { request, task, environment } = watch('read', { retry: 3 }, recorder)
  await environment.advance(1000)
  expect(request.getState()).toMatchObject({ phase: 'paused', attempt: 1, lastError: expect.any(TypeError) })

  environment.setOnline(false)
  environment.setOnline(true)
  await environment.advance(60_000)
  expect(request.getState().phase).toBe('paused')
  expect(task.calls).toHaveLength(0)

  recorder.network.setOffline(false)
  expect(task.calls).toHaveLength(1)
})

test('switching offline off does not claim a network that is really down', async () => {
  const { network, request, task, environment } = watch('read', { retry: 3 })
  environment.setOnline(false)
  task.calls[0]!.reject(new Error('down'))
  network.setOffline(true)
  await environment.advance(1000)
  network.setOffline(false)
  expect(request.getState().phase).toBe('paused')
})
