import { afterEach, beforeEach, expect, vi } from 'vitest'
import { createRead, createRequest, HttpError, isCancelled } from 'xstate-async-hooks/core'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'

const CALLBACKS = ['onStart', 'onSuccess', 'onError', 'onCancel', 'onSettled', 'onRetry']

let reports: unknown[] = []
let made: { request: { dispose(): void }; environment: ReturnType<typeof createTestEnvironment> }[] = []

beforeEach(() => {
  reports = []
  made = []
  vi.spyOn(console, 'error').mockImplementation((...parts) => void reports.push(parts.at(-1)))
})

// Every test also shows that nothing is reported unexpectedly, and that nothing outlives its request.
afterEach(() => {
  expect(reports, 'unexpected console.error').toEqual([])
  for (const { request } of made) request.dispose()
  for (const { environment } of made) {
    expect(environment.pendingTimers(), 'timers left').toBe(0)
    expect(environment.listenerCount(), 'listeners left').toBe(0)
  }
})

/** The errors given to `console.error` since the last call. */
export const takeReports = () => reports.splice(0)

function setUp(create: (task: any, options: any) => any, { task, log: isLogged, ...options }: any) {
  const environment: ReturnType<typeof createTestEnvironment> = options.environment ?? createTestEnvironment()
  const testTask = createTestTask<any, any[]>()
  const log: unknown[][] = []
  const logging = CALLBACKS.map((name) => [name, (...args: unknown[]) => log.push([name, ...args])])
  const request = create(task ?? testTask, { ...(isLogged && Object.fromEntries(logging)), ...options, environment })
  made.push({ request, environment })
  return {
    request,
    environment,
    log,
    calls: testTask.calls,
    advance: environment.advance,
    state: () => request.getState(),
    /** The first argument of each attempt so far. */
    sent: () => testTask.calls.map(({ args }) => args[0]),
  }
}

/** A write in virtual time. Beside its options: `task` replaces the scripted task, and `log` records the callbacks. */
export const write = (options: any = {}) => setUp(createRequest, options)

/** A read in the same way, with the args `[1]` unless `args` says otherwise. */
export const read = ({ args = [1], ...options }: any = {}) => setUp((task, all) => createRead(task, args, all), options)

/** A read whose first run has succeeded with `'first'`. */
export async function loadedRead(options: any = {}) {
  const rig = read(options)
  await rig.calls[0].resolve('first')
  rig.log.length = 0
  return rig
}

/** A write that has been called with `1`. */
export function startedWrite(options: any = {}) {
  const rig = write(options)
  rig.request.run(1)
  return rig
}

/** For behaviour that both kinds share: each has begun its first run, with the args `[1]`. */
export const bothKinds = [
  ['a read', read],
  ['a write', startedWrite],
] as const

/** How a promise ended, as a value that never rejects. */
export const outcomeOf = (promise: Promise<unknown>) =>
  promise.then(
    (data) => ({ data }),
    (error) => (isCancelled(error) ? { cancelled: error.reason } : { error }),
  )

export const boom = new Error('boom')

export function explode(): never {
  throw boom
}

export const httpError = (status: number, retryAfter?: number) =>
  new HttpError({ method: 'GET', url: '/', status, retryAfter })
