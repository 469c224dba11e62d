import { act } from '@testing-library/react'
import { startTransition, Suspense, useState, type ReactNode } from 'react'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, createResource, dehydrate, hydrate, useResource, useSuspenseResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { Boundary, setUp } from './setup'
import { muteErrors } from './setUpCache'

const Name = ({ of }: any) => <>{`[${useSuspenseResource(of).data}]`}</>

const guard = (children: ReactNode, key = 0) => (
  <Boundary key={key}>
    <Suspense fallback="waiting">{children}</Suspense>
  </Boundary>
)

describeInBothModes('useSuspenseResource', ({ render }) => {
  test.each([['Ada'], [undefined], [null], [0], [false], ['']])(
    'shows %j after one call, with gcTime: 0',
    async (value) => {
      const { user, task, wrapper, resolve, advance } = setUp({ gcTime: 0 })
      const { container } = render(guard(<Name of={user(1)} />), { wrapper })
      await advance(5000)
      expect(container.textContent).toBe('waiting')
      await resolve(0, value)
      await advance(5000)
      expect([container.textContent, task.calls.length]).toEqual([`[${value}]`, 1])
    },
  )

  test('does not suspend for cached data, or for a task that returns at once', async () => {
    const { user, cache, task, wrapper, advance } = setUp()
    cache.set(user(1), 'stale')
    const now = vi.fn(() => 'now')
    const clock = createResource('clock', now)
    const { container } = render(guard([<Name key="a" of={user(1)} />, <Name key="b" of={clock()} />]), { wrapper })
    expect(container.textContent).toBe('[stale][now]')
    await advance()
    expect([task.calls.length, now.mock.calls.length]).toEqual([1, 1])
  })

  test('three slow keys in one component load once each, with no room in the cache', async () => {
    const { user, cache, task, wrapper, environment, resolve, advance } = setUp(
      { gcTime: 0, staleTime: Infinity },
      { maxEntries: 0 },
    )
    const Three = () =>
      useSuspenseResource(user(0)).data + useSuspenseResource(user(1)).data + useSuspenseResource(user(2)).data
    const { container, unmount } = render(guard(<Three />), { wrapper })
    for (const call of [0, 1, 2]) {
      await advance(5000)
      await resolve(call, 'abc'[call])
    }
    expect([container.textContent, task.calls.length]).toEqual(['abc', 3])
    unmount()
    await advance(1000)
    expect([0, 1, 2].map((id) => cache.read(user(id)))).toEqual([undefined, undefined, undefined])
    expect(environment.pendingTimers()).toBe(0)
  })

  test('an abandoned load is not aborted, and its result is neither stale nor evicted for 1 s', async () => {
    const { user, cache, task, wrapper, resolve, advance } = setUp({ gcTime: 0 })
    render(guard(<Name of={user(1)} />), { wrapper }).unmount()
    await advance(5000)
    expect(task.calls[0].signal.aborted).toBe(false)
    await resolve(0, 'Ada')
    await advance(999)
    await expect(cache.fetch(user(1))).resolves.toBe('Ada')
    await advance(1)
    expect([cache.read(user(1)), task.calls.length]).toEqual([undefined, 1])
  })

  test.each([['down'], [0], [new Error('down')]])('throws the first failure, %s, until invalidate', async (error) => {
    muteErrors()
    const { user, cache, task, wrapper, reject, resolve, advance } = setUp({ retry: 1 })
    const { container, rerender } = render(guard(<Name of={user(1)} />), { wrapper })
    await reject(0, error)
    await advance(1000)
    expect(container.textContent).toBe('waiting')
    await reject(1, error)
    await advance(5000)
    rerender(guard(<Name of={user(1)} />, 1))
    expect([container.textContent, task.calls.length]).toEqual([`caught ${error}`, 2])
    cache.invalidate(user(1))
    rerender(guard(<Name of={user(1)} />, 2))
    await advance()
    await resolve(2, 'Ada')
    expect([container.textContent, task.calls.length]).toEqual(['[Ada]', 3])
  })

  test('a task that throws at once reaches the boundary, with gcTime: 0', async () => {
    muteErrors()
    const { wrapper, advance } = setUp()
    const task = vi.fn(() => JSON.parse('{'))
    const { container } = render(guard(<Name of={createResource('broken', task, { gcTime: 0 })()} />), { wrapper })
    await advance(5000)
    expect(container.textContent).toMatch(/^caught SyntaxError/)
    expect(task).toHaveBeenCalledOnce()
  })

  test('a failed reload keeps the data on screen', async () => {
    const { user, cache, wrapper, resolve, reject } = setUp()
    const { container } = render(guard(<Name of={user(1)} />), { wrapper })
    await resolve(0, 'Ada')
    act(() => cache.invalidate())
    await reject(1, 'down')
    expect(container.textContent).toBe('[Ada]')
  })

  test('a transition keeps the old key on screen, and live, until the new one has loaded', async () => {
    const { user, cache, task, wrapper, resolve } = setUp()
    let show: (id: number) => void
    function Page() {
      const [id, setId] = useState(1)
      show = setId
      return guard(<Name of={user(id)} />)
    }
    const { container } = render(<Page />, { wrapper })
    await resolve(0, 'Ada')
    await act(async () => startTransition(() => show(2)))
    await act(async () => cache.set(user(1), 'Ada L.'))
    expect(container.textContent).toBe('[Ada L.]')
    await resolve(1, 'Grace')
    expect([container.textContent, task.calls.length]).toEqual(['[Grace]', 2])
  })

  test('suspends again after clear, and wakes when the data is set', async () => {
    const { user, cache, task, wrapper, resolve } = setUp()
    const { container } = render(guard(<Name of={user(1)} />), { wrapper })
    await resolve(0, 'Ada')
    await act(async () => cache.clear())
    expect([container.textContent, task.calls.length]).toEqual(['waiting', 2])
    await act(async () => cache.set(user(1), 'Grace'))
    expect(container.textContent).toBe('[Grace]')
  })

  test('wakes when data is hydrated, and suspends again after reset', async () => {
    const { user, cache, task, wrapper, resolve } = setUp({ staleTime: Infinity })
    let reset: () => void
    function Resettable() {
      const result = useSuspenseResource(user(1))
      reset = result.reset
      return result.data
    }
    const { container } = render(guard(<Resettable />), { wrapper })
    const server = setUp().cache
    server.set(user(1), 'Ada')
    await act(async () => hydrate(cache, dehydrate(server)))
    expect(container.textContent).toBe('Ada')
    await resolve(0, 'Ada')
    await act(async () => reset())
    expect([container.textContent, task.calls.length]).toEqual(['waiting', 2])
    await resolve(1, 'Grace')
    expect(container.textContent).toBe('Grace')
  })

  test('updates no other component, and no inspector, in the middle of its render', async () => {
    const errors = muteErrors()
    const { user, cache, resolve, advance } = setUp()
    const Status = () => useResource(user(1)).status
    function App({ isOpen }: { isOpen: boolean }) {
      const [seen, setSeen] = useState('')
      const inspect = ({ type, actorRef }: any) => type === '@xstate.actor' && setSeen((ids) => ids + actorRef.id)
      return (
        <AsyncProvider cache={cache} inspect={inspect}>
          {seen} <Status />
          {isOpen && [1, 2].map((id) => guard(<Name of={user(id)} />, id))}
        </AsyncProvider>
      )
    }
    const { container, rerender } = render(<App isOpen={false} />)
    act(() => cache.cancel(user(1)))
    rerender(<App isOpen />)
    await advance()
    expect(container.textContent).toBe('user(1)user(2) pendingwaitingwaiting')
    await resolve(1, 'Grace')
    await resolve(2, 'Ada')
    expect(container.textContent).toBe('user(1)user(2) success[Ada][Grace]')
    expect(errors).not.toHaveBeenCalled()
  })

  test('a stream shows its first value, and goes on without being opened again', async () => {
    const { wrapper, environment, advance } = setUp()
    const task = vi.fn(async function* () {
      for (let count = 1; ; count++)
        yield await new Promise((resume) => environment.setTimeout(() => resume(count), 600))
    })
    const { container } = render(guard(<Name of={createResource('ticks', task)()} />), { wrapper })
    await advance(600)
    expect(container.textContent).toBe('[1]')
    await advance(1800)
    expect([container.textContent, task.mock.calls.length]).toEqual(['[4]', 1])
  })
})
