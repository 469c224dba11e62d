import { expect, test, vi } from 'vitest'
import { muteErrors, setUpCache } from './setUpCache'

function watching(options?: object, ...setUpOptions: Parameters<typeof setUpCache>) {
  const parts = setUpCache(...setUpOptions)
  const states: any[] = []
  const stop = parts.cache.watch(parts.user(1), (state) => states.push(state), options)
  return { ...parts, stop, states, shown: () => states.map(({ status, data }) => `${status} ${data}`) }
}

test('a watcher loads, and its listener gets the first state and each change', async () => {
  const { task, shown } = watching()
  await task.calls[0].resolve('Ada')
  expect(shown()).toEqual(['pending undefined', 'success Ada'])
})

test('it polls, and reloads on focus and when invalidated, until it is stopped', async () => {
  const { cache, user, task, environment, stop, states } = watching({ poll: 100 }, { gcTime: 500 })
  await task.calls[0].resolve('a')
  await environment.advance(100)
  await task.calls[1].resolve('b')
  environment.focus()
  await task.calls[2].resolve('c')
  cache.invalidate(user)
  const heard = states.length
  stop()
  stop()
  await environment.advance(500)
  expect([task.calls.length, task.calls[3].signal.aborted, states.length]).toEqual([4, true, heard])
  expect([cache.read(user(1)), environment.pendingTimers(), environment.listenerCount()]).toEqual([undefined, 0, 0])
})

test('it needs no listener, and calls its callbacks', async () => {
  const { cache, user, task } = setUpCache()
  const [onStart, onSuccess] = [vi.fn(), vi.fn()]
  cache.watch(user(1), undefined, { onStart, onSuccess })
  await task.calls[0].resolve('Ada')
  expect([onStart.mock.calls, onSuccess.mock.calls]).toEqual([[[[1]]], [['Ada', [1]]]])
})

test('it takes select and placeholderData', async () => {
  const { task, shown } = watching({ select: (name: string) => name.length, placeholderData: '…' })
  await task.calls[0].resolve('Ada')
  expect(shown()).toEqual(['pending 1', 'success 3'])
})

test('it takes loadingDelay, also from the defaults of its cache', async () => {
  const { states, environment } = watching({}, {}, { defaults: { reads: { loadingDelay: 100, debounce: 500 } } })
  await environment.advance(100)
  expect(states.map(({ isLoading, phase }) => `${phase} ${isLoading}`)).toEqual(['running false', 'running true'])
})

test.each([{ reloadOnMount: false }, { load: false }, { enabled: false }])('with %j, stale data stays', (options) => {
  const { cache, user, task } = setUpCache()
  cache.set(user(1), 'Ada')
  cache.watch(user(1), undefined, options)
  expect(task.calls).toEqual([])
})

test('with load: false it follows, until it is stopped', () => {
  const { cache, user, shown, stop } = watching({ load: false })
  cache.set(user(1), 'Ada')
  stop()
  cache.set(user(1), 'Grace')
  expect(shown()).toEqual(['idle undefined', 'success Ada'])
})

test('with debounce, only a key that is still watched after the wait is loaded', async () => {
  const { cache, user, task, environment, stop } = watching({ debounce: 100 })
  await environment.advance(99)
  stop()
  cache.watch(user(2), undefined, { debounce: 100 })
  await environment.advance(100)
  expect(task.calls.map(({ args }) => args)).toEqual([[2]])
})

test.each(['clear', 'reset'])('after %s it loses its data, and loads again', async (method) => {
  const { cache, task, environment, states } = watching()
  await task.calls[0].resolve('Ada')
  cache[method]()
  expect(states.at(-1)).toMatchObject({ status: 'pending', data: undefined })
  await environment.advance()
  await task.calls[1].resolve('Grace')
  expect(states.at(-1).data).toBe('Grace')
})

test('a listener that throws is reported, and harms no other', async () => {
  const errors = muteErrors()
  const { cache, user, task, shown } = watching()
  cache.watch(user(1), () => {
    throw new Error('boom')
  })
  await task.calls[0].resolve('Ada')
  expect([shown().at(-1), errors.mock.calls.length]).toEqual(['success Ada', 2])
})

test('a wrong argument is named, and nothing is loaded', () => {
  const { cache, user, task } = setUpCache()
  const watch = cache.watch as (...args: unknown[]) => unknown
  expect(() => watch(user)).toThrow(/"key" must be/)
  expect(() => watch(user(1), { poll: 1 })).toThrow(/"listener" must be/)
  expect(() => watch(user(1), undefined, null)).toThrow(/"options" must be/)
  for (const name of ['poll', 'debounce', 'select', 'load']) {
    expect(() => watch(user(1), undefined, { [name]: 'no' })).toThrow(`"${name}" must be`)
  }
  expect(task.calls).toEqual([])
})
