import { act, cleanup, renderHook } from '@testing-library/react'
import { afterEach, expect, test, vi } from 'vitest'
import { createRead, HttpError, requestMachine, useAsyncCallback, useAsyncPool } from 'xstate-async-hooks'
import { withConfirmation, withConflict, withJob, withTokenRefresh, withUndo } from 'xstate-async-hooks/recipes'
import { createTestEnvironment } from 'xstate-async-hooks/testing'

afterEach(cleanup)

const recipes: Record<string, (machine: any) => any> = {
  confirmation: withConfirmation,
  undo: withUndo,
  token: (machine) => withTokenRefresh(machine, { refresh() {} }),
  conflict: (machine) => withConflict(machine, { overwrite: () => ['new'] }),
  job: (machine) => withJob(machine, { isAccepted: (result) => result === 'queued', check: () => 'done' }),
}
const names = Object.keys(recipes)
const compose = (order: string[]) => order.reduce((machine, name) => recipes[name](machine), requestMachine)
// Each recipe is outermost once, and each pair comes in both orders.
const orders = names.map((_, index) => [...names.slice(index), ...names.slice(0, index)])

/** Meets a 401, then a conflict unless it overwrites, and then a job. */
const createTask = () =>
  vi.fn(async ({ attempt }, version: string) => {
    if (attempt === 1) throw new HttpError(401)
    if (version === 'old') throw new HttpError(409)
    return 'queued'
  })

test.each(orders)('a lane passes through all five, in the order %s, %s, %s, %s, %s', async (...order) => {
  const [environment, task, machine] = [createTestEnvironment(), createTask(), compose(order)]
  const { result } = renderHook(() => useAsyncPool(task, { machine, environment, limit: 1 }))
  act(() => result.current.run('old'))
  for (const type of ['confirm', 'sendNow', 'confirm', 'overwrite']) {
    act(() => result.current.send(1, { type } as never))
    await act(() => environment.advance())
  }
  await act(() => environment.advance(1000))
  expect(task.mock.calls.map(([, version]) => version)).toEqual(['old', 'old', 'new'])
  expect([result.current.lanes.get(1)?.data, result.current.activeCount]).toEqual(['done', 0])
})

test('a read is neither asked about nor held back', async () => {
  const environment = createTestEnvironment()
  const read = createRead(createTask(), ['new'], { machine: compose(names), environment })
  await environment.advance(1000)
  expect(read.getState().data).toBe('done')
})

test.each([
  ['confirmation', 'confirming', () => 'sent', { reason: 'unmounted' }],
  ['undo', 'undoable', () => 'sent', 'sent'],
  ['conflict', 'conflict', () => Promise.reject(new HttpError(409)), { status: 409 }],
  ['job', 'waitingForJob', () => 'queued', 'done'],
])('with %s, a call in %s and the one behind it settle after an unmount', async (name, state, task: any, outcome) => {
  const [environment, machine] = [createTestEnvironment(), compose([name])]
  const { result, unmount } = renderHook(() => useAsyncCallback(task, { machine, environment }))
  let outcomes: Promise<unknown>[] = []
  await act(async () => void (outcomes = [1, 2].map(() => result.current.runAsync().catch((error) => error))))
  expect(result.current.matches(state as never)).toBe(true)
  unmount()
  await environment.advance(10_000)
  expect(await Promise.all(outcomes)).toMatchObject([outcome, outcome])
  expect(environment.pendingTimers()).toBe(0)
})

test.each<[string, () => unknown]>([
  ['"options"', () => withUndo(requestMachine, 3000 as never)],
  ['"wait"', () => withUndo(requestMachine, { wait: -1 })],
  ['"refresh"', () => withTokenRefresh(requestMachine, (() => {}) as never)],
  ['"overwrite"', () => withConflict(requestMachine, undefined as never)],
  ['"check"', () => withJob(requestMachine, { isAccepted: () => true } as never)],
  ['"limit"', () => withJob(requestMachine, { isAccepted: () => true, check() {}, limit: NaN })],
])('a wrong %s is refused', (name, make) => {
  expect(make).toThrow(`${name} must be`)
})
