import { act, fireEvent } from '@testing-library/react'
import { startTransition, Suspense, useState } from 'react'
import { describe, expect, test, vi } from 'vitest'
import { AsyncProvider, createResource, dehydrate, extendMachine, Hydrate, requestMachine } from 'xstate-async-hooks'
import { useAsync, useCache, useResource, useResources, useSuspenseResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { Plain, serverCache, Suspending } from './hydrationParts'
import { Boundary, setUp } from './setup'
import { muteErrors } from './setUpCache'

const hooks: Record<string, (key: any, options?: any) => any> = {
  useResource,
  useResources: function useOne(key, options) {
    return useResources([key], options)[0]
  },
  useSuspenseResource,
}

function Show({ hook = 'useResource', of, ...options }: any) {
  const useHook = hooks[hook]
  const { data, status } = useHook(of, options)
  return <>{`${data ?? status}`}</>
}

const guard = (children: any, key = 0) => (
  <Boundary key={key}>
    <Suspense fallback="waiting">{children}</Suspense>
  </Boundary>
)

describe.each(Object.keys(hooks))('%s', (hook) => {
  describeInBothModes('in a handler that also changes the page', ({ render }) => {
    async function signedIn(action: (cache: any, setToken: any) => void, hasProvider = true) {
      const parts = setUp({ key: () => 'inbox', staleTime: Infinity })
      const inbox = hasProvider ? parts.user : createResource(`inbox${Math.random()}`, parts.task, { key: () => 1 })
      function App() {
        const [token, setToken] = useState('A')
        const cache = useCache()
        return (
          <p onClick={() => action(cache, setToken)}>{token ? guard(<Show hook={hook} of={inbox(token)} />) : 'out'}</p>
        )
      }
      const { container } = render(<App />, hasProvider ? { wrapper: parts.wrapper } : {})
      await parts.resolve(0, 'mail of A')
      fireEvent.click(container.firstChild!)
      await parts.advance()
      return { ...parts, container, tokens: () => parts.task.calls.map(({ args }) => args[0]) }
    }

    describe.each(['clear', 'invalidate'])('%s', (method) => {
      test.each([true, false])('loads with the new token (provider: %s)', async (hasProvider) => {
        const app = await signedIn((cache, setToken) => (cache[method](), setToken('B')), hasProvider)
        await app.resolve(1, 'mail of B')
        expect([app.tokens(), app.container.textContent]).toEqual([['A', 'B'], 'mail of B'])
      })

      test.each([true, false])('loads nothing for a hook that goes (provider: %s)', async (hasProvider) => {
        const app = await signedIn((cache, setToken) => (cache[method](), setToken('')), hasProvider)
        expect(app.tokens()).toEqual(['A'])
      })
    })

    test('a token that is committed after the clear still gets its own data', async () => {
      const app = await signedIn((cache, setToken) => (cache.clear(), startTransition(() => setToken('B'))))
      await app.resolve(app.task.calls.length - 1, `mail of ${app.tokens().at(-1)}`)
      await app.advance()
      await app.resolve(app.task.calls.length - 1, `mail of ${app.tokens().at(-1)}`)
      expect(app.container.textContent).toBe('mail of B')
    })
  })

  describeInBothModes('with something inline', ({ render, strict }) => {
    test('a select that throws is an error', async () => {
      muteErrors()
      const { user, wrapper, resolve } = setUp()
      const { container } = render(guard(<Show hook={hook} of={user(1)} select={() => JSON.parse('{')} />), { wrapper })
      await resolve(0, 'Ada')
      expect(container.textContent).toMatch(hook === 'useSuspenseResource' ? /^caught SyntaxError/ : /^error$/)
    })

    test('a resource, a function among its args and a select that makes an instance neither loop nor load again', async () => {
      const { task, wrapper, resolve, advance } = setUp()
      let renders = 0
      const useHook = hooks[hook]
      function Inline() {
        if (++renders > 30) throw new Error('It loops.')
        const note = createResource('note', task, { key: (id) => id })
        const select = (text: string) => ({ at: new Date(5), names: new Set([text]), format: () => text })
        return (
          <>
            {{
              ...useHook(
                note(1, () => {}),
                { select },
              ),
            }.data?.format()}
          </>
        )
      }
      const { container } = render(guard(<Inline />), { wrapper })
      await resolve(0, 'Ada')
      await advance(5000)
      expect([container.textContent, task.calls.length]).toEqual(['Ada', 1])
    })

    test.each([0, Infinity])('a mount on data with a staleTime of %d renders once', async (staleTime) => {
      const { user, cache, wrapper, advance } = setUp({ staleTime })
      const seen: unknown[] = []
      const useHook = hooks[hook]
      function Reader() {
        const { status, phase, isFetching, attempt, runCount, args, matches } = useHook(user(1))
        seen.push([status, phase, isFetching, attempt, runCount, args, matches('running')])
        return null
      }
      cache.set(user(1), 'Ada')
      render(<Reader />, { wrapper })
      await advance()
      const expected = staleTime
        ? ['success', 'none', false, 0, 0, [1], false]
        : ['success', 'running', true, 1, 1, [1], true]
      expect(seen).toEqual(Array(strict ? 2 : 1).fill(expected))
    })
  })
})

describeInBothModes('work that must go on', ({ render, renderHook }) => {
  test.each<[string, (app: any) => unknown]>([
    ['an invalidation', ({ cache, user }) => cache.invalidate(user)],
    ['a fetch', ({ cache, user }) => void cache.prefetch(user(1))],
    ['focus', ({ environment }) => environment.focus()],
    ['a new polling watcher', ({ user, wrapper }) => render(<Show of={user(1)} reloadOnMount={false} />, { wrapper })],
  ])('after cache.cancel, %s starts polling again', async (_, happen) => {
    const app = setUp()
    const task = vi.fn(async () => 'news')
    const user = createResource('feed', task, { poll: 1000 })
    render(<Show of={user(1)} />, { wrapper: app.wrapper })
    await app.advance()
    act(() => app.cache.cancel(user(1)))
    await app.advance(5000)
    expect(task).toHaveBeenCalledOnce()
    act(() => void happen({ ...app, user }))
    await app.advance(2000)
    expect(task).toHaveBeenCalledTimes(4)
  })

  test("a hook's own cancel stops polling through an invalidation, until it reloads", async () => {
    const { user, cache, task, wrapper, resolve, advance } = setUp({ poll: 1000 })
    const { result } = renderHook(() => useResource(user(1)), { wrapper })
    act(result.current.cancel)
    act(() => cache.invalidate())
    await resolve(1, 'Ada')
    await advance(5000)
    expect(task.calls).toHaveLength(2)
    act(result.current.reload)
    await resolve(2, 'Ada')
    await advance(1000)
    expect(task.calls).toHaveLength(4)
  })

  test.each([
    ['a prefetch', 2000],
    ['a render', 60_000],
  ])('an old failure of %s does not fail the page', async (who, ms) => {
    muteErrors()
    const { user, cache, wrapper, resolve, reject, advance } = setUp()
    const page = guard(<Suspending of={user(1)} />)
    if (who === 'a prefetch') void cache.prefetch(user(1))
    else render(page, { wrapper })
    await reject(0, 'down')
    await advance(ms)
    const { container } = render(page, { wrapper })
    await advance()
    await resolve(1, 'Ada')
    expect(container.textContent).toBe('[Ada]')
  })

  test("a provider's chart takes over an entry that a loader began, with its data and its invalidation", async () => {
    const { user, cache, task, resolve, reject, advance } = setUp({ staleTime: Infinity })
    const machine = extendMachine(requestMachine, {
      reroute: { failure: 'asking' },
      states: { asking: { status: 'pending', phase: 'paused', on: { again: '$retry' } } },
    })
    const wrapper = (props: any) => <AsyncProvider cache={cache} defaults={{ reads: { machine } }} {...props} />
    void cache.prefetch(user(1))
    const { result } = renderHook(() => useResource(user(1)), { wrapper })
    await resolve(0, 'Ada')
    await advance()
    act(() => cache.invalidate())
    await reject(1, 401)
    expect([result.current.data, result.current.matches('asking' as never), task.calls.length]).toEqual([
      'Ada',
      true,
      2,
    ])
  })

  test('the first render is paused if the request will wait for the network', () => {
    const { user, cache, task, environment } = setUp()
    const phases = new Set()
    const defaults = { reads: { waitForOnline: true } }
    environment.setOnline(false)
    renderHook(() => phases.add(useResource(user(1)).phase).add(useAsync(task, []).phase), {
      wrapper: (props) => <AsyncProvider cache={cache} environment={environment} defaults={defaults} {...props} />,
    })
    expect([...phases]).toEqual(['paused'])
  })
})

describeInBothModes('work that must end', ({ render }) => {
  const failing = () => vi.fn(() => Promise.reject('down'))

  test('a child that mounts on a failure loads once more, and one that comes later may again', async () => {
    const { wrapper, advance } = setUp()
    const task = failing()
    const account = createResource('account', task)
    const Layout = () => (useResource(account()).status === 'pending' ? 'waiting' : <Show of={account()} />)
    render(<Layout />, { wrapper })
    for (let turn = 0; turn < 10; turn++) await advance(10)
    expect(task).toHaveBeenCalledTimes(2)
    await advance(5000)
    render(<Show of={account()} />, { wrapper })
    expect(task).toHaveBeenCalledTimes(3)
  })

  test.each(['clear', 'invalidate'] as const)('an onError that calls %s ends in a LoopError', async (method) => {
    const { cache, wrapper, advance } = setUp()
    const task = failing()
    const account = createResource('account', task)
    render(<Show of={account()} onError={() => cache[method]()} />, { wrapper })
    for (let turn = 0; turn < 60; turn++) await advance()
    expect([cache.read(account())!.error?.name, task.mock.calls.length]).toEqual(['LoopError', 50])
  })

  test('a load that a render waits for, and that is always cancelled, ends in a LoopError', async () => {
    muteErrors()
    const { task, wrapper, advance } = setUp()
    const machine = extendMachine(requestMachine, { reroute: { start: '$cancel' } })
    const { container } = render(guard(<Suspending of={createResource('never', task, { machine })()} />), { wrapper })
    for (let turn = 0; turn < 60; turn++) await advance()
    expect(container.textContent).toMatch(/^caught LoopError/)
  })

  test('a quick key is loaded once while a slow one keeps its component suspended', async () => {
    const { user, task, wrapper, resolve, advance } = setUp()
    const Both = () => useSuspenseResource(user(1)).data + useSuspenseResource(user(2)).data
    const { container } = render(guard(<Both />), { wrapper })
    await resolve(0, 'quick')
    await advance(3000)
    await resolve(1, 'slow')
    await advance(3000)
    expect([container.textContent, task.calls.length]).toEqual(['quickslow', 2])
  })
})

describeInBothModes('a page that a router shows again', ({ render }) => {
  test("after a clear does not bring the last user's data back", async () => {
    const { user, cache, wrapper, advance } = setUp({ staleTime: Infinity })
    const page = <Hydrate state={dehydrate(serverCache({ 1: 'Ada' }))} children={<Plain of={user(1)} />} />
    render(page, { wrapper }).unmount()
    await advance()
    cache.clear()
    expect(render(page, { wrapper }).container.textContent).toBe('[pending…]')
  })

  test('gives its children newer data at once, and others only if React commits it', async () => {
    const { user, cache, wrapper, advance } = setUp({ staleTime: Infinity })
    const server = setUp()
    cache.set(user(1), 'old')
    await Promise.all([advance(10), server.environment.advance(5)])
    server.cache.set(user(1), 'new')
    const seen = new Set()
    const Child = () => void seen.add(useResource(user(1)).data)
    const Never = () => {
      throw new Promise(() => {})
    }
    const page = (rest?: any) => guard(<Hydrate state={dehydrate(server.cache)} children={[<Child key="" />, rest]} />)
    render(page(<Never key="never" />), { wrapper })
    expect(cache.read(user(1))!.data).toBe('old')
    render(page(), { wrapper })
    expect([[...seen], cache.read(user(1))!.data]).toEqual([['new'], 'new'])
  })
})
