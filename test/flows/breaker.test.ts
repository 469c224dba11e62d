import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { describe, expect, test, vi } from 'vitest'
import { createActor } from 'xstate'
import {
  breakerMachine,
  CancelledError,
  CircuitOpenError,
  createCircuitBreaker,
  createRead,
  createRequest,
  fetchData,
} from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask, recordStates } from 'xstate-async-hooks/testing'
import { reply, replyJson, startServer } from '../support/server'
import { createFeed, disposed, failure, settle } from './fixtures'

function setUp(options: object = { threshold: 2, cooldown: 1000 }) {
  const environment = createTestEnvironment()
  const breaker = createCircuitBreaker({ ...options, environment })
  const task = createTestTask()
  /** Starts a call site of its own. */
  const start = (own: object = {}) => disposed(createRead(task, [], { breaker, environment, ...own }))
  const last = () => task.calls.at(-1)!
  async function fail(times: number, error: unknown = failure) {
    for (let count = 0; count < times; count++) {
      start()
      await last().reject(error)
    }
  }
  return { environment, breaker, task, start, last, fail, state: () => breaker.actor.getSnapshot().value }
}

describe('a closed breaker', () => {
  test('opens after five failures, for 30 s, by default', async () => {
    const { fail, state, start } = setUp({})
    await fail(4)
    expect(state()).toBe('closed')
    await fail(1)
    expect(start().getState().error).toMatchObject({ name: 'CircuitOpenError', retryAfter: 30_000 })
  })

  test('counts only failures in a row', async () => {
    const { fail, start, last, state } = setUp()
    await fail(1)
    start()
    await last().resolve(1)
    await fail(1)
    expect(state()).toBe('closed')
  })

  test('counts each attempt of a run, timeouts too', async () => {
    const { start, last, state, environment } = setUp()
    start({ timeout: 10, retry: { delay: 5 } })
    await last().reject(undefined)
    await environment.advance(15)
    expect(state()).toBe('open')
  })

  test.each([
    ['a 404', Object.assign(new Error(), { name: 'HttpError', status: 404 })],
    ['broken JSON', Object.assign(new Error(), { name: 'ParseError' })],
    ['a cancelled call inside the task', new CancelledError('cancelled')],
    ["the abort of the app's own signal", AbortSignal.abort().reason],
  ])('neither counts nor forgives for %s', async (_, error) => {
    const { fail, state } = setUp()
    await fail(1)
    await fail(3, error)
    expect(state()).toBe('closed')
    await fail(1)
    expect(state()).toBe('open')
  })

  test('does not count a cancelled attempt, whatever it does later', async () => {
    const { start, last, state } = setUp({ threshold: 1 })
    start().cancel()
    await last().reject(failure)
    expect(state()).toBe('closed')
  })
})

describe('an open breaker', () => {
  test('fails attempts without calling the task', async () => {
    const { fail, start, task, environment } = setUp()
    await fail(2)
    await environment.advance(300)
    const onStart = vi.fn()
    const { error, runCount } = start({ onStart }).getState()
    expect(error).toBeInstanceOf(CircuitOpenError)
    expect([(error as CircuitOpenError).retryAfter, runCount, task.calls.length]).toEqual([700, 0, 2])
    expect(onStart).not.toHaveBeenCalled()
  })

  test('ignores attempts that began before it opened', async () => {
    const { fail, start, task, state, environment } = setUp()
    for (let count = 0; count < 4; count++) start()
    await fail(2)
    await environment.advance(500)
    await task.calls[0]!.resolve(1)
    await task.calls[1]!.reject(failure)
    await environment.advance(500)
    expect(state()).toEqual({ halfOpen: 'ready' })
    start()
    await task.calls[2]!.resolve(1)
    await task.calls[3]!.reject(failure)
    expect(state()).toEqual({ halfOpen: 'probing' })
  })

  test.each([{ retry: { delay: 10 } }, { poll: 10 }])('makes %o wait for the end of the cooldown', async (options) => {
    const { fail, start, task, environment } = setUp()
    await fail(2)
    expect(start(options).getState().nextRunAt).toBe(1000)
    await environment.advance(1000)
    expect(task.calls).toHaveLength(3)
  })

  test('lets a probe through on time, even if its own timer is late', async () => {
    let now = 0
    const breaker = createCircuitBreaker({
      threshold: 1,
      environment: { now: () => now, setTimeout: () => 1, clearTimeout() {} },
    })
    const write = disposed(createRequest((_, isUp: boolean) => isUp || Promise.reject(failure), { breaker }))
    await expect(write.runAsync(false)).rejects.toBe(failure)
    now = 30_000
    await expect(write.runAsync(true)).resolves.toBe(true)
    expect(breaker.actor.getSnapshot().value).toBe('closed')
  })

  test.each([2 ** 31, Infinity])('stays open through a cooldown of %d ms', async (cooldown) => {
    const { fail, state, environment } = setUp({ threshold: 1, cooldown })
    await fail(1)
    await environment.advance(2 ** 31 - 1)
    expect(state()).toBe('open')
  })

  test('does not keep Node running', async () => {
    const script = `
      const { createCircuitBreaker, createRead } = require('xstate-async-hooks/core')
      const breaker = createCircuitBreaker({ threshold: 1, cooldown: 3_600_000 })
      createRead(() => Promise.reject(new Error()), [], { breaker })
      process.on('exit', () => console.log(breaker.actor.getSnapshot().value))`
    const { stdout } = await promisify(execFile)(process.execPath, ['--import', 'tsx', '-e', script], {
      timeout: 50_000,
    })
    expect(stdout.trim()).toBe('open')
  }, 60_000)
})

