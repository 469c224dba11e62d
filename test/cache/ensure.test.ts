import { expect, test, vi } from 'vitest'
import { createRequest, dehydrate, hydrate } from 'xstate-async-hooks/core'
import { setUpCache, targetIn } from './setUpCache'

const boom = new Error('boom')

/** An entry with data that is known to be out of date. */
function invalidated(...options: Parameters<typeof setUpCache>) {
  const parts = setUpCache(...options)
  parts.cache.set(parts.user(1), 'old')
  parts.cache.invalidate(parts.user(1))
  return parts
}

test('with no data, ensure shares one load, and rejects if that fails', async () => {
  const { cache, user, task } = setUpCache()
  const both = Promise.all([cache.ensure(user(1)), cache.ensure(user(1))])
  const failing = expect(cache.ensure(user(2))).rejects.toBe(boom)
  await task.calls[0].resolve('Ada')
  await task.calls[1].reject(boom)
  await failing
  expect([await both, task.calls.length]).toEqual([['Ada', 'Ada'], 2])
})

test('fresh data needs no load', async () => {
  const { cache, user, task } = setUpCache({ staleTime: 1000 })
  cache.set(user(1), 'Ada')
  expect([await cache.ensure(user(1)), task.calls]).toEqual(['Ada', []])
})

test.each([
  ['resolve', 'new'],
  ['reject', 'old'],
])('stale data comes at once, and is reloaded behind that (%s)', async (settle, data) => {
  const { cache, user, task, environment } = setUpCache({ gcTime: 100 })
  cache.set(user(1), 'old')
  expect(await cache.ensure(user(1))).toBe('old')
  await environment.advance(1000)
  await task.calls[0][settle]('new')
  expect(cache.read(user(1))?.data).toBe(data)
  await environment.advance(100)
  expect(cache.read(user(1))).toBeUndefined()
})

test('invalidated data is reloaded first, through its retries', async () => {
  const { cache, user, task, environment } = invalidated({ retry: 1 })
  const data = cache.ensure(user(1))
  await task.calls[0].reject(boom)
  await environment.advance(1000)
  await task.calls[1].resolve('new')
  expect(await data).toBe('new')
})

test('invalidated data is given if its reload fails', async () => {
  const { cache, user, task } = invalidated()
  const data = cache.ensure(user(1))
  await task.calls[0].reject(boom)
  expect(await data).toBe('old')
})

test('invalidated data is given if its reload is paused, which goes on later', async () => {
  const { cache, user, task, environment } = invalidated({ retry: 1 })
  environment.setOnline(false)
  const data = cache.ensure(user(1))
  await task.calls[0].reject(boom)
  await environment.advance(1000)
  expect(await data).toBe('old')
  environment.setOnline(true)
  await task.calls[1].resolve('new')
  expect(cache.read(user(1))?.data).toBe('new')
})

test.each(['before', 'after'])('ensure waits for no write that begins %s it', async (order) => {
  const { cache, user } = invalidated()
  const write = createRequest(() => new Promise(() => {}), {
    patches: (patch) => patch(targetIn(cache, user(1)) as any, () => 'patched'),
  })
  if (order === 'before') write.run()
  const data = cache.ensure(user(1))
  if (order === 'after') write.run()
  expect(await data).toBe('old')
  write.dispose()
})

test('restored data answers a load that is under way', async () => {
  const [{ cache, user }, server] = [setUpCache(), setUpCache()]
  server.cache.set(user(1), 'restored')
  const data = cache.ensure(user(1))
  hydrate(cache, dehydrate(server.cache))
  expect(await data).toBe('restored')
})

test.each(['clear', 'reset'])('after %s, the last user’s data is not given', async (method) => {
  const { cache, user } = invalidated()
  const onData = vi.fn()
  const data = cache.ensure(user(1)).then(onData)
  cache[method]()
  await expect(data).rejects.toMatchObject({ reason: 'cancelled' })
  expect(onData).not.toHaveBeenCalled()
})

test('ensure names a wrong key', () => {
  const { cache, user } = setUpCache()
  expect(() => cache.ensure(user as any)).toThrow(/"key" must be/)
})
