import { act, cleanup, renderHook } from '@testing-library/react'
import fc from 'fast-check'
import { afterEach, expect, test } from 'vitest'
import { useAsyncPool } from 'xstate-async-hooks'
import { VersionedMap } from '../../src/policies/VersionedMap'
import { setUpPool } from './setUp'

afterEach(cleanup)

test('10,000 waiting calls drain in order, and all but the 1,000 newest lanes are stopped', async () => {
  const order: number[] = []
  const actors: any[] = []
  const inspect = (event: any) => event.type === '@xstate.actor' && actors.push(event.actorRef)
  const { result, rerender } = renderHook(
    (limit) => useAsyncPool((_, n: number) => order.push(n), { limit, inspect }),
    {
      initialProps: 0,
    },
  )
  const numbers = Array.from({ length: 10_000 }, (_, index) => index + 1)
  act(() => numbers.forEach((n) => result.current.run(n)))
  expect(result.current.queuedCount).toBe(10_000)
  await act(async () => rerender(1))
  expect(order).toEqual(numbers)
  expect([...result.current.lanes.keys()]).toEqual(numbers.slice(-1000))
  expect(actors.filter((actor) => actor.getSnapshot().status === 'active')).toHaveLength(1 + 1000)
}, 120_000)

test('whatever happens, the limit holds, no slot idles while a lane waits, and every call settles', async () => {
  const lane = fc.constantFrom('a', 'b', 'c', 'd')
  const verb = fc.constantFrom('run', 'run', 'run', 'cancel', 'reset', 'finish', 'fail')
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 3 }),
    fc.constantFrom('queue', 'restart', 'queueLatest', 'drop'),
    fc.array(fc.tuple(verb, lane), { maxLength: 30, size: 'max' }),
    fc.array(fc.tuple(fc.constantFrom('run', 'cancel', 'reset'), lane), { maxLength: 12 }),
    async (limit, concurrency, steps, fromCallbacks) => {
      const promises: Promise<unknown>[] = []
      let settledCount = 0
      const perform = ([action, key]: [string, string]) => {
        if (action !== 'run') return pool.result.current[action](key)
        promises.push(
          pool.result.current
            .runAsync(key)
            .catch(() => {})
            .then(() => settledCount++),
        )
      }
      const onEnd = () => fromCallbacks.splice(0, 3).forEach(perform)
      const pool = setUpPool({ renderHook } as any, { limit, concurrency, onSettled: onEnd, onCancel: onEnd })
      const ended = new Set()
      const live = () => pool.task.calls.filter((call) => !call.signal.aborted && !ended.has(call))
      const end = async (call: any, how: string) => {
        ended.add(call)
        await act(() => call[how]('outcome'))
      }
      for (const [action, key] of steps) {
        const call = live().find(({ args }) => args[0] === key)
        if (action !== 'finish' && action !== 'fail') await act(async () => void perform([action, key]))
        else if (call) await end(call, action === 'finish' ? 'resolve' : 'reject')
        const busy = [...pool.result.current.lanes.values()].filter((state) => state.isFetching).length
        expect([live().length, pool.counts()[0]]).toEqual(Array(2).fill(Math.min(limit, busy)))
      }
      while (live().length) await end(live()[0], 'resolve')
      expect([settledCount, pool.counts()]).toEqual([promises.length, [0, 0]])
      expect(pool.result.current.actor.getSnapshot().value).toBe('idle')
      pool.unmount()
    },
  )
  await fc.assert(property, { seed: 4, numRuns: 150 })
}, 120_000)

test('each snapshot of a versioned map equals a copy taken at that moment', () => {
  const change = fc.tuple(fc.nat(6), fc.option(fc.record({ n: fc.nat() }), { nil: undefined }))
  const property = fc.property(fc.array(change, { maxLength: 120, size: 'max' }), (changes) => {
    const versioned = new VersionedMap<number, object>()
    const plain = new Map<number, object>()
    const pairs = changes.map(([key, value]) => {
      versioned.set(key, value)
      if (value) plain.set(key, value)
      else plain.delete(key)
      return [versioned.snapshot(), new Map(plain)]
    })
    const view = (map: ReadonlyMap<number, object>) => {
      const visited: unknown[] = [map.size, map.get(3), map.has(4)]
      map.forEach((value, key) => visited.push(key, value))
      return [visited, [...map], [...map.keys()], [...map.values()]]
    }
    for (const [snapshot, copy] of pairs) expect(view(snapshot)).toEqual(view(copy))
  })
  fc.assert(property, { seed: 4, numRuns: 40 })
})