describe('a half-open breaker', () => {
  async function halfOpen() {
    const fixture = setUp()
    await fixture.fail(2)
    await fixture.environment.advance(1000)
    return fixture
  }

  test('lets one probe through, and closes on its success', async () => {
    const { start, last, task, breaker, fail, environment } = await halfOpen()
    const states = recordStates(breaker)
    start()
    expect(start().getState().error).toMatchObject({ name: 'CircuitOpenError', retryAfter: 0 })
    expect(task.calls).toHaveLength(3)
    await last().resolve(1)
    await fail(1)
    expect(states).toEqual(['halfOpen.ready', 'halfOpen.probing', 'closed'])
    expect(environment.pendingTimers()).toBe(0)
  })

  test('opens for a whole cooldown if the probe fails', async () => {
    const { start, fail } = await halfOpen()
    await fail(1)
    expect(start().getState().error).toMatchObject({ retryAfter: 1000 })
  })

  test('takes another probe if the first is cancelled or proves nothing', async () => {
    const { start, fail, state, task } = await halfOpen()
    start().dispose()
    await fail(1, Object.assign(new Error(), { name: 'HttpError', status: 404 }))
    expect([state(), task.calls.length]).toEqual([{ halfOpen: 'ready' }, 4])
  })

  test('lets only one through when its own listener starts several', async () => {
    const { start, fail, task, breaker, environment } = setUp()
    await fail(2)
    const reads = [start(), start()]
    breaker.actor.subscribe(
      (snapshot) => snapshot.matches({ halfOpen: 'ready' }) && reads.forEach((read) => read.reload()),
    )
    await environment.advance(1000)
    expect(task.calls).toHaveLength(3)
  })

  test("closes on a stream's first value, and counts its later failure but not its later values", async () => {
    const { breaker, state, fail } = await halfOpen()
    const feed = createFeed()
    disposed(createRead(feed.task, [], { breaker }))
    await feed.send(1)
    expect(state()).toBe('closed')
    await fail(1)
    await feed.send(2)
    feed.sinks[0]!.error(failure)
    await settle()
    expect(state()).toBe('open')
  })
})

test('a breaker spares a real server that is down, and finds it again', async () => {
  const server = await startServer(reply(503), reply(503), replyJson('up'))
  const { breaker, environment } = setUp()
  const get = disposed(createRequest(() => fetchData(server.url), { breaker }))
  const outcomes = []
  for (let count = 0; count < 4; count++) outcomes.push(await get.runAsync().catch((error) => error.name))
  expect(outcomes).toEqual(['HttpError', 'HttpError', 'CircuitOpenError', 'CircuitOpenError'])
  await environment.advance(1000)
  expect([await get.runAsync(), server.requests.length]).toEqual(['up', 3])
})

test.each([{ threshold: -1 }, { threshold: '3' }, { cooldown: NaN }])('%o is refused by name', (options) => {
  expect(() => createCircuitBreaker(options as never)).toThrow(`"${Object.keys(options)[0]}" must be`)
})

test('breakerMachine runs on plain XState', async () => {
  const clock = createTestEnvironment()
  const actor = createActor(breakerMachine, { input: { threshold: 1, cooldown: 5 }, clock }).start()
  const states = recordStates(actor)
  actor.send({ type: 'attempt.fail' })
  await clock.advance(5)
  actor.send({ type: 'probe.start' })
  actor.send({ type: 'attempt.succeed' })
  expect(states).toEqual(['closed', 'open', 'halfOpen.ready', 'halfOpen.probing', 'closed'])
})

test('a probe that starts inside the onStart of another call is the only one', async () => {
  const { fail, start, task, environment } = setUp()
  await fail(2)
  await environment.advance(1000)
  const outer = start({ onStart: () => void start() })
  expect(task.calls).toHaveLength(3)
  expect(outer.getState().error).toBeInstanceOf(CircuitOpenError)
})

test('breakerMachine tells the time of its probe by the host clock, unless it is given one', () => {
  vi.spyOn(Date, 'now').mockReturnValue(1000)
  const actor = createActor(breakerMachine, { input: { threshold: 1, cooldown: 5 }, clock: createTestEnvironment() })
  actor.start().send({ type: 'attempt.fail' })
  expect(actor.getSnapshot().context.probeAt).toBe(1005)
})

test.each(['threshold', 'cooldown'])('breakerMachine names a wrong %s', (name) => {
  const { error } = createActor(breakerMachine, { input: { [name]: -1 } }).getSnapshot()
  expect(error).toMatchObject({ name: 'TypeError', message: expect.stringContaining(`"${name}"`) })
})
