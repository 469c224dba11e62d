import { act } from '@testing-library/react'
import { Suspense, useState } from 'react'
import { describe, expect, test, vi } from 'vitest'
import {
  createPagedResource,
  createRequest,
  dehydrate,
  Hydrate,
  hydrate,
  useResource,
  useSuspenseResource,
} from 'xstate-async-hooks'
import { createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { setUp } from './setup'
import { muteErrors, setUpCache } from './setUpCache'
import { createStorage, startApp } from './setUpStorage'

const isOdd = (id: number) => id % 2 === 1
const add = (mark: string) => (text: string) => text + mark

/** Starts a write, and returns its call for the test to settle. */
function write(cache: any, patches: (patch: any) => void, options: object = {}) {
  const task = createTestTask()
  const request = createRequest(task, { cache, patches, onError() {}, ...options })
  request.run()
  return { ...task.calls[0], request }
}

function payloadOf(...ids: number[]) {
  const { cache, user } = setUpCache()
  for (const id of ids) cache.set(user(id), 'x')
  return dehydrate(cache)
}

/** Users 1 and 2 are fresh. */
function setUpUsers(options = {}) {
  const parts = setUp({ staleTime: Infinity, ...options })
  const { cache, user, task } = parts
  for (const id of [1, 2]) cache.set(user(id), 'x')
  return {
    ...parts,
    shown: (...ids: number[]) => ids.map((id) => cache.read(user(id))?.data),
    needLoads(...ids: number[]) {
      const { length } = task.calls
      for (const id of ids) void cache.prefetch(user(id))
      return task.calls.slice(length).map(({ args }) => args[0])
    },
  }
}

describe('a patch on a group', () => {
  test.each<[string, (user: any) => unknown, string[], string[]]>([
    ['a selection', (user) => user.where(isOdd), ['x?1', 'x'], ['x!1', 'x']],
    ['a resource', (user) => user, ['x?1', 'x?2'], ['x!1', 'x!2']],
    ['a key, with no args', (user) => user(1), ['x?', 'x'], ['x!', 'x']],
  ])('covers %s, and is confirmed with no load', async (_, group, pending, confirmed) => {
    const { cache, user, shown, needLoads } = setUpUsers()
    const save = write(cache, (patch) =>
      patch(
        group(user),
        (text, ...args) => `${text}?${args}`,
        (text, result, ...args) => `${text}${result}${args}`,
      ),
    )
    expect(shown(1, 2)).toEqual(pending)
    await save.resolve('!')
    expect([shown(1, 2), needLoads(1, 2)]).toEqual([confirmed, []])
  })

  test.each(['reject', 'cancel'])('is rolled back on %s, and reaches no later entry', async (end) => {
    const { cache, user, shown } = setUpUsers()
    const save = write(cache, (patch) => patch(user, add('a')))
    await (end === 'reject' ? save.reject('refused') : save.request.cancel())
    cache.set(user(3), 'x')
    expect(shown(1, 2, 3)).toEqual(['x', 'x', 'x'])
  })

  test('covers an entry that first loads meanwhile, which is read again afterwards', async () => {
    const { cache, user, task, shown, needLoads } = setUpUsers()
    const save = write(cache, (patch) => patch(user.where(isOdd), add('a')))
    needLoads(3, 4)
    for (const call of task.calls) await call.resolve('x')
    expect(shown(3, 4)).toEqual(['xa', 'x'])
    await save.resolve('ok')
    expect([shown(3, 4), needLoads(3, 4)]).toEqual([['xa', 'x'], [3]])
  })

  test('keeps call order among other layers, on old entries, new ones and restored ones', async () => {
    const { cache, user, shown } = setUpUsers()
    hydrate(cache, payloadOf(5))
    const a = write(cache, (patch) => patch(user, add('a')))
    const b = write(cache, (patch) => [1, 5].forEach((id) => patch(user(id), add('b'))))
    const c = write(cache, (patch) => patch(user.where(isOdd), add('c')))
    cache.set(user(3), 'x')
    expect(shown(1, 3, 5)).toEqual(['xabc', 'xac', 'xabc'])
    await c.resolve('ok')
    await b.reject('refused')
    await a.resolve('ok')
    expect(shown(1, 3, 5)).toEqual(['xac', 'xac', 'xac'])
    expect(cache.entries().filter(({ state }) => state.isOptimistic)).toEqual([])
  })

  test('can be built on by a patch on a key in the same call', async () => {
    const { cache, user, shown } = setUpUsers()
    const save = write(cache, (patch) => {
      patch(user, add('a'))
      patch(user(1), (text) => text[1].toUpperCase())
    })
    await save.resolve('ok')
    expect(shown(1, 2)).toEqual(['A', 'xa'])
  })

  test('shows on a restored entry once its key is given, and turns the others stale, an old page too', async () => {
    const { cache, user, shown, needLoads, environment } = setUpUsers()
    hydrate(cache, payloadOf(3, 5, 7))
    const save = write(cache, (patch) => patch(user.where(isOdd), add('a')))
    expect([shown(3), needLoads(5)]).toEqual([['xa'], []])
    await environment.advance(10)
    await save.resolve('ok')
    hydrate(cache, payloadOf(9))
    expect([shown(3, 5, 7), needLoads(3, 5, 7, 9)]).toEqual([
      ['xa', 'xa', 'x'],
      [7, 9],
    ])
  })

  test('is stored, and turns stale what is only in storage', async () => {
    const storage = createStorage('sync')
    const first = await startApp(storage)
    first.cache.set(first.user(1), 'x')
    await first.environment.advance(300_000)
    for (const id of [2, 3, 5]) first.cache.set(first.user(id), 'x')
    const update = (text: string, id: number) => (id === 5 ? text : `${text}a`)
    await write(first.cache, (patch) => patch(first.user.where(isOdd), update)).resolve('ok')
    await first.flush()
    const { cache, user, task, dataOf } = await startApp(storage, {}, 300_000)
    for (const id of [1, 2, 3, 5]) void cache.prefetch(user(id))
    expect([[2, 3].map(dataOf), task.calls.map(({ args }) => args)]).toEqual([['x', 'xa'], [[1]]])
  })

  test.each(['clear', 'reset'] as const)('goes with a %s', async (method) => {
    vi.spyOn(console, 'warn').mockImplementation(() => {})
    const { cache, user, shown } = setUpUsers()
    const save = write(cache, (patch) => patch(user, add('a')))
    cache[method]()
    cache.set(user(1), 'next user')
    await save.resolve('ok')
    expect(shown(1)).toEqual(['next user'])
  })

  test('outlasts a remove, as one on a key does, unless it has been confirmed', async () => {
    const { cache, user, shown, environment } = setUpUsers()
    const writes = [user, user(1), user].map((group, index) => write(cache, (patch) => patch(group, add('abc'[index]))))
    await writes[2].resolve('ok')
    cache.remove(user)
    expect(shown(1, 2)).toEqual([undefined, undefined])
    cache.set(user(1), 'y')
    expect(shown(1)).toEqual(['yab'])
    await writes[0].reject('refused')
    await writes[1].resolve('ok')
    expect(shown(1)).toEqual(['yb'])
    await environment.advance(300_000)
    expect(cache.entries()).toEqual([])
  })

  test('leaves out an entry for which its update or predicate throws, and the write goes on', async () => {
    const logged = muteErrors()
    const { cache, user, shown, needLoads } = setUpUsers()
    cache.set(user(3), 'x')
    const group = user.where((id) => id !== 1 || JSON.parse(''))
    const save = write(cache, (patch) => patch(group, (text, id) => (id === 2 ? JSON.parse('') : `${text}a`)))
    expect([shown(1, 2, 3), logged.mock.calls.length]).toEqual([['x', 'x', 'xa'], 2])
    await save.resolve('ok')
    expect([save.request.getState().status, needLoads(1, 3)]).toEqual(['success', [1]])
  })

  test('reaches the pages of every list', async () => {
    const { cache } = setUpCache()
    const posts = createPagedResource('posts', (_, page: number, topic: string) => topic + page, {
      firstPage: 1,
      nextPage: () => 2,
    })
    await cache.prefetch(posts('a'), { pages: 2 })
    const group = posts.where((topic) => topic === 'a')
    await write(cache, (patch) => patch(group, (pages, topic) => pages.map(add(topic)))).resolve('ok')
    expect(cache.read(posts('a'))?.data).toEqual(['a1a', 'a2a'])
  })

  test('does ten times the work for 1,000 entries that it does for 100', async () => {
    async function workFor(count: number) {
      const { cache, user } = await startApp(createStorage('sync'))
      const [predicate, update, listener] = [vi.fn(() => true), vi.fn(add('a')), vi.fn()]
      let visits = 0
      for (let id = 0; id < count; id++) {
        cache.set(user(id), 'x')
        cache.subscribe(user(id), listener)
      }
      // Any scan of the entries has to look at which each is.
      for (const entry of (cache['~store'] as any).select()) {
        const { hash } = entry
        Object.defineProperty(entry, 'hash', { get: () => (visits++, hash) })
      }
      await write(cache, (patch) => patch(user.where(predicate), update)).resolve('ok')
      return [...[predicate, update, listener].map(({ mock }) => mock.calls.length), visits]
    }
    const [few, many] = [await workFor(100), await workFor(1000)]
    expect(few.slice(0, 3)).toEqual([100, 200, 200])
    expect(many).toEqual(few.map((work) => 10 * work))
  })
})

test('invalidates takes a selection', async () => {
  const { cache, user, needLoads } = setUpUsers()
  await write(cache, () => {}, { invalidates: () => [user.where(isOdd)] }).resolve('ok')
  expect(needLoads(1, 2)).toEqual([1])
})

describeInBothModes('a hook', ({ render, renderHook }) => {
  test.each([
    ['hydrate', useResource],
    ['hydrate', useSuspenseResource],
    ['<Hydrate>', useResource],
  ])('shows a pending patch on data from %s in its first render (%#)', async (source, useHook: any) => {
    const { cache, user, wrapper, task } = setUpUsers()
    if (source === 'hydrate') hydrate(cache, payloadOf(3))
    const save = write(cache, (patch) => patch(user.where(isOdd), add('a')))
    const seen = new Set()
    const Show = () => void seen.add(useHook(user(3)).data)
    render(
      <Hydrate state={source === 'hydrate' ? null : payloadOf(3)}>
        <Show />
      </Hydrate>,
      { wrapper },
    )
    expect([...seen]).toEqual(['xa'])
    await act(() => save.reject('refused'))
    expect([[...seen], task.calls]).toEqual([['xa', 'x'], []])
  })

  test('that suspends during the write wakes with the patch, and reads again after it', async () => {
    const { cache, user, task, wrapper, resolve, advance } = setUpUsers()
    const save = write(cache, (patch) => patch(user, add('a')))
    const Show = () => <>{useSuspenseResource(user(3)).data}</>
    const { container } = await act(async () =>
      render(
        <Suspense>
          <Show />
        </Suspense>,
        { wrapper },
      ),
    )
    await resolve(0, 'x')
    await advance()
    expect(container.textContent).toBe('xa')
    await act(() => save.resolve('ok'))
    for (const call of task.calls) await act(() => call.resolve('xA'))
    expect(container.textContent).toBe('xA')
  })

  test('whose entry is removed goes pending, and loads with the args that are about to be committed', async () => {
    const { cache, user, wrapper, task, advance, resolve } = setUpUsers({ key: (id: number) => id })
    function User() {
      const [token, setToken] = useState('old')
      const { status, data } = useResource(user(1, token), { keepPreviousData: true })
      function onClick() {
        cache.remove(user.where(isOdd))
        setToken('new')
      }
      return <button onClick={onClick}>{`${status} ${data}`}</button>
    }
    const button = render(<User />, { wrapper }).getByRole('button')
    act(() => button.click())
    await advance()
    expect([button.textContent, task.calls.map(({ args }) => args)]).toEqual(['pending undefined', [[1, 'new']]])
    await resolve(0, 'y')
    expect(button.textContent).toBe('success y')
  })

  test('keeps no previous data through the removal of its resource', async () => {
    const { cache, user, wrapper } = setUpUsers()
    const { result, rerender } = renderHook((id) => ({ ...useResource(user(id), { keepPreviousData: true }) }), {
      wrapper,
      initialProps: 1,
    })
    rerender(3)
    expect(result.current.data).toBe('x')
    await act(async () => cache.remove(user))
    expect(result.current.data).toBeUndefined()
  })

  test('that unmounts in the handler that removes its entry loads nothing', async () => {
    const { cache, user, wrapper, task, advance } = setUpUsers()
    const { unmount } = renderHook(() => useResource(user(1)), { wrapper })
    act(() => {
      cache.remove(user(1))
      unmount()
    })
    await advance()
    expect(task.calls).toEqual([])
  })

  test('that suspends loads again when its entry is removed', async () => {
    const { cache, user, wrapper, resolve, advance } = setUpUsers()
    const Show = () => <>{useSuspenseResource(user(3)).data}</>
    const { container } = await act(async () =>
      render(
        <Suspense>
          <Show />
        </Suspense>,
        { wrapper },
      ),
    )
    await act(async () => cache.remove(user))
    await resolve(0, 'removed')
    await resolve(1, 'new')
    await advance()
    expect(container.textContent).toBe('new')
  })
})
