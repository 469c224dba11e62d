import { expect, test, vi } from 'vitest'
import { createRead, createRequest, fetchData, HttpError, requestMachine } from 'xstate-async-hooks/core'
import { withConflict } from 'xstate-async-hooks/recipes'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { replyJson, startServer } from '../support/server'

const overwrite = ([text]: [string, number], failure: any): [string, number] => [text, failure.body.version]
const machine = withConflict(requestMachine, { overwrite })
const conflict = new HttpError({ status: 409, body: { version: 5 } })

test("overwrite sends the server's version, under another idempotency key", async () => {
  const server = await startServer((request) =>
    replyJson({ version: 5 }, request.headers['if-match'] === '5' ? 200 : 412)(request, 0),
  )
  const save = createRequest(
    ({ runId }, text: string, version: number) =>
      fetchData(server.url, { method: 'PUT', json: text, headers: { 'if-match': `${version}`, key: runId } }),
    { machine },
  )
  save.subscribe(() => save.matches('conflict') && save.send({ type: 'overwrite' }))
  expect(await save.runAsync('mine', 4)).toEqual({ version: 5 })
  expect(new Set(server.requests.map(({ headers }) => headers.key)).size).toBe(2)
})

test('the layer stays during a conflict, and discard takes it back and lets the next call go', async () => {
  const task = createTestTask<string, [string, number]>()
  const save = createRequest(task, { machine, initialData: '', optimistic: (data, text) => data + text })
  save.run('a', 1)
  save.run('b', 1)
  await task.calls[0].reject(conflict)
  expect(save.getState()).toMatchObject({ data: 'ab', lastError: conflict, phase: 'paused' })
  save.send({ type: 'discard' })
  expect([save.getState().data, task.calls[1].args]).toEqual(['b', ['b', 1]])
})

test('an overwrite that throws sends nothing', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  const task = createTestTask<string, [string, number]>()
  const save = createRequest(task, { machine })
  save.run('a', 1)
  await task.calls[0].reject(new HttpError(409))
  save.send({ type: 'overwrite' })
  expect([save.getState().error, task.calls.length]).toEqual([expect.any(TypeError), 1])
})

test('a read, a poll and any other failure take their usual course', async () => {
  const [environment, task] = [createTestEnvironment(), createTestTask()]
  const read = createRead(task, [], { machine })
  await task.calls[0].reject(conflict)
  const write = createRequest(task, { machine, environment, poll: 100 })
  write.run()
  await task.calls[1].reject(new HttpError(422))
  await environment.advance(100)
  await task.calls[2].reject(conflict)
  expect([read.getState().status, write.getState().phase]).toEqual(['error', 'scheduled'])
})

test('`when` says what a conflict is', async () => {
  const save = createRequest(() => Promise.reject('stale'), {
    machine: withConflict(requestMachine, { overwrite, when: (failure: unknown) => failure === 'stale' }),
  })
  save.run()
  await createTestEnvironment().advance()
  expect(save.matches('conflict')).toBe(true)
})
