import { expect, test, vi } from 'vitest'
import { createRequest, HttpError, requestMachine, TimeoutError } from 'xstate-async-hooks/core'
import { withJob } from 'xstate-async-hooks/recipes'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'

const isAccepted = (result: string) => result.startsWith('queued')

function start(options?: object, first: unknown = 'queued') {
  const [environment, check, task] = [createTestEnvironment(), createTestTask<string, [string]>(), vi.fn(() => first)]
  const machine = withJob(requestMachine, { isAccepted, check: check as never, ...options })
  const write = createRequest(task, { machine, environment, retry: 3, timeout: 10 })
  const outcome = write.runAsync().catch((error) => error)
  /** Waits for the next check. */
  const next = async () => (await environment.advance(1000), check.calls.at(-1)!)
  return { environment, check, task, write, outcome, next }
}

test('each check gets the last result, a second after it, and the first that is done is the data', async () => {
  const { environment, check, write, outcome, next } = start()
  await environment.advance(999)
  expect([write.matches('waitingForJob'), check.calls.length]).toEqual([true, 0])
  await environment.advance(1)
  expect(write.matches('checkingJob')).toBe(true)
  await check.calls[0].resolve('queued, half done')
  expect(write.getState()).toMatchObject({ data: undefined, extension: { job: 'queued, half done', jobChecks: 1 } })
  await (await next()).resolve('done')
  expect([await outcome, check.calls.map(({ args }) => args[0])]).toEqual(['done', ['queued', 'queued, half done']])
})

test('a result that is done needs no check', async () => {
  expect(await start({}, 'done').outcome).toBe('done')
})

test('a failed check counts, and past the limit the run times out, with the task sent once', async () => {
  const { check, task, outcome, next, environment } = start({ limit: 2 })
  await (await next()).reject(new HttpError(503))
  await (await next()).resolve('queued')
  expect(await outcome).toBeInstanceOf(TimeoutError)
  expect([check.calls[1].args, task.mock.calls.length, environment.pendingTimers()]).toEqual([['queued'], 1, 0])
})

test('the last check may still succeed, and the next run counts anew', async () => {
  const { write, outcome, next } = start({ limit: 1 })
  const second = write.runAsync()
  await (await next()).resolve('one')
  await (await next()).resolve('two')
  expect([await outcome, await second]).toEqual(['one', 'two'])
})

test('a check whose error is not transient ends the run', async () => {
  const { task, outcome, next } = start()
  const gone = { response: { status: 404 } }
  await (await next()).reject(gone)
  expect([await outcome, task.mock.calls.length]).toEqual([gone, 1])
})

test('a result that `isAccepted` throws on fails the run, from the task or from a check', async () => {
  expect(await start({}, null).outcome).toBeInstanceOf(TypeError)
  const { outcome, next } = start()
  await (await next()).resolve(null as never)
  expect(await outcome).toBeInstanceOf(TypeError)
})

test('cancel aborts the check', async () => {
  const { write, outcome, next } = start()
  const { signal } = await next()
  write.cancel()
  expect([signal.aborted, (await outcome).reason]).toEqual([true, 'cancelled'])
})
