import { act } from '@testing-library/react'
import { useAsyncPool } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import type { Mode } from '../support/modes'

/** A pool whose calls are named like `a1`: the letter is the lane. */
export function setUpPool({ renderHook }: Mode, options: any = {}) {
  const environment = createTestEnvironment()
  const task = createTestTask<string, [string]>()
  const view = renderHook(
    (changes: any) =>
      ({ ...useAsyncPool(task, { key: (name) => name[0], environment, ...options, ...changes }) }) as any,
    { initialProps: {} },
  )
  const callOf = (name: string) => task.calls.findLast(({ args }) => args[0] === name)!
  return {
    ...view,
    environment,
    task,
    callOf,
    run: (...names: string[]) => act(() => names.forEach((name) => view.result.current.run(name))),
    /** Each promise resolves with the result, the error, or the reason of a cancellation. */
    outcomes(...names: string[]) {
      let promises: Promise<unknown>[] = []
      act(() => {
        promises = names.map((name) => view.result.current.runAsync(name).catch((error: any) => error.reason ?? error))
      })
      return Promise.all(promises)
    },
    finish: (name: string) => act(() => callOf(name).resolve(`${name} done`)),
    fail: (name: string, error: unknown) => act(() => callOf(name).reject(error)),
    advance: (ms: number) => act(() => environment.advance(ms)),
    started: () => task.calls.map(({ args }) => args[0]).join(' '),
    statuses: () => Object.fromEntries([...view.result.current.lanes].map(([key, lane]: any) => [key, lane.status])),
    counts: () => [view.result.current.activeCount, view.result.current.queuedCount],
  }
}
