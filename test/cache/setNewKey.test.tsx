import { renderHook } from '@testing-library/react'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { AsyncProvider, createCache, createResource, dehydrate, hydrate, useResource } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { storeOf } from '../../src/cache/createCache'
import { inspectAnnounced } from '../../src/runtime/announce'
import { setUpCache } from './setUpCache'

type App = ReturnType<typeof setUpCache>

const hasActor = ({ cache, user }: App) => !!storeOf(cache).find(user(1) as any)?.handle

function textOf(data: unknown, updatedAt: number): string {
  const { user } = setUpCache()
  const server = createCache({ environment: createTestEnvironment({ now: updatedAt }) })
  server.set(user(1), data)
  return dehydrate(server)
}

const moves: Record<string, (app: App, n: number) => unknown> = {
  set: ({ cache, user }, n) => cache.set(user(1), n ? { n } : undefined),
  edit: ({ cache, user }, n) => cache.set(user(1), (old) => [old, n]),
  invalidate: ({ cache, user }) => cache.invalidate(user(1)),
  cancel: ({ cache, user }) => cache.cancel(user(1)),
  remove: ({ cache, user }) => cache.remove(user(1)),
  hydrate: ({ cache }, n) => hydrate(cache, textOf({ n }, n * 4000)),
  prefetch: ({ cache, user }) => void cache.prefetch(user(1)),
  resolve: ({ task }, n) => task.calls.at(-1)?.resolve({ n }),
  wait: ({ environment }, n) => environment.advance(n * 3000),
}

test('a key that is set needs no actor, and from then on behaves as one that has had one', async () => {
  const scripts = fc.array(fc.tuple(fc.constantFrom(...Object.keys(moves)), fc.nat(4)), { maxLength: 8 })
  const agree = async (script: [string, number][]) => {
    // An inspector is shown an actor for each key.
    const apps = [{}, { inspect() {} }].map((options) => setUpCache({ staleTime: 5000, gcTime: 10_000 }, options))
    for (const app of apps) moves.set(app, 1)
    expect(apps.map(hasActor)).toEqual([false, true])
    for (const [move, n] of [['wait', 0] as const, ...script]) {
      const seen = []
      for (const app of apps) {
        await moves[move](app, n)
        await app.environment.advance(1)
        seen.push([app.cache.read(app.user(1)), app.task.calls.length, dehydrate(app.cache)])
      }
      expect(seen[0]).toEqual(seen[1])
    }
  }
  await fc.assert(fc.asyncProperty(scripts, agree), { seed: 1, numRuns: 400 })
})

test('it is fresh under a provider that has another clock, and ages on that one', async () => {
  const [cache, environment, task] = [createCache(), createTestEnvironment(), createTestTask()]
  const user = createResource('user', task, { staleTime: 1000 })
  cache.set(user(), 'Ada')
  const wrapper = ({ children }) => <AsyncProvider {...{ cache, environment, children }} />
  renderHook(() => useResource(user()), { wrapper }).unmount()
  expect([task.calls.length, cache.read(user())?.updatedAt]).toEqual([0, 0])
  await environment.advance(1000)
  renderHook(() => useResource(user()), { wrapper }).unmount()
  expect(task.calls).toHaveLength(1)
})

test('it gets an actor when the devtools mount', () => {
  const app = setUpCache()
  moves.set(app, 1)
  const shown = new Set()
  inspectAnnounced((event) => void shown.add(event.actorRef))()
  expect(shown).toContain(storeOf(app.cache).find(app.user(1) as any)?.handle?.actor)
})
